import type { Footprint, SystemOutline } from '@fracsolve/core';
import { NUMBER_BYTES, reducedSize } from '../common/footprint.js';
import { STAGES } from './collocation/stages.js';

/** The numbers for each unknown in the stages, Newton's iteration, the polynomials and the record's last steps. Measured. */
const WORK_NUMBERS = 170;
/** Each term holds its past, its present and its operand at every stage. */
const TERM_NUMBERS = 3 * STAGES;

/** The modes of one memory, with their spare room: a fit to the counts for a solution that is singular at the start. */
function expectedModes(rtol: number): number {
  const digits = -Math.log10(rtol);
  return 40 + 1.5 * digits ** 2;
}

/** The stage matrix falls apart into STAGES/2 complex matrices, which take the room of STAGES real ones. */
export function adaptiveFootprint(system: SystemOutline, rtol: number): Footprint {
  let numbers = WORK_NUMBERS * reducedSize(system);
  for (const { hasMemory, unknowns } of system.terms) {
    numbers += unknowns * (TERM_NUMBERS + (hasMemory ? expectedModes(rtol) : 0));
  }
  return { bytes: NUMBER_BYTES * numbers + STAGES * system.factorBytes };
}
