import {
  FracsolveError,
  SolveError,
  type SolveContext,
  type Stepper,
  type Superposition,
  type System,
  type TimeScheme,
} from '@fracsolve/core';
import { SumStepper } from '../superposition/stepper.js';
import { ResponseSum } from '../superposition/sum.js';
import { adaptive, type AdaptiveOptions } from './adaptive.js';

declare module '@fracsolve/core' {
  interface TimeSchemes {
    superposition: AdaptiveOptions;
  }
}

/**
 * The responses are accurate to a share of the tolerance, since much of them cancels in the sum. Where that proves too
 * little they are found again, as finely as rounding allows.
 */
const ACCURACY = { share: 1e-5, finest: 1e-13 };
/** Each pass of `verify` tightens the tolerance by this. A check need only be as good as the solve that it checks. */
const TIGHTER_EACH_PASS = 100;
/** One response takes about as long as the adaptive scheme does for this many corners of an input. */
const CORNERS_PER_RESPONSE = 100;
/** For each sample: its time and its jumps, and its share of the boxes with their moments. */
const BYTES_PER_SAMPLE = 200;

/** From this many corners on, the adaptive scheme takes so much longer that a user should learn how to avoid it. */
const SLOW_FROM_STEPS = 10_000;

const CANCELLATION =
  'An unknown falls too far below its earlier size for superposition to keep its digits, so the slower adaptive scheme took the steps. If such values are negligible, say so with solver.atol.';

function partsOf(system: System): Superposition | string {
  return system.superposition?.() ?? 'it needs equations, written as text, that a measured input drives';
}

/** Nothing, where the sum of responses cannot meet the tolerance or would be slow. */
function startSum(system: System, options: AdaptiveOptions, context: SolveContext): Stepper | undefined {
  const { share, finest } = ACCURACY;
  for (let accuracy = Math.max(finest, share * context.rtol); ; accuracy = finest) {
    const sum = ResponseSum.of(partsOf(system) as Superposition, options, context, accuracy);
    if (!sum) return undefined;
    const stepper = new SumStepper(sum, system);
    const excess = stepper.excess(context);
    if (excess === undefined) return undefined;
    const atBest = (excess * finest) / accuracy;
    if (!(atBest <= TIGHTER_EACH_PASS ** (context.pass ?? 0))) {
      if (stepper.plannedSteps >= SLOW_FROM_STEPS) context.warn(CANCELLATION);
      return undefined;
    }
    if (excess > 1 && accuracy > finest) continue;
    sum.warnings.forEach(context.warn);
    return stepper;
  }
}

/**
 * Solves a linear system with constant coefficients as the convolution of its measured inputs with their step responses,
 * which the adaptive scheme finds once. docs/time-schemes.md gives the method.
 */
export const superposition: TimeScheme<AdaptiveOptions> = {
  kind: 'time',
  contract: 1,
  name: 'superposition',
  replaceable: true,
  family: 'adaptive',
  supports: ['constraints', 'jumps'],
  summary: 'Solves a linear system under a long measured input to the tolerance. The default there.',
  options: adaptive.options,
  decline(system, options) {
    const parts = partsOf(system);
    if (typeof parts === 'string') return parts;
    if (system.watches?.length) return 'an event has a jump, a kink or a steep function of the unknowns';
    return adaptive.decline?.(system, options);
  },
  suits(system) {
    const parts = partsOf(system);
    if (typeof parts === 'string') return false;
    const corners = parts.inputs.reduce((most, { signal }) => Math.max(most, signal.times.length), 0);
    return corners >= CORNERS_PER_RESPONSE * (parts.inputs.length + 1);
  },
  footprint(system, options, context) {
    const { unknowns, listedTimes = 0 } = system;
    const ofResponses = adaptive.footprint?.(system, options, context).bytes ?? 0;
    return {
      bytes: ofResponses + listedTimes * (BYTES_PER_SAMPLE + Float64Array.BYTES_PER_ELEMENT * unknowns),
      remedy: 'Shorten the time span, or use the scheme adaptive.',
    };
  },
  start(system, options, context) {
    try {
      const stepper = startSum(system, options, context);
      if (stepper) return stepper;
    } catch (error) {
      // Where a response fails, steps through the whole system either succeed, or tell when and why it fails.
      const isStop = error instanceof SolveError && (error.code === 'cancelled' || error.code === 'limit');
      if (isStop || !(error instanceof FracsolveError)) throw error;
    }
    return adaptive.start(system, options, context);
  },
};
