/** Step sizes and decay rates stand on one geometric ladder, so their product depends on one index. */
export const RUNG = Math.LN2 / 6;

/** A step size, with its rung where it stands on the ladder. A step that lands on a given time does not. */
export interface StepSize {
  readonly length: number;
  readonly rung?: number;
}

/** The rung at or below a length. */
export function rungBelow(length: number): number {
  return Math.floor(Math.log(length) / RUNG + 1e-9);
}

export function stepOnRung(rung: number): StepSize {
  return { length: 2 ** (rung / 6), rung };
}
