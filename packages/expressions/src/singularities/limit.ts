import { OPERATIONS } from '../tree/operations.js';
import type { Application, Tree } from '../tree/tree.js';

/** A computed number, and a bound on its error. */
export interface Estimate {
  readonly value: number;
  readonly error: number;
}

/** The value of a tree with a running bound on its rounding error. Variables, constants and `isExact` nodes count as exact. */
export function estimate(tree: Tree, slots: Float64Array, isExact?: (node: Application) => boolean): Estimate {
  if (tree.kind !== 'apply') return { value: tree.kind === 'slot' ? slots[tree.slot] : tree.value, error: 0 };
  if (tree.operation === 'if') {
    const condition = estimate(tree.args[0], slots);
    return Number.isNaN(condition.value) ? condition : estimate(tree.args[condition.value ? 1 : 2], slots, isExact);
  }
  const { operator } = tree;
  const evaluate: (...args: number[]) => number =
    operator?.kind === 'input' ? operator.signal.at : OPERATIONS[tree.operation];
  const args = tree.args.map((arg) => estimate(arg, slots, isExact));
  const values = args.map((arg) => arg.value);
  const value = evaluate(...values);
  let error = Number.EPSILON * Math.abs(value);
  if (isExact?.(tree)) return { value, error };
  args.forEach((arg, i) => {
    if (arg.error > 0) error += Math.abs(evaluate(...values.with(i, arg.value + arg.error)) - value) || 0;
  });
  return { value, error };
}

const LEVELS = 42;
const FEWEST_LEVELS = 8;
const COLUMNS = 10;

/**
 * Values on one side of the point or on both, at distances that halve from row to row. The rows start where the tree
 * is finite from then on, and end where rounding takes over.
 */
function approach(tree: Tree, slots: Float64Array, slot: number, sides: readonly number[]): Estimate[][] {
  const moved = slots.slice();
  let distance = 2 ** Math.floor(Math.log2(Math.max(1, Math.abs(slots[slot])))) / 4;
  let rows: Estimate[][] = [];
  for (let level = 0; level < LEVELS; level++, distance /= 2) {
    const row = sides.map((side) => {
      moved[slot] = slots[slot] + side * distance;
      return estimate(tree, moved);
    });
    if (row.every(({ value }) => Number.isFinite(value))) rows.push(row);
    else rows = [];
    if (rows.length >= FEWEST_LEVELS && row.every(({ value, error }) => error > 1e-6 * Math.abs(value))) break;
  }
  return rows;
}

const sizeOf = (row: readonly Estimate[]): number => Math.max(...row.map(({ value }) => Math.abs(value)));

/** Richardson extrapolation of the rows' means to distance 0. The mean of two sides has even powers alone. */
function extrapolate(rows: readonly Estimate[][]): Estimate | undefined {
  let best = { value: NaN, error: Infinity, size: 0 };
  let above: Estimate[] = [];
  for (const row of rows) {
    const mean = row.reduce((total, { value }) => total + value, 0) / row.length;
    const tableau = [{ value: mean, error: Math.max(...row.map(({ error }) => error)) }];
    let finest = { value: NaN, error: Infinity, size: sizeOf(row) };
    for (let k = 0; k < Math.min(above.length, COLUMNS); k++) {
      const weight = 1 / (2 ** (row.length * (k + 1)) - 1);
      const value = tableau[k].value + weight * (tableau[k].value - above[k].value);
      const rounding = (1 + weight) * tableau[k].error + weight * above[k].error;
      const error = rounding + Math.abs(value - above[k].value);
      tableau.push({ value, error: rounding });
      if (error < finest.error) finest = { ...finest, value, error };
    }
    // Closer samples overrule distant ones, which may have stepped over a narrow feature.
    const overrules = Math.abs(finest.value - best.value) > 8 * (finest.error + best.error);
    if (overrules || finest.error < best.error) best = finest;
    above = tableau;
  }
  // An odd pole or a jump has a smooth mean, so each side must come to the limit by itself too.
  const reached = rows[rows.length - 1].every(
    ({ value, error }) => Math.abs(value - best.value) <= 8 * error + 1e-2 * best.size,
  );
  return reached && best.error <= 1e-8 * best.size ? best : undefined;
}

/** Whether the last rows fall like a power of the distance, as those of x · log(x) do. */
function vanishes(rows: readonly Estimate[][]): boolean {
  const sizes = rows.slice(-FEWEST_LEVELS).map(sizeOf);
  return sizes.every((size, i) => i === 0 || size <= 0.97 * sizes[i - 1]);
}

/**
 * The limit of a tree as one slot tends to its present value, from the sides on which the tree is defined. Nothing at a
 * pole or a jump.
 */
export function limitAlong(tree: Tree, slots: Float64Array, slot: number): Estimate | undefined {
  for (const sides of [[1, -1], [1], [-1]]) {
    const rows = approach(tree, slots, slot, sides);
    if (rows.length < FEWEST_LEVELS) continue;
    return extrapolate(rows) ?? (vanishes(rows) ? { value: 0, error: sizeOf(rows[rows.length - 1]) } : undefined);
  }
  return undefined;
}
