import type { SolveContext } from '@fracsolve/core';

/** A field within this many absolute tolerances of 0 is mostly the error of the steps. */
const TOLERANCES = 100;

/**
 * The size below which a field is noise, and may have any shape. The default `atol` is meant for a field of size 1, so it
 * counts as a share of the field's `peak`, and the unit does not matter.
 */
export function noiseFloor({ atol, atolIsDefault }: Pick<SolveContext, 'atol' | 'atolIsDefault'>, peak = 1): number {
  return TOLERANCES * atol * (atolIsDefault ? peak : 1);
}
