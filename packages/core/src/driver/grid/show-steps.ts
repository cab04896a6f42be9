import type { GridAdviser } from '../../contracts/grid.js';
import type { Timeline } from '../../solution/solution.js';
import type { RunContext } from '../context.js';
import type { Step } from '../drive.js';

/**
 * What a grid misses between two output times is mostly smoothed away by the later one, so it has the weight
 * `share` · (age now / age at that output)^`power`. It is not 0, since a front or a pulse carries its error along.
 */
const BETWEEN = { share: 0.1, power: 3, negligible: 1e-6 };
/** A step that is this many times shorter than the one before follows a jump in the data. Its new layers have the age 0. */
const RESTART = 100;
/** A step may end on a jump of a boundary value, which its state has not felt. So it is shown this share of it earlier. */
const JUST_BEFORE = 1e-9;

/**
 * Passes the steps of a solve on, and shows the adviser their states and those at the output times. `early` is a further
 * time at which the field should be right.
 */
export function* showSteps(
  steps: Iterable<Step>,
  adviser: GridAdviser,
  timeline: Timeline,
  { outputTimes, t: start }: RunContext,
  early = start,
): Generator<Step, void, void> {
  const times = outputTimes.filter((t) => t > start);
  let [next, birth, before, lastLength] = [0, start, start, 0];
  for (const step of steps) {
    if (RESTART * (step.t - before) < lastLength) birth = before;
    while (times[next] < step.t) next++;
    const share = BETWEEN.share * ((step.t - birth) / (times[next] - birth)) ** BETWEEN.power;
    const weight = before < early && step.t >= early ? 1 : share;
    if (weight > BETWEEN.negligible) adviser.observe?.(step.t - JUST_BEFORE * (step.t - before), step.state, weight);
    [before, lastLength] = [step.t, step.t - before];
    yield step;
  }
  // An event may have ended the solve, and a steady one has no time but its start.
  const { end } = timeline;
  const shown =
    times.at(-1) === undefined || end < times[times.length - 1] ? [...times.filter((t) => t < end), end] : times;
  for (const t of shown) adviser.observe?.(t, timeline.stateAt(t), 1);
}
