// Two solves of ordinary equations side by side, one unknown at a time.
import type { Solution } from '../../contracts/solution.js';

/** A value is more than noise where the two solves agree on it to this share. */
const FIRST_DIGIT = 0.1;

/** What one unknown does over the whole span. */
export interface Course {
  readonly index: number;
  /** Its values in each solve, at the times of comparison. */
  readonly coarse: Float64Array;
  readonly fine: Float64Array;
  readonly peak: number;
  /** Noise around 0 is no change of sign. */
  readonly changesSign: boolean;
  /** The time in which it moves by its peak, on average: a quarter of the period, if it oscillates. */
  readonly timeScale: number;
}

/** Whether two solves differ in the first digit of a value. */
export function isNoise(coarse: number, fine: number): boolean {
  return Math.abs(coarse - fine) >= FIRST_DIGIT * Math.abs(fine);
}

/**
 * A reset comes a little earlier in one solve than in the other, and around it they differ by the whole jump. The times of
 * events are compared by themselves, so steps are not, within so many of their differences or this share of their spacing.
 */
const AROUND_EVENTS = { differences: 100, ofSpacing: 1e-3 };

/** The ends of a solve's steps, but for those around its events. */
function stepsClearOfEvents({ stepTimes, events, time }: Solution, other: Solution): readonly number[] {
  let next = 0;
  function isAround(t: number, k: number): boolean {
    if (k < 0 || k >= Math.min(events.length, other.events.length)) return false;
    const spacing = events[k].t - (k ? events[k - 1].t : time[0]);
    const difference = Math.min(AROUND_EVENTS.ofSpacing * spacing, Math.abs(events[k].t - other.events[k].t));
    return Math.abs(t - events[k].t) <= AROUND_EVENTS.differences * difference + AROUND_EVENTS.ofSpacing * spacing;
  }
  return stepTimes.filter((t, k) => {
    while (next < events.length && events[next].t < t) next++;
    return k === 0 || !(isAround(t, next - 1) || isAround(t, next));
  });
}

/** The output times and the step ends of both solves, which are closest where most happens, as far as both reach. */
export function timesToCompare(coarse: Solution, fine: Solution, outputTimes: readonly number[]): Float64Array {
  const end = Math.min(coarse.time[1], fine.time[1]);
  const steps =
    coarse.dense && fine.dense
      ? stepsClearOfEvents(coarse, fine).concat(stepsClearOfEvents(fine, coarse))
      : [coarse.time[0]];
  const all = new Float64Array(steps.concat(outputTimes)).sort();
  return all.filter((t, k) => t <= end && t !== all[k - 1]);
}

function valuesByUnknown(solution: Solution, times: Float64Array): Float64Array[] {
  const columns = solution.names.map(() => new Float64Array(times.length));
  for (let k = 0; k < times.length; k++) {
    const state = solution.at(times[k]);
    for (let i = 0; i < columns.length; i++) columns[i][k] = state[i];
  }
  return columns;
}

function courseOf(index: number, coarse: Float64Array, fine: Float64Array, span: number): Course {
  let peak = 0;
  let travel = 0;
  let positive = false;
  let negative = false;
  for (let k = 0; k < fine.length; k++) {
    peak = Math.max(peak, Math.abs(fine[k]));
    if (k > 0) travel += Math.abs(fine[k] - fine[k - 1]);
    if (isNoise(coarse[k], fine[k])) continue;
    positive ||= fine[k] > 0;
    negative ||= fine[k] < 0;
  }
  const timeScale = travel > peak ? (span * peak) / travel : span;
  return { index, coarse, fine, peak, changesSign: positive && negative, timeScale };
}

export function coursesOf(coarse: Solution, fine: Solution, times: Float64Array): Course[] {
  const [first, second] = [valuesByUnknown(coarse, times), valuesByUnknown(fine, times)];
  return first.map((values, i) => courseOf(i, values, second[i], times[times.length - 1] - times[0]));
}
