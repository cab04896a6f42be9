// Steps take their lengths from a geometric sequence, the ladder, whose members are its rungs. The decay rates of the
// memory stand on it too, so that rate · step depends on one whole number, and the response to it can be kept in a table.

/** Fine enough that rounding a step down to a rung loses about 6% of its length. */
export const RUNGS_PER_DOUBLING = 6;
/** The logarithm of the ratio of two neighbouring rungs. */
export const RUNG = Math.LN2 / RUNGS_PER_DOUBLING;
/** Keeps a number that is whole but for rounding from being rounded down. */
export const NEARLY_WHOLE = 1e-9;

/** A step size, with its rung where it stands on the ladder. A step that lands on a given time does not. */
export interface StepSize {
  readonly length: number;
  readonly rung?: number;
}

/** The rung at or below a length. */
export function rungBelow(length: number): number {
  return Math.floor(Math.log(length) / RUNG + NEARLY_WHOLE);
}

export function stepOnRung(rung: number): StepSize {
  return { length: 2 ** (rung / RUNGS_PER_DOUBLING), rung };
}
