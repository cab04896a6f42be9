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

/** The output times and the step ends of both solves, which are closest where most happens, as far as both reach. */
export function timesToCompare(coarse: Solution, fine: Solution, outputTimes: readonly number[]): Float64Array {
  const end = Math.min(coarse.time[1], fine.time[1]);
  const steps = coarse.dense && fine.dense ? coarse.stepTimes.concat(fine.stepTimes) : [coarse.time[0]];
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
