import { formatNumber, SolveError, type Factorization } from '@fracsolve/core';

/** The nonlinear equations of one step, or of a few, for a vector that holds one or more states of a system. */
export interface StepEquations {
  /** Writes right side − left side into `out`, and how much of that would not matter into `slack`: see `slackOf`. */
  residual(x: Float64Array, out: Float64Array, slack: Float64Array): void;
  /**
   * Factors that turn a residual near x into the correction to add to x. `again` says that earlier factors of this same
   * solve did not serve, so that an approximate Jacobian should give way to the true one.
   */
  linearize(x: Float64Array, again: boolean): Factorization;
  /** The error to throw: where the residual at the first guess is not finite, or else where no solution is found. */
  failure(atFirstGuess: boolean): SolveError;
}

/** A residual of this share of the right-hand side is far below the error of any step. */
const RIGHT_SIDE_SLACK = 1e-6;
/** One of this share of the other terms is rounding, with room for moderate stiffness to magnify it. */
const ROUNDING_SLACK = 1e-13;

/** The residual that does not matter, in an equation with a right-hand side and other terms of these sizes. */
export function slackOf(rightSide: number, otherTerms: number): number {
  return RIGHT_SIDE_SLACK * Math.abs(rightSide) + ROUNDING_SLACK * Math.abs(otherTerms);
}

/** `place` is a phrase such as "in the step to t = 1". */
export function newtonFailure(t: number, place = `in the step to t = ${formatNumber(t)}`): SolveError {
  const causes = 'The step may be too long, or the solution may blow up or leave the domain of the right-hand side.';
  const remedy = 'Take more steps, or use the adaptive scheme.';
  return new SolveError('no-convergence', `Newton's iteration does not converge ${place}. ${causes} ${remedy}`, { t });
}
