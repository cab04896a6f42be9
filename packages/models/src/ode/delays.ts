import {
  InputError,
  type Delays,
  type Past,
  type RightHandSide,
  type Switch,
  type TimeFunction,
} from '@fracsolve/core';
import { checkDelay, formatNumber, switchThrough } from '@fracsolve/core/internal';
import type { GeneralOdeInput, OdeProblem } from './input.js';

/** A right-hand side that reads the past of one solve, and what a scheme must know of that. */
export interface Delayed {
  readonly rhs: RightHandSide;
  readonly delays?: Delays;
  /** Where a delay is not smooth, or reads a place where the history is not. */
  readonly switches: readonly Switch[];
}

function readTimeOf(length: number | TimeFunction): TimeFunction {
  if (typeof length === 'number') return (t) => t - length;
  return Object.assign((t: number) => t - length(t), { switches: length.switches });
}

function refuse(reason: string): never {
  throw new InputError(reason, { path: ['delays'] });
}

/** A program's right-hand side, given a reader that refuses what its `delays` do not announce. */
function withCheckedPast({ rhs, names }: OdeProblem, past: Past, longest: number): RightHandSide {
  const delayed: GeneralOdeInput['rhs'] = rhs;
  let now = NaN;
  const checked: Past = (t, unknown) => {
    const rounding = 4 * Number.EPSILON * Math.abs(now);
    if (names[unknown] === undefined)
      refuse(`past(t, i) needs the index of an unknown, from 0 to ${names.length - 1}, but it got ${unknown}.`);
    if (t <= now + rounding && t >= now - longest - rounding) return past(t, unknown);
    const remedy = t > now ? 'An equation can read only the past.' : 'List every delay under delays.';
    return refuse(`at t = ${formatNumber(now)}, rhs reads ${names[unknown]}(${formatNumber(t)}). ${remedy}`);
  };
  return Object.assign((t: number, y: Float64Array, out: Float64Array) => delayed((now = t), y, out, checked), rhs);
}

export function connectDelays(problem: OdeProblem): Delayed {
  const { rhs, initial, history = [], time } = problem;
  const readTimes = rhs.readTimes ?? problem.delays?.map(readTimeOf);
  if (!readTimes?.length) return { rhs, switches: [] };
  const longest = Math.max(...readTimes.map((readTime, k) => checkDelay(readTime, time, `delay ${k + 1}`, refuse)));
  function historyOf(t: number, unknown: number): number | undefined {
    const past = history[unknown];
    const value = typeof past === 'function' ? past(t) : past;
    if (past === undefined || Number.isFinite(value)) return value;
    const fault = `the history of ${problem.names[unknown]} is ${value} at t = ${formatNumber(t)}, which a delay reads.`;
    throw new InputError(`${fault} Define it back to there.`, { path: ['history'] });
  }
  let connected: Past = (t, unknown) => (t < time[0] ? historyOf(t, unknown) : undefined) ?? initial[unknown][0];
  const past: Past = (t, unknown) => connected(t, unknown);
  const ofHistory = history.flatMap((each) => (typeof each === 'function' && each.switches) || []);
  return {
    rhs: rhs.withPast?.(past) ?? withCheckedPast(problem, past, longest),
    delays: { readTimes, longest, history: historyOf, connect: (given) => void (connected = given) },
    switches: readTimes.flatMap((readTime) => [
      ...(readTime.switches ?? []),
      ...ofHistory.map((change) => switchThrough(change, (t) => Math.min(time[0], readTime(t)))),
    ]),
  };
}
