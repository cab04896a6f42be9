// Whether a system depends on the time. Only one that does not has equilibria, or a fixed response.
import { evenPoints, type Interval, type Switch, type System } from '@fracsolve/core';
import { evenlySpread } from './extent.js';
import type { Linearizer } from './linearizer.js';

/** The times at which a system is compared with itself at the start, beside those at which it says that it changes. */
const PROBED_TIMES = 64;
/** The states at which it is. At one alone, a term such as x·cos(t) could vanish. */
const PROBED_STATES = 3;
/** Times beside a switch come nearer to it through this many decades of the span, and so many rounds find it as closely. */
const [DECADES, ZOOMS] = [12, 9];
/** A change below this share is rounding, as in t − (t − 1) or sin(t)² + cos(t)². */
const UNCHANGED = 1e-12;

const differ = (a: number, b: number): boolean => Math.abs(a - b) > UNCHANGED * (Math.abs(a) + Math.abs(b));

/** The time at which a switch is nearest to 0. Each round looks more closely around the best time of the last. */
function nearestToZero(course: Switch, span: Interval): number {
  let [low, high] = span;
  for (let round = 0; round < ZOOMS; round++) {
    const times = evenPoints([low, high], PROBED_TIMES);
    const sizes = times.map((t) => Math.abs(course(t)) || 0);
    const best = sizes.indexOf(Math.min(...sizes));
    [low, high] = [times[Math.max(0, best - 1)], times[Math.min(PROBED_TIMES - 1, best + 1)]];
  }
  return low;
}

/** Times all over the span, and beside its start and each switch, so that the shortest pulse has one. */
function timesToProbe({ time, switches = [] }: System): number[] {
  const [start, end] = time;
  const around = (t: number): number[] =>
    Array.from({ length: DECADES }, (_, k) => (end - start) / 10 ** (k + 1)).flatMap((gap) => [t - gap, t + gap]);
  const between = (times: number[]): number[] => times.map((t, k) => (t + (times[k + 1] ?? end)) / 2);
  return [
    ...Array.from({ length: PROBED_TIMES }, (_, k) => start + evenlySpread(k, 1)[0] * (end - start)),
    ...around(start),
    ...switches.flatMap((each) => (each.times ? between(Array.from(each.times)) : around(nearestToZero(each, time)))),
  ].filter((t) => t > start && t < end);
}

/** What makes a system depend on the time, as a clause. Nothing, for an autonomous one. */
export function dependenceOnTime(linearizer: Linearizer): string | undefined {
  const { system, sizes } = linearizer;
  const {
    terms,
    delays,
    size,
    time: [start, end],
  } = system;
  const times = timesToProbe(system);
  if (terms.some(({ derivative }) => derivative.varying)) return 'an order depends on t';
  const isShift = (readTime: (t: number) => number): boolean =>
    times.every(
      (t) =>
        Math.abs(t - readTime(t) - (start - readTime(start))) <=
        UNCHANGED * (Math.abs(t) + Math.abs(readTime(t)) + end - start),
    );
  if (delays && !delays.readTimes.every(isShift)) return 'a delay depends on t';
  const states = Array.from({ length: PROBED_STATES }, (_, k) =>
    evenlySpread(k, size).map((share, j) => system.initial[0][j] + share * sizes[j] * 10 ** -k),
  );
  const offsetAt =
    (offset: (t: number, out: Float64Array) => void) =>
    (t: number): Float64Array => {
      const out = new Float64Array(size);
      offset(t, out);
      return out;
    };
  const courses = [
    ...states.map((state) => (t: number) => linearizer.atRest(state, t)),
    ...terms.flatMap(({ offset }) => (offset ? offsetAt(offset) : [])),
  ];
  const changes = (course: (t: number) => Float64Array): boolean => {
    const last = course(end);
    return [start, ...times].some((t) => course(t).some((value, i) => differ(value, last[i])));
  };
  return courses.some(changes) ? 'the equations depend on t, or on a measured input' : undefined;
}
