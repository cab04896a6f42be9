import { roundingShare } from '../../solution/difference.js';
import type { Solution } from '../../contracts/solution.js';
import { compareEvents } from './compare-events.js';
import { joinMisses, type Allowance, type Comparison, type Miss } from './comparison.js';
import { coursesOf, isNoise, timesToCompare, type Course } from './course.js';

/**
 * A singular start is felt for about this many steps, and those are not compared unless an output time falls among them.
 * Since steps can be tiny or few, this opening is held between two shares of the span.
 */
const OPENING = { steps: 10, shortest: 1e-6, longest: 0.1 };
/**
 * The present size of an unknown is its largest within this share of its time scale, before and after. It is then not 0
 * where the unknown only touches 0, or has just run empty.
 */
const NEARBY = 0.1;
/** In the end, a value that cannot be told from 0 counts against this share of the peak. */
const SIZE_OF_NOISE = 0.1;

/** The time from which two solves are compared. */
function openingOf({ stepTimes, time: [start] }: Solution, outputTimes: readonly number[], end: number): number {
  const at = (share: number): number => start + share * (end - start);
  const afterSteps = Math.max(stepTimes[OPENING.steps] ?? end, at(OPENING.shortest));
  return Math.min(outputTimes.find((t) => t > start) ?? end, afterSteps, at(OPENING.longest));
}

/** The size that an unknown has at least, at each time of comparison. */
function leastSizes({ coarse, fine, peak, changesSign }: Course, { looksAhead, isFinal }: Allowance): Float64Array {
  const sizes = new Float64Array(fine.length);
  let ahead = 0;
  for (let k = fine.length - 1; k >= 0; k--) {
    ahead = Math.max(looksAhead ? ahead : 0, Math.abs(fine[k]));
    const ofNoise = isFinal && isNoise(coarse[k], fine[k]) ? SIZE_OF_NOISE * peak : 0;
    sizes[k] = changesSign ? peak : Math.max(ahead, ofNoise);
  }
  return sizes;
}

/** The largest distance of an unknown from `value`, a while before and after `t`. */
function farthestFrom(value: number, solution: Solution, { index }: Course, t: number, reach: number): number {
  const [start, end] = solution.time;
  const before = solution.value({ t: Math.max(start, t - reach) }, solution.names[index]);
  const after = solution.value({ t: Math.min(end, t + reach) }, solution.names[index]);
  return Math.max(Math.abs(before - value), Math.abs(after - value));
}

/**
 * Compares two solves of ordinary equations over the whole span, and their events. An unknown that changes sign counts
 * against its largest size, and any other against its present size.
 */
export function compareSystems(
  coarse: Solution,
  fine: Solution,
  outputTimes: readonly number[],
  allowed: Allowance,
): Comparison {
  const { relative, absolute, isFinal } = allowed;
  const times = timesToCompare(coarse, fine, outputTimes);
  const [start] = coarse.time;
  const opening = openingOf(coarse, outputTimes, times[times.length - 1]);
  const courses = coursesOf(coarse, fine, times);
  const rounding = roundingShare(fine);
  const roundingOfOthers = rounding * courses.reduce((most, { peak }) => Math.max(most, peak), 0);
  const outputs = new Set(outputTimes);

  /** A difference as a share of the size, unless the values nearby excuse it. */
  function unexcused(course: Course, k: number, difference: number, leastSize: number, floor: number): number {
    const t = times[k];
    const nearby = NEARBY * Math.min(t - start, course.timeScale);
    // A front may come a little early or late. A value that is reported has no such excuse, beyond the rounding of time.
    const shift = (outputs.has(t) ? 0 : relative * nearby) + rounding * (t - start) + Number.EPSILON * Math.abs(t);
    const size = Math.max(leastSize, fine.dense ? farthestFrom(0, fine, course, t, nearby) : course.peak);
    const ofShift = fine.dense ? farthestFrom(course.fine[k], fine, course, t, shift) : 0;
    return difference > floor + relative * size + ofShift ? Math.min(1, difference / size) : 0;
  }

  let largest = 0;
  let miss: Miss | undefined;
  for (const course of courses) {
    const sizes = leastSizes(course, allowed);
    // An unknown that is 0 in theory holds nothing but the rounding errors of the others.
    const floor = absolute + (isFinal && course.peak <= roundingOfOthers ? roundingOfOthers : rounding * course.peak);
    for (let k = 1; k < times.length; k++) {
      if (times[k] < opening) continue;
      const difference = Math.abs(course.coarse[k] - course.fine[k]);
      largest = Math.max(largest, difference);
      // The values nearby take time to find, so look only where the miss could be the earliest or the largest.
      const toBeat = miss && times[k] > miss.holdsUntil ? (miss.share ?? 0) : relative;
      if (toBeat === 1 || difference <= floor + toBeat * sizes[k]) continue;
      const share = unexcused(course, k, difference, sizes[k], floor);
      if (share) miss = joinMisses(miss, { holdsUntil: times[k - 1], name: coarse.names[course.index], share });
    }
  }
  return { largest, miss: joinMisses(miss, compareEvents(coarse, fine, relative + rounding, opening)) };
}
