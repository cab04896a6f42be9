import { SolveError } from '@fracsolve/core';
import { formatNumber } from '@fracsolve/core/internal';
import type { ModeError } from './mode-error.js';

/** The error that ends a solve, in units of the kernel's accuracy. That is a hundredth of the tolerance, so this is ten times the tolerance. */
const MOST_ERROR = 1000;

/**
 * Stops a solve whose memory has become a small difference of large modes. That happens where the kernel grows much
 * faster than the solution, and no shorter step cures it.
 */
export class CancellationWatch {
  /** The largest that the equation's terms have been, which is what an error in the memory counts against. */
  private scale = 0;

  /** `error` is what the test of the modes found, and `accuracy` is what was asked of them. */
  constructor(
    private readonly type: string,
    private readonly error: ModeError,
    private readonly accuracy: number,
  ) {}

  /** Takes sizes in the step from `t`: of the change in the quantities, of their derivative, and of its memory's terms. */
  check(t: number, change: number, derivative: number, terms: number): void {
    const { ofTerms, leastSymbol } = this.error;
    this.scale = Math.max(this.scale, derivative, leastSymbol * change);
    if (!(ofTerms * terms > MOST_ERROR * this.accuracy * this.scale)) return;
    const fault = `At t = ${formatNumber(t)} the memory of the ${this.type} derivative is lost in rounding`;
    const cause = 'as it is a small difference of terms that have grown far larger';
    throw new SolveError('unstable', `${fault}, ${cause}. End the span before that time, or loosen rtol.`, { t });
  }
}
