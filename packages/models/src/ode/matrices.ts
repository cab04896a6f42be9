// The Jacobian and the linear part of a system as operators: lists of entries where those are few, and else dense.
import {
  denseOperator,
  sparseOperator,
  type LinearOperator,
  type RightHandSide,
  type SparseSlopes,
  type StateFunction,
  type System,
} from '@fracsolve/core';
import { isWorthListing } from '@fracsolve/core/internal';

/** The entries of a matrix that are not 0, if they are few. */
export function compact(size: number, values: Float64Array): LinearOperator {
  const places: number[] = [];
  for (let at = 0; at < values.length && isWorthListing(size, places.length); at++)
    if (values[at] !== 0) places.push(at);
  if (!isWorthListing(size, places.length)) return denseOperator(size, values);
  const rows = Int32Array.from(places, (at) => Math.floor(at / size));
  const columns = Int32Array.from(places, (at) => at % size);
  return sparseOperator(
    size,
    rows,
    columns,
    Float64Array.from(places, (at) => values[at]),
  );
}

/** From a function that writes the whole matrix. */
export function writtenJacobian(jacobian: StateFunction, size: number): System['jacobian'] {
  const values = new Float64Array(size * size);
  const parts = [denseOperator(size, values)];
  const mayList = isWorthListing(size, size);
  return (t, state) => {
    jacobian(t, state, values.fill(0));
    return mayList ? [compact(size, values)] : parts;
  };
}

function listedSlopes({ sparse }: RightHandSide, size: number): SparseSlopes | undefined {
  return sparse && isWorthListing(size, sparse.rows.length) ? sparse : undefined;
}

/** The Jacobian that a right-hand side offers, if any. */
export function ownJacobian(rhs: RightHandSide, size: number): System['jacobian'] {
  const sparse = listedSlopes(rhs, size);
  if (!sparse) return rhs.jacobian && writtenJacobian(rhs.jacobian, size);
  const parts = [sparseOperator(size, sparse.rows, sparse.columns, new Float64Array(sparse.rows.length))];
  return (t, state) => {
    sparse.jacobian(t, state, parts[0].values);
    return parts;
  };
}

export function ownLinearPart(rhs: RightHandSide, size: number): LinearOperator | undefined {
  const sparse = listedSlopes(rhs, size);
  if (sparse) return sparseOperator(size, sparse.rows, sparse.columns, sparse.linearPart());
  return rhs.linearPart && denseOperator(size, rhs.linearPart());
}
