import type { SolveContext, Stepper, System } from '@fracsolve/core';
import { allFinite } from '@fracsolve/core/internal';
import { adaptive } from '../schemes/adaptive.js';
import { Curve } from './curve.js';

export interface Trace {
  readonly curve: Curve;
  /** The state before any jump at the start. */
  readonly initial: Float64Array;
}

/** A whole solve by the adaptive scheme. Nothing, where it takes more than `mostSteps` or leaves the range of doubles. */
export function trace(
  system: System,
  options: { readonly maxStep?: number },
  context: SolveContext,
  mostSteps: number,
): Trace | undefined {
  const stepper: Stepper = adaptive.start(system, options, context);
  const initial = stepper.state.slice();
  const times = [stepper.t];
  const steps: Float64Array[] = [];
  while (stepper.t < system.time[1]) {
    context.checkpoint();
    stepper.step();
    if (steps.length >= mostSteps || !allFinite(stepper.state)) return undefined;
    if (stepper.t === times[steps.length]) continue;
    times.push(stepper.t);
    steps.push((stepper.coefficients as Float64Array).slice());
  }
  return { curve: Curve.ofSteps(times, steps, system.size), initial };
}
