// What the check says when a result is less accurate than was asked.
import type { SchemeKind } from '../../contracts/plugins.js';
import { InputError, SolveError, type FracsolveError } from '../../common/errors.js';
import { isRecord } from '../../schema/schema.js';
import type { Plan, PlannedScheme } from '../../planning/plan.js';
import { formatNumber } from '../../common/text.js';
import type { Difference } from '../grid/measure.js';
import type { Miss } from './comparison.js';

/** An estimate is good to two digits at best. */
const roughly = (value: number): string => formatNumber(Number(value.toPrecision(2)));

function shareText(share: number): string {
  if (share >= 1) return '100% or more';
  return share >= 1e-3 ? `about ${roughly(100 * share)}%` : `about ${roughly(share)} of its size`;
}

/** `gain` turns a difference between two solves into the error of the one that is returned. */
function missText({ name, share, isEvent }: Miss, gain = 1): string {
  if (share === undefined) return `the event ${name} does not occur equally often in two solves`;
  return `${isEvent ? `the time of the event ${name}` : name} is off by ${shareText(gain * share)}`;
}

/** A time rounded down, to two or three digits of its distance from the start. */
function timeText(t: number, start: number): string {
  if (t <= start) return String(start);
  const unit = 10 ** Math.floor(Math.log10((t - start) / 30));
  return String(Number((Math.floor(t / unit) * unit).toPrecision(15)));
}

/** For solves that still differ at the tightest tolerance tried, which is `tightest`. */
export function toleranceWarning({ rtol, problem }: Plan, miss: Miss, largest: number, tightest: number): string {
  const fault = `The tolerance of ${formatNumber(rtol)} holds only up to t = ${timeText(miss.holdsUntil, problem.time[0])}.`;
  const tried = `even with rtol tightened to ${formatNumber(tightest)}`;
  const reached = `After that ${missText(miss)}, ${tried}${miss.isEvent ? '' : `, and the error reaches ${roughly(largest)}`}.`;
  const advice = miss.isEvent
    ? 'An event that only grazes 0 cannot be placed. Move its threshold, or end the span earlier.'
    : 'The problem may magnify small errors, as chaos does. End the span earlier, or do not rely on the later values.';
  return `${fault} ${reached} ${advice}`;
}

/** The options that refinement raises, each with its present value, as in "solver.time.steps above 1000". */
function countsToRaise(kind: SchemeKind, { scheme, options }: PlannedScheme): string {
  const finer = (scheme.refine?.(options) ?? {}) as Record<string, unknown>;
  const keys = Object.keys(finer).filter((key) => JSON.stringify(finer[key]) !== JSON.stringify(options[key]));
  function above(value: unknown): string {
    const counts = isRecord(value) ? Object.values(value) : [value];
    return counts.every((count) => typeof count === 'number') ? ` above ${counts.join(' by ')}` : '';
  }
  return keys.map((key) => `solver.${kind}.${key}${above(options[key])}`).join(' and ');
}

/** For a scheme whose steps or grid are too coarse. */
export function countWarning(plan: Plan, kind: SchemeKind, miss: Miss, gain: number): string {
  const planned = plan[kind] as PlannedScheme;
  const { name } = planned.scheme;
  const { rtol } = plan.options;
  const cause = kind === 'time' ? `The steps of ${name} are too long` : `The grid of ${name} is too coarse`;
  const fault = `${cause}${rtol === undefined ? '' : ` for an rtol of ${formatNumber(rtol)}`}: ${missText(miss, gain)}.`;
  const naming = plan.options[kind] ? 'Raise' : `Set solver.${kind}.scheme to ${name}, and raise`;
  return `${fault} ${naming} ${countsToRaise(kind, planned)}${kind === 'time' ? ', or use the adaptive scheme' : ''}.`;
}

/** Why the search for a grid ended before it met the tolerance, and what the user can do. */
const GRID_ENDINGS = {
  budget: ['a finer one would take too much work', 'Loosen solver.rtol, or raise solver.effort.'],
  finest: ['the scheme has no finer one', 'Loosen solver.rtol.'],
  stalled: [
    'finer ones do not settle',
    'The solution may be singular, or magnify small errors. Loosen solver.rtol, or end the span earlier.',
  ],
};

export type GridEnding = keyof typeof GRID_ENDINGS;

function causeAndRemedy(ending: GridEnding | FracsolveError): string[] {
  if (typeof ending === 'string') return GRID_ENDINGS[ending];
  const code = ending instanceof SolveError ? ending.code : undefined;
  if (code === 'cancelled') return ['the search for one was cancelled', ''];
  return [
    `a finer solve ${code === 'limit' || ending instanceof InputError ? 'met a limit' : 'failed'}`,
    ending.message,
  ];
}

/** Where grids do not settle, the difference between two of them is no bound on the error. */
function reachedText(worst: Difference | undefined, isStalled: boolean, [start, end]: Plan['problem']['time']): string {
  if (!worst) return 'Its error is not known.';
  const { value, t, excess, isEvent } = worst;
  if (isEvent) return `On the grid before, ${missText({ ...worst, holdsUntil: t })}.`;
  if (excess <= 1)
    return `It is within ${roughly(value)} of the grid before, but was not checked by one that is finer everywhere.`;
  const when = start === end ? '' : `at t = ${formatNumber(t)}, `;
  return `The error reached is about ${roughly(value)} or ${isStalled ? 'more' : 'less'}: ${when}${missText({ ...worst, holdsUntil: t })}.`;
}

/**
 * For the best grid of a search that ended early. `worst` is its difference from the grid before, if there was one, and
 * `likely` its relative error as the scheme itself would put it.
 */
export function gridWarning(
  { rtol, problem }: Plan,
  ending: GridEnding | FracsolveError,
  worst?: Difference,
  likely?: number,
): string {
  const [cause, remedy] = causeAndRemedy(ending);
  const fault = `The grid may miss the tolerance of ${formatNumber(rtol)}, since ${cause}.`;
  const hint =
    likely && likely < (worst?.share ?? Infinity) ? ` To judge by its own cells, it is ${shareText(likely)}.` : '';
  return `${fault} ${reachedText(worst, ending === 'stalled', problem.time)}${hint} ${remedy}`.trim();
}

/** For a failure that no finer grid has confirmed. `before` is the time at which the grid before it failed, or NaN. */
export function unsettledFailure(before: number): string {
  const evidence = Number.isNaN(before)
    ? 'no finer one was tried'
    : `a coarser one failed at t = ${formatNumber(before)}`;
  return `The grid may be the cause, since ${evidence}. Raise solver.effort, or name a space scheme.`;
}
