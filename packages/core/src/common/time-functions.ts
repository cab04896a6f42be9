// The rules for a varying order and for a delay. Each is checked over the whole span, between any samples too.
import type { Interval, Switch, TimeFunction } from '../contracts/functions.js';
import { firstExit, sameSign } from './crossings.js';
import { LIMITS } from './limits.js';
import { formatNumber } from './text.js';

/** Refuses the input, with the place that the caller knows. */
type Refuse = (reason: string) => never;

/** The intervals at which a function is sampled for its peak. It is a prime, so that no round period falls in step. */
const INTERVALS = 257;
/** An order this near a whole number is on it, but for the rounding of its expression. */
const ON_WHOLE = 1e-12;
/** Each time that a function is found above its sampled peak, the bound on it grows by this share. */
const WIDENING = 1 / 8;

/** A front or a pulse lies where the argument of its steep operation is within this of 0. */
const STEEP_ZONE = 3;
/** A switch is followed through at most this many changes. */
const MOST_CHANGES = 10_000;

/** The times at which a switch changes sign or, if it is steep, enters or leaves its zone. */
function changesOf(change: Switch, [start, end]: Interval): number[] {
  if (change.times) return Array.from(change.times).filter((t) => t > start && t < end);
  function bandAt(value: number): Interval {
    if (!change.steep) return sameSign(value);
    return Math.abs(value) <= STEEP_ZONE
      ? [-STEEP_ZONE, STEEP_ZONE]
      : value > 0
        ? [STEEP_ZONE, Infinity]
        : [-Infinity, -STEEP_ZONE];
  }
  const times: number[] = [];
  for (let t: number | undefined = start; times.length < MOST_CHANGES; times.push(t)) {
    t = firstExit(change, [t, end], bandAt(change(t)))?.[1];
    if (t === undefined || t >= end) break;
  }
  return times;
}

/** The first time at which a function is outside a band. It is searched piece by piece, so that no brief pulse is missed. */
function firstOutside(f: TimeFunction, time: Interval, band: Interval): number | undefined {
  const ends = Float64Array.from([...time, ...(f.switches ?? []).flatMap((change) => changesOf(change, time))]).sort();
  for (let k = 1; k < ends.length; k++) {
    const exit = firstExit(f, [ends[k - 1], ends[k]], band);
    if (exit) return exit[1];
  }
  return undefined;
}

/** The largest sample. All must be finite. */
function sampledPeak(f: TimeFunction, [start, end]: Interval, what: string, refuse: Refuse): number {
  let peak = -Infinity;
  for (let k = 0; k <= INTERVALS; k++) {
    const t = k === INTERVALS ? end : start + ((end - start) * k) / INTERVALS;
    const value = f(t);
    if (!Number.isFinite(value))
      refuse(`${what} is ${value} at t = ${formatNumber(t)}. Keep it finite over the whole time span.`);
    peak = Math.max(peak, value);
  }
  return peak;
}

/** The highest value of an order that varies. It must stay above one whole number, and at most at the next. */
export function checkVaryingOrder(orderAt: TimeFunction, time: Interval, refuse: Refuse): number {
  const highest = sampledPeak(orderAt, time, 'the order', refuse);
  const first = orderAt(time[0]);
  const whole = Math.ceil(first - ON_WHOLE);
  if (whole < 1 || whole > LIMITS.order)
    refuse(`the order must be above 0 and up to ${LIMITS.order}, but it starts at ${formatNumber(first)}. Change it.`);
  const exit = firstOutside(orderAt, time, [whole - 1 + ON_WHOLE, whole + ON_WHOLE]);
  if (exit === undefined) return Math.min(whole, highest);
  const fault = orderAt(exit) > whole ? `crosses ${whole}` : `reaches or crosses ${whole - 1}`;
  const cause = 'A varying order may not cross a whole number, since the count of initial values would change there.';
  const remedy = `Keep it above ${whole - 1} and at most ${whole}, or end the time span earlier.`;
  return refuse(`the order ${fault} at t = ${formatNumber(exit)}. ${cause} ${remedy}`);
}

/** The first time at which a function is below a level, if there is one. */
export function firstBelow(f: TimeFunction, time: Interval, level: number): number | undefined {
  return f(time[0]) < level ? time[0] : firstOutside(f, time, [level, Infinity]);
}

/** A bound on the length of a delay. `readTime` is the time that is read at t, and `what` names it in a message. */
export function checkDelay(readTime: TimeFunction, time: Interval, what: string, refuse: Refuse): number {
  const length = Object.assign((t: number) => t - readTime(t), { switches: readTime.switches });
  let longest = sampledPeak(length, time, `the time in ${what}`, refuse);
  const rounding = 4 * Number.EPSILON * Math.max(Math.abs(time[0]), Math.abs(time[1]));
  const ahead = firstBelow(length, time, -rounding);
  if (ahead !== undefined) {
    const remedy = 'An equation can read only the past. Write a delay, as in t - 1.';
    refuse(`${what} looks into the future from t = ${formatNumber(ahead)} on. ${remedy}`);
  }
  for (;;) {
    longest += WIDENING * longest + rounding;
    const beyond = firstOutside(length, time, [-Infinity, longest]);
    if (beyond === undefined) return longest;
    longest = length(beyond);
  }
}
