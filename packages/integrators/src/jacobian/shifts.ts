import type { LinearOperator, SolveContext } from '@fracsolve/core';

/** Operators whose sum is ∂rhs/∂u. They stay valid until the next call. */
export type Jacobian = (t: number, state: Float64Array) => readonly LinearOperator[];

/** The square root of the rounding unit, at which the errors of rounding and of curvature in a difference balance. */
export const RELATIVE_SHIFT = 2 ** -26;
/** A shift that changes a right-hand side by more than this share of itself may have crossed a jump. */
export const MILD_CHANGE = 1e-4;
/** Slopes on the two sides of a state that differ by over this share are taken again, with a shift shorter by `CLOSER`. */
export const DISAGREEMENT = 0.01;
export const CLOSER = 2 ** -14;
/** An unknown near 0 counts as this share of the largest, or as this size where all are 0. */
const SMALL = 1e-3;
/** The share of the largest where no `atol` says what is small. */
const SMALLER = 1e-6;

/** An unknown near zero is shifted as if it had this size, the least that the tolerances still resolve. */
export function leastSize(state: Float64Array, { rtol, atol }: SolveContext): number {
  let largest = 0;
  for (let j = 0; j < state.length; j++) largest = Math.max(largest, Math.abs(state[j]));
  return Math.min(atol / rtol, SMALL * largest) || SMALLER * largest || SMALL;
}
