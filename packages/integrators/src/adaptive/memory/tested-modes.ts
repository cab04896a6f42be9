import { SolveError, type Derivative } from '@fracsolve/core';
import { formatNumber } from '@fracsolve/core/internal';
import { CancellationWatch } from './cancellation.js';
import { findContour, isPowerLaw, NEGATIVE_AXIS } from './find-contour.js';
import { modeError } from './mode-error.js';
import { ModeLadder } from './mode-ladder.js';

export interface TestedModes {
  readonly ladder: ModeLadder;
  /** Given where the modes may be far larger than their sum. Whether that matters depends on the solution. */
  readonly watch?: CancellationWatch;
}

/** The modes may miss the accuracy that was asked of them by this factor, which leaves them well inside the tolerance. */
const SLACK = 10;
/** Where no ladder does that well, this factor will do, which is the tolerance itself. */
const MOST_SLACK = 100;
/** No sum of modes is surely better than this. */
const BEST_ERROR = 1e-13;
/** The finest ladder. A symbol that is large around the ray needs a rule far finer than the error that it reaches. */
const FINEST = 1e-24;
/** Each refinement asks at least this much more of the ladder. */
const REFINEMENT = 100;

/** Why a kernel has no modes, and what may help. */
export function describeMissingModes({ type }: Derivative): string {
  const fault = `no sum of modes matches the symbol of the ${type} derivative over this span`;
  const causes =
    'Its kernel grows or oscillates too much, which a shorter span cures, or its symbol is inexact or not analytic';
  return `${fault}. ${causes}`;
}

/** Modes that have the relative `accuracy` over a span. They are tested against the symbol, and refined until they do. */
export function testedModes(derivative: Derivative, span: number, accuracy: number): TestedModes {
  if (isPowerLaw(derivative)) return { ladder: new ModeLadder(derivative, NEGATIVE_AXIS, accuracy) };
  const contour = findContour(derivative, span);
  if (!contour)
    throw new SolveError('no-convergence', `adaptive cannot take this problem: ${describeMissingModes(derivative)}.`);
  // An error in the modes grows with them, whether or not the solution does.
  const wanted = (SLACK * accuracy) / Math.exp(contour.shift * span);
  let asked = Math.max(FINEST, wanted / SLACK);
  for (;;) {
    const ladder = new ModeLadder(derivative, contour, asked);
    const error = modeError(ladder, span);
    const { relative, avoidable } = error;
    if (relative <= wanted) return { ladder };
    if (asked === FINEST || relative <= BEST_ERROR) {
      if (avoidable <= Math.max(BEST_ERROR, MOST_SLACK * accuracy))
        return { ladder, watch: new CancellationWatch(derivative.type, error, accuracy) };
      const fault = `The modes of the ${derivative.type} derivative match its symbol only to ${formatNumber(avoidable)}`;
      throw new SolveError('no-convergence', `${fault} over this span. Loosen rtol, or shorten the span.`);
    }
    asked = Math.max(FINEST, asked / Math.max(REFINEMENT, relative / wanted || Infinity));
  }
}
