import type { GridAdviser } from '../../contracts/grid.js';
import type { Timeline } from '../../solution/solution.js';
import type { RunContext } from '../context.js';
import type { Step } from '../drive.js';

/**
 * What a grid misses between two output times is mostly smoothed away by the later one, so it has the weight
 * `share` · (time so far / time to that output)^`power`. It is not 0, since a front or a pulse carries its error along.
 */
const BETWEEN = { share: 0.1, power: 3, negligible: 1e-6 };

/** Passes the steps of a solve on, and shows the adviser their states and those at the output times. */
export function* showSteps(
  steps: Iterable<Step>,
  adviser: GridAdviser,
  timeline: Timeline,
  { outputTimes, t: start }: RunContext,
): Generator<Step, void, void> {
  const times = outputTimes.filter((t) => t > start);
  let next = 0;
  for (const step of steps) {
    while (times[next] < step.t) next++;
    const weight = BETWEEN.share * ((step.t - start) / (times[next] - start)) ** BETWEEN.power;
    if (weight > BETWEEN.negligible) adviser.observe?.(step.t, step.state, weight);
    yield step;
  }
  for (const t of times) adviser.observe?.(t, timeline.stateAt(t), 1);
}
