import type { Footprint, SystemOutline } from '@fracsolve/core';
import { NUMBER_BYTES, reducedSize } from '../common/footprint.js';

/** The numbers for each unknown that a step works in, for each real matrix that it solves with. Measured. */
const WORK_NUMBERS = 7;

/** The memory of a scheme with no history. `matrices` counts the real ones, and twice the complex ones. */
export function oneStepFootprint(system: SystemOutline, matrices: number, adi = false): Footprint {
  const factorBytes = adi ? system.lineFactorBytes : system.factorBytes;
  return { bytes: matrices * (NUMBER_BYTES * WORK_NUMBERS * reducedSize(system) + factorBytes) };
}
