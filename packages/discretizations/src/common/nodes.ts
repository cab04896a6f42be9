import {
  createPoint,
  dependsOn,
  InputError,
  type FieldEquation,
  type Grid,
  type Point,
  type ScalarFunction,
} from '@fracsolve/core';
import { formatNumber, spend } from '@fracsolve/core/internal';

/** What a user's function is taken to cost, in multiplications. One with special functions takes far more. */
export const EVALUATION_WORK = 50;

/** Points along one axis or two, as a grid. */
export function gridOf([x, y]: readonly ArrayLike<number>[]): Grid {
  return y ? { x, y } : { x };
}

export function gridSize({ x, y }: Grid): number {
  return x.length * (y?.length ?? 1);
}

/** Writes f at time t on the grid, with (x_i, y_j) at i · ny + j. `u` holds the unknown there, if f needs it. */
export function evaluateOnGrid(
  f: ScalarFunction,
  { x, y }: Grid,
  t: number,
  out: Float64Array = new Float64Array(x.length * (y?.length ?? 1)),
  u?: Float64Array,
): Float64Array {
  const point = createPoint({ t });
  const columns = y?.length ?? 1;
  for (let i = 0, at = 0; i < x.length; i++) {
    point.x = x[i];
    spend(EVALUATION_WORK * columns);
    for (let j = 0; j < columns; j++, at++) {
      if (y) point.y = y[j];
      if (u) point.u = u[at];
      out[at] = f(point);
    }
  }
  return out;
}

/** {@link evaluateOnGrid} for a function that is evaluated again and again on one grid. */
export function tabulator(f: ScalarFunction, grid: Grid): (t: number, out: Float64Array, u?: Float64Array) => void {
  const { tabulate } = f;
  if (!tabulate) return (t, out, u) => void evaluateOnGrid(f, grid, t, out, u);
  const zeros = new Float64Array(gridSize(grid));
  const [x, y] = (['x', 'y'] as const).map((axis) =>
    dependsOn(f, axis) ? evaluateOnGrid((point) => point[axis], grid, 0) : zeros,
  );
  return (t, out, u = zeros) =>
    tabulate({ t, x, y, u }, out.length > zeros.length ? out.subarray(0, zeros.length) : out);
}

/** The node at a flat index. */
export function nodeAt({ x, y }: Grid, index: number, t: number): Point {
  return createPoint(y ? { x: x[Math.floor(index / y.length)], y: y[index % y.length], t } : { x: x[index], t });
}

/** The node at a flat index, as in "x = 0.5, y = 1". */
export function describeNode(grid: Grid, index: number): string {
  const { x, y } = nodeAt(grid, index, 0);
  return `x = ${formatNumber(x)}${grid.y ? `, y = ${formatNumber(y)}` : ''}`;
}

/** As {@link evaluateOnGrid}, for data that must be finite. `key` names the data in the refusal. */
export function finiteOnGrid(f: ScalarFunction, grid: Grid, t: number, key: string): Float64Array {
  const values = evaluateOnGrid(f, grid, t);
  const bad = values.findIndex((value) => !Number.isFinite(value));
  if (bad < 0) return values;
  const cause = f.explain?.(nodeAt(grid, bad, t));
  throw new InputError(
    `${key} is ${values[bad]} at ${describeNode(grid, bad)}${cause ? `: ${cause}` : ''}. Make it finite on the whole domain.`,
    { path: [key] },
  );
}

/** The products of one entry from each factor, in the order of a grid. */
export function outerProduct([first, second]: readonly Float64Array[]): Float64Array {
  if (!second) return first;
  const product = new Float64Array(first.length * second.length);
  first.forEach((left, i) => second.forEach((right, j) => (product[i * second.length + j] = left * right)));
  return product;
}

/**
 * The initial data on the nodes of the unknowns. `unitMass` gives, on the nodes of one axis, the scheme's own form of a
 * unit mass at a place.
 */
export function initialOnNodes(
  { initial, time }: FieldEquation,
  grid: Grid,
  unitMass: (place: number, axis: number) => Float64Array,
): Float64Array {
  if (typeof initial === 'function') return finiteOnGrid(initial, grid, time[0], 'initial');
  const { point, mass = 1 } = initial;
  return outerProduct(point.map((place, axis) => unitMass(place, axis))).map((value) => mass * value);
}
