// How far two solutions of one problem lie apart. Both `verify` and `converge` measure with these.
import type { Output } from '../contracts/problem.js';
import type { Solution } from '../contracts/solution.js';
import type { Grid } from '../contracts/system.js';
import { largestMagnitude } from '../common/vectors.js';

/** Times, and for a field the places. Places that are left out are the nodes of the first solution. */
export type Points = Output & { readonly times: readonly number[] };

/** The rounding errors that one step makes at one node, in units of the last place. */
const ROUNDINGS_PER_STEP = 10;

/** The largest absolute value of each unknown or field at one time. */
export function magnitudesAt(solution: Solution, t: number): Float64Array {
  if (!solution.nodes) return solution.at(t).map(Math.abs);
  return Float64Array.from(solution.names, (name) => largestMagnitude(solution.field(t, undefined, name)));
}

/** The largest absolute difference in each unknown or field at one time. */
export function differencesAt(first: Solution, second: Solution, t: number, { x, y }: Output): Float64Array {
  const apart = (a: Float64Array, b: Float64Array): Float64Array => a.map((value, i) => Math.abs(value - b[i]));
  if (!first.nodes) return apart(first.at(t), second.at(t));
  const grid: Grid = { x: x ?? first.nodes.x, y: y ?? first.nodes.y };
  return Float64Array.from(first.names, (name) =>
    largestMagnitude(apart(first.field(t, grid, name), second.field(t, grid, name))),
  );
}

/** The largest absolute difference between two solutions of one problem. */
export function largestDifference(first: Solution, second: Solution, points: Points): number {
  return points.times.reduce((most, t) => Math.max(most, largestMagnitude(differencesAt(first, second, t, points))), 0);
}

/**
 * The share of an unknown's largest size that rounding may have changed. Most roundings add up like a random walk over
 * the steps, and differences in space magnify them by the nodes along an axis. That of adding each step to the state can
 * fall the same way every time.
 */
export function roundingShare({ stats, nodes }: Solution): number {
  const alongAxis = nodes ? Math.max(nodes.x.length, nodes.y?.length ?? 0) : 1;
  return Number.EPSILON * (ROUNDINGS_PER_STEP * Math.sqrt(stats.steps + 1) * alongAxis + stats.steps);
}

/** The largest absolute value of a solution, at its start and at these times. */
export function largestValue(solution: Solution, times: readonly number[]): number {
  const sizes = Float64Array.from([solution.time[0], ...times], (t) => largestMagnitude(magnitudesAt(solution, t)));
  return largestMagnitude(sizes);
}
