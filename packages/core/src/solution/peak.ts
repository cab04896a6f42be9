import { largestMagnitude } from '../common/vectors.js';
import type { Timeline } from './solution.js';

/** Steps crowd where most happens, so this many of them find the order of magnitude of a peak. */
const SAMPLES = 64;

/** About the largest magnitude that the state has had since `start`, from the times that the history holds. */
export function peakOf(timeline: Timeline, start: number): number {
  const { stepTimes } = timeline;
  const stride = Math.ceil(stepTimes.length / SAMPLES);
  const times = [start, ...stepTimes.filter((_, k) => k % stride === 0), timeline.end];
  return Math.max(...times.map((t) => largestMagnitude(timeline.stateAt(t))));
}
