import {
  evenPoints,
  type PluginOfKind,
  type Problem,
  type SchemeKind,
  type Solution,
  type Solver,
  type SolverOptions,
} from '@fracsolve/core';
import { formatNumber } from '../common/text.js';
import { demand } from './report.js';

export type AnyScheme = PluginOfKind<SchemeKind>;

/** The tolerance of a measured solve, and the error below which it and rounding hide that of the scheme. */
const RTOL = 1e-11;
const FLOOR = 1e-9;
const MOST_LEVELS = 4;
/** How far a measured order may fall short of the declared one, since the steps are finite. */
const ORDER_SLACK = 0.15;

/** The largest error at the end of the span. A field is also read between its nodes. */
export function finalError(solution: Solution): number {
  const { nodes, time } = solution;
  const across = (points: ArrayLike<number>): readonly number[] =>
    evenPoints([points[0], points[points.length - 1]], 38);
  const times = [time[1]];
  const error = solution.error({ times });
  demand(error !== undefined, 'The problem gives no exact solution to compare with.');
  if (!nodes) return error;
  return Math.max(error, solution.error({ times, x: across(nodes.x), y: nodes.y && across(nodes.y) }) ?? 0);
}

/**
 * Refines a scheme on a problem with a known solution. With a declared order p, the error must fall as 2^(−p) from one
 * level to the next. With none, it must reach `tolerance`. Returns what was measured.
 */
export function measureConvergence(
  solver: Solver,
  scheme: AnyScheme,
  problem: Problem,
  given: object,
  tolerance: number,
): string {
  let options: SolverOptions | undefined = { rtol: RTOL, [scheme.kind]: { ...given, scheme } };
  const errors = [finalError(solver.solve(problem, options))];
  const declared = solver.orders(problem, options)[scheme.kind];
  demand(declared === undefined || scheme.refine, 'A scheme that declares an order needs refine.');
  const isSmall = (): boolean => errors[errors.length - 1] <= (declared === undefined ? tolerance : FLOOR);
  while (
    errors.length < MOST_LEVELS &&
    !isSmall() &&
    (options = solver.plan(problem, options).refined([scheme.kind]))
  ) {
    errors.push(finalError(solver.solve(problem, options)));
  }
  const history = `errors ${errors.map((error) => error.toExponential(1)).join(', ')}`;
  if (declared === undefined) {
    demand(isSmall(), `The error does not reach ${tolerance}: ${history}.`);
    return history;
  }
  if (errors.length === 1) return history;
  const measured = Math.log2(errors[errors.length - 2] / errors[errors.length - 1]);
  const found = `order ${measured.toFixed(2)}, declared ${formatNumber(declared)}; ${history}`;
  // The last error may be held up by the floor, and then the pair before it counts.
  const before = isSmall() ? Math.log2(errors[errors.length - 3] / errors[errors.length - 2]) : NaN;
  demand(
    [measured, before].some((order) => order >= declared - ORDER_SLACK),
    `The measured order is too low: ${found}.`,
  );
  return found;
}
