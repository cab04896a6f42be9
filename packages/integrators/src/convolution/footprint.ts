import type { Footprint, SystemOutline } from '@fracsolve/core';
import { RunningConvolution } from '@fracsolve/fast-toeplitz';
import { NUMBER_BYTES, reducedSize } from '../common/footprint.js';

/** What the memory of a convolution scheme depends on. */
export interface ConvolutionShape {
  readonly steps: number;
  /** How many of the first samples have weights of their own. */
  readonly startingWeights: number;
  /** True where those weights are fitted to powers of t. */
  readonly fitsPowers?: boolean;
  /** How many first steps are solved together. */
  readonly coupledSteps?: number;
  /** True where the right-hand side is integrated over the whole past, in the place of the leading term. */
  readonly integratesRightSide?: boolean;
  /** 2 with a predictor, which has histories of its own. */
  readonly formulas?: number;
  /** True where no matrix with L in it is factored. */
  readonly isExplicit?: boolean;
}

/** The numbers for each unknown that a step works in, and those for each of the steps that are solved together. Measured. */
const WORK_NUMBERS = { step: 28, coupled: 25 };
/** The numbers for each step in a rule beside its starting weights, and in the transforms that fit those. Measured. */
const STEP_NUMBERS = { rule: 5, fitting: 18 };

const REMEDY = 'Take fewer steps or unknowns, or use the adaptive scheme, whose memory does not grow with the steps.';

export function convolutionFootprint(system: SystemOutline, shape: ConvolutionShape): Footprint {
  const { steps, startingWeights, fitsPowers, coupledSteps = 0, integratesRightSide, formulas = 1, isExplicit } = shape;
  let growing = 0;
  for (const { hasMemory, unknowns } of system.terms) {
    if (hasMemory || integratesRightSide) growing += RunningConvolution.bytesFor(steps, unknowns);
  }
  growing += NUMBER_BYTES * steps * system.terms.length * (startingWeights + STEP_NUMBERS.rule);
  growing *= formulas;
  if (fitsPowers) growing += NUMBER_BYTES * steps * STEP_NUMBERS.fitting;
  const work = NUMBER_BYTES * reducedSize(system) * (WORK_NUMBERS.step + coupledSteps * WORK_NUMBERS.coupled);
  const fixed = work + (isExplicit ? 0 : system.factorBytes);
  return { bytes: growing + fixed, remedy: growing > fixed ? REMEDY : undefined };
}
