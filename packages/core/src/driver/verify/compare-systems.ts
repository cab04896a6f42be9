import { roundingShare } from '../../solution/difference.js';
import type { Solution } from '../../solution/solution.js';
import { compareEvents } from './compare-events.js';
import { joinMisses, type Allowance, type Comparison, type Miss } from './comparison.js';

/** The steps over which a singular start is felt. They are not compared, unless an output time falls among them. */
const OPENING_STEPS = 10;
/** Where steps are few, the opening is at most this share of the span. */
const LONGEST_OPENING = 0.1;
/**
 * The present size of an unknown is its largest within this share of its time scale, before and after. It is then not 0
 * where the unknown only touches 0, or has just run empty.
 */
const NEARBY = 0.1;
/** A value is no mere noise where the two solves agree on it to this share. */
const FIRST_DIGIT = 0.1;

/** Both solves at the times of comparison. The value of unknown i at time k is at k · size + i. */
interface Table {
  readonly times: Float64Array;
  readonly size: number;
  readonly coarse: Float64Array;
  readonly fine: Float64Array;
}

/** What one unknown does over the whole span. */
interface Course {
  readonly peak: number;
  readonly changesSign: boolean;
  /** The time in which it moves by its peak, on average: about a quarter of the period, if it oscillates. */
  readonly timeScale: number;
  /** True when the two solves do not agree even on the first digit of the peak. */
  readonly isUnsettled: boolean;
}

/** Tabulates at the output times and at the step ends of both solves, which are closest where most happens. */
function tabulate(coarse: Solution, fine: Solution, outputTimes: readonly number[], end: number): Table {
  const steps = coarse.dense && fine.dense ? coarse.stepTimes.concat(fine.stepTimes) : [coarse.time[0]];
  const all = new Float64Array(steps.concat(outputTimes)).sort();
  const times = all.filter((t, k) => t <= end && t !== all[k - 1]);
  const size = coarse.names.length;
  const [first, second] = [coarse, fine].map((solution) => {
    const values = new Float64Array(times.length * size);
    for (let k = 0; k < times.length; k++) values.set(solution.at(times[k]), k * size);
    return values;
  });
  return { times, size, coarse: first, fine: second };
}

function courseOf({ times, size, coarse, fine }: Table, unknown: number): Course {
  let [peak, travel, apart] = [0, 0, 0];
  let [positive, negative] = [false, false];
  for (let at = unknown; at < fine.length; at += size) {
    const difference = Math.abs(coarse[at] - fine[at]);
    peak = Math.max(peak, Math.abs(fine[at]));
    apart = Math.max(apart, difference);
    if (at >= size) travel += Math.abs(fine[at] - fine[at - size]);
    positive ||= FIRST_DIGIT * fine[at] > difference;
    negative ||= -FIRST_DIGIT * fine[at] > difference;
  }
  const span = times[times.length - 1] - times[0];
  const timeScale = travel > peak ? (span * peak) / travel : span;
  return { peak, changesSign: positive && negative, timeScale, isUnsettled: apart > FIRST_DIGIT * peak };
}

/** The time from which two solves are compared. */
function openingOf({ stepTimes, time: [start] }: Solution, outputTimes: readonly number[], end: number): number {
  const firstOutput = outputTimes.find((t) => t > start) ?? end;
  return Math.min(firstOutput, stepTimes[OPENING_STEPS] ?? end, start + LONGEST_OPENING * (end - start));
}

/**
 * Compares two solves of ordinary equations over the whole span, and their events. An unknown that changes sign counts
 * against its largest size, and any other against its present size.
 */
export function compareSystems(
  coarse: Solution,
  fine: Solution,
  outputTimes: readonly number[],
  { relative, absolute }: Allowance,
): Comparison {
  const [start] = coarse.time;
  const end = Math.min(coarse.time[1], fine.time[1]);
  const opening = openingOf(coarse, outputTimes, end);
  const table = tabulate(coarse, fine, outputTimes, end);
  const courses = coarse.names.map((_, i) => courseOf(table, i));
  const rounding = roundingShare(fine);
  const highestPeak = Math.max(...courses.map(({ peak }) => peak));
  // An unknown that is 0 in theory holds nothing but the rounding errors of the others.
  const floors = courses.map(({ peak, isUnsettled }) => absolute + rounding * (isUnsettled ? highestPeak : peak));

  /** The size that a difference in unknown i counts against, and how far a small shift in time moves its value. */
  function surroundings(i: number, t: number, value: number): { size: number; shifted: number } {
    const { peak, changesSign, timeScale } = courses[i];
    if (!fine.dense) return { size: peak, shifted: 0 };
    const around = (reach: number): number[] =>
      [Math.max(start, t - reach), Math.min(fine.time[1], t + reach)].map((time) => fine.at(time)[i]);
    const nearby = NEARBY * Math.min(t - start, timeScale);
    const shift = relative * nearby + 4 * Number.EPSILON * Math.abs(t);
    return {
      size: changesSign ? peak : Math.max(Math.abs(value), ...around(nearby).map(Math.abs)),
      shifted: Math.max(...around(shift).map((other) => Math.abs(other - value))),
    };
  }

  let largest = 0;
  let miss: Miss | undefined;
  for (let k = table.times.findIndex((t) => t >= opening); k >= 0 && k < table.times.length; k++) {
    for (let i = 0; i < table.size; i++) {
      const value = table.fine[k * table.size + i];
      const difference = Math.abs(table.coarse[k * table.size + i] - value);
      largest = Math.max(largest, difference);
      // The surroundings take time to find and can only excuse a difference, so most values need none.
      const leastSize = courses[i].changesSign ? courses[i].peak : Math.abs(value);
      if (difference <= floors[i] + Math.max(relative, miss?.share ?? 0) * leastSize || miss?.share === 1) continue;
      const { size, shifted } = surroundings(i, table.times[k], value);
      if (difference <= floors[i] + relative * size + shifted) continue;
      const share = difference / Math.max(size, difference);
      miss = joinMisses(miss, { holdsUntil: table.times[k - 1] ?? start, name: coarse.names[i], share });
    }
  }
  const ofEvents = compareEvents(coarse, fine, relative + rounding, opening);
  return {
    largest,
    miss: miss ? { ...miss, holdsUntil: Math.min(miss.holdsUntil, ofEvents?.holdsUntil ?? end) } : ofEvents,
  };
}
