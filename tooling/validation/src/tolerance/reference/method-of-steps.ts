// Linear equations with one constant delay. Each further multiple of the delay adds one term to the solution.
import { gamma, gaussLegendre } from 'fracsolve';
import { power, times } from './complex.js';
import { invertLaplace, type Transform } from './laplace.js';

/** Each term has its poles once more than the one before, which the usual panel would resolve to eight digits only. */
const FINE_PANEL = gaussLegendre(14, [0, 1]);

/** The left side of an equation, whose transform is (present(s) + gain · e^(−s·lag)) · Y(s). */
export interface DelayLoop {
  readonly present: Transform;
  readonly gain: number;
  readonly lag: number;
  /** No zero of `present`, and no pole of a source, has a larger imaginary part. */
  readonly height: number;
}

/** The response from rest to a source with this transform, by the geometric series in gain · e^(−s·lag) / present(s). */
export function delayedResponse({ present, gain, lag, height }: DelayLoop, source: Transform, t: number): number {
  let sum = 0;
  for (let k = 0; k * lag < t; k++) {
    const term: Transform = (s) => times(source(s), power(present(s), -(k + 1), (-gain) ** k));
    sum += invertLaplace(term, height, t - k * lag, FINE_PANEL);
  }
  return sum;
}

/** The solution of y = t^exponent / Γ(exponent + 1) − gain · I^order y(t − lag), which is 0 up to the time 0. */
export function delayedPowers(order: number, gain: number, lag: number, exponent: number, t: number): number {
  let sum = 0;
  for (let k = 0; k * lag < t; k++) {
    const raised = exponent + k * order;
    sum += ((-gain) ** k * (t - k * lag) ** raised) / gamma(raised + 1);
  }
  return sum;
}
