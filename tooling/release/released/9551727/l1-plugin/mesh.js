/** @import { Interval, System } from '@fracsolve/core' */
import { InputError } from '@fracsolve/core';

/** A steeper mesh spends too few steps on the rest of the span. */
const STEEPEST_DEFAULT = 4;

/** (2 − α)/α for the lowest order. @param {System} system */
export function optimalGrading({ terms }) {
  const order = Math.min(...terms.map(({ derivative }) => derivative.order));
  return Math.min((2 - order) / order, STEEPEST_DEFAULT);
}

/**
 * The times start + (end − start) · (n/steps)^grading. The last is exactly the end.
 *
 * @param {Interval} span
 * @param {number} steps
 * @param {number} grading
 */
export function gradedMesh([start, end], steps, grading) {
  const times = Float64Array.from({ length: steps + 1 }, (_, n) => start + (end - start) * (n / steps) ** grading);
  times[steps] = end;
  if (times.some((t, n) => n > 0 && t <= times[n - 1])) {
    const reason = `the first steps are too short to differ from t = ${start}. Lower grading, or take fewer steps.`;
    throw new InputError(reason, { path: ['solver', 'time'] });
  }
  return times;
}
