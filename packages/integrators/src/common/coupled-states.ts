import { denseOperator, type SolveError, type Factorization, type SolveContext, type System } from '@fracsolve/core';
import { isNumericalFailure } from '@fracsolve/core/internal';
import { factorize, gmres, sumOperator, type MatrixProduct } from '@fracsolve/linalg';
import { jacobianOf } from '../jacobian/jacobian.js';

/** Up to this size, a matrix written out takes about as many products as GMRES would, and is solved exactly. */
const MOST_DENSE = 64;
const KRYLOV_VECTORS = 120;
/** Where rounding in a very stiff right-hand side keeps GMRES from a close correction, a rough one serves. */
const TOLERANCES = [1e-5, 3e-2];

/** The product with ∂rhs/∂u at one time and state. Unlike a Jacobian, it stays valid while others are taken. */
export function jacobianProduct(
  system: System,
  context: SolveContext,
  t: number,
  state: Float64Array,
): MatrixProduct['apply'] {
  const jacobian = jacobianOf(system, context);
  const at = state.slice();
  // The system's own Jacobian is overwritten by its next one, so it is taken anew for each product.
  const kept = system.jacobian ? undefined : jacobian(t, at);
  return (direction, out) => {
    const parts = kept ?? jacobian(t, at);
    if (parts.length > 0) sumOperator(parts).apply(direction, out);
    else out.fill(0);
  };
}

function factorWrittenOut({ size, apply }: MatrixProduct): Factorization {
  const values = new Float64Array(size * size);
  const [unit, column] = [new Float64Array(size), new Float64Array(size)];
  for (let j = 0; j < size; j++) {
    unit.fill(0)[j] = 1;
    apply(unit, column);
    for (let i = 0; i < size; i++) values[i * size + j] = column[i];
  }
  return factorize([{ operator: denseOperator(size, values), re: 1 }]);
}

/**
 * Solves for Newton's correction of several states that have a Jacobian each. For a large system GMRES does so, on the
 * factors for one common Jacobian, so that no operator loses its structure.
 */
export function coupledFactors(
  derivative: MatrixProduct,
  commonFactors: () => Factorization,
  failure: () => SolveError,
): Factorization {
  if (derivative.size <= MOST_DENSE) {
    try {
      return factorWrittenOut(derivative);
    } catch (error) {
      throw isNumericalFailure(error) ? failure() : error;
    }
  }
  const preconditioner = commonFactors();
  const limits = { restart: KRYLOV_VECTORS, maxIterations: 2 * KRYLOV_VECTORS };
  return {
    solve(vector) {
      for (const tolerance of TOLERANCES) {
        try {
          return vector.set(gmres(derivative, vector, { preconditioner, tolerance, ...limits }).solution);
        } catch (error) {
          if (!isNumericalFailure(error)) throw error;
        }
      }
      throw failure();
    },
  };
}
