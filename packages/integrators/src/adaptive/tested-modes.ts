import { formatNumber, SolveError, type Derivative } from '@fracsolve/core';
import { findContour, isPowerLaw, NEGATIVE_AXIS } from './find-contour.js';
import { modeError } from './mode-error.js';
import { ModeLadder } from './mode-ladder.js';

export interface TestedModes {
  readonly ladder: ModeLadder;
  /**
   * Given where the modes may be far larger than their sum: their error relative to their own size. Whether that matters
   * depends on the solution, so the steps must watch it.
   */
  readonly precision?: number;
}

/** The modes may miss the accuracy that was asked of them by this factor, which leaves them well inside the tolerance. */
const SLACK = 10;
/** No sum of modes is surely better than this. */
const BEST_ERROR = 1e-13;
/** The finest ladder. A symbol that is large around the ray needs a rule far finer than the error that it reaches. */
const FINEST = 1e-24;
/** Each refinement asks at least this much more of the ladder. */
const REFINEMENT = 100;

/** Why a kernel cannot be solved with modes. */
export function describeMissingModes({ type }: Derivative): string {
  const causes = 'the kernel grows or oscillates too much over this span, or the symbol has a jump or is inexact';
  return `no sum of exponential modes matches the symbol of its ${type} derivative, so ${causes}`;
}

/** Modes that have the relative `accuracy` over a span. They are tested against the symbol, and refined until they do. */
export function testedModes(derivative: Derivative, span: number, accuracy: number): TestedModes {
  if (isPowerLaw(derivative)) return { ladder: new ModeLadder(derivative, NEGATIVE_AXIS, accuracy) };
  const contour = findContour(derivative, span);
  if (!contour)
    throw new SolveError('no-convergence', `The problem is not solved: ${describeMissingModes(derivative)}.`);
  // An error in the modes grows with them, whether or not the solution does.
  const wanted = (SLACK * accuracy) / Math.exp(contour.shift * span);
  let asked = Math.max(FINEST, wanted / SLACK);
  for (;;) {
    const ladder = new ModeLadder(derivative, contour, asked);
    const { relative, avoidable, ofTerms } = modeError(ladder, span);
    if (relative <= wanted) return { ladder };
    if (asked === FINEST || relative <= BEST_ERROR) {
      if (avoidable <= Math.max(BEST_ERROR, SLACK * accuracy)) return { ladder, precision: ofTerms };
      const fault = `The modes of the ${derivative.type} derivative match its symbol only to ${formatNumber(avoidable)}`;
      throw new SolveError('no-convergence', `${fault} over this span. Loosen rtol, or shorten the span.`);
    }
    asked = Math.max(FINEST, asked / Math.max(REFINEMENT, relative / wanted));
  }
}
