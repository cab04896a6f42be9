import { SolveError } from '@fracsolve/core';
import { formatNumber } from '@fracsolve/core/internal';
import type { NewtonEquations } from '@fracsolve/linalg/internal';

/** The nonlinear equations of one step, or of a few, for a vector that holds one or more states of a system. */
export interface StepEquations extends NewtonEquations {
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
