import { formatNumber, SolveError } from '@fracsolve/core';

/** The kernel is asked for a hundredth of the tolerance, so this is ten times the tolerance. */
const MOST_ERROR = 1000;

/**
 * Stops a solve whose memory has become a small difference of large modes. That happens where the kernel grows much
 * faster than the solution, and no shorter step cures it.
 */
export class CancellationWatch {
  private largestDerivative = 0;

  /** `precision` is the error of the modes relative to their size, and `accuracy` is what was asked of their sum. */
  constructor(
    private readonly type: string,
    private readonly precision: number,
    private readonly accuracy: number,
  ) {}

  /** Takes the size of the derivative in the step from `t`, and the sum of the sizes of the terms of its memory. */
  check(t: number, derivative: number, terms: number): void {
    this.largestDerivative = Math.max(this.largestDerivative, derivative);
    if (!(this.precision * terms > MOST_ERROR * this.accuracy * this.largestDerivative)) return;
    const fault = `At t = ${formatNumber(t)} the memory of the ${this.type} derivative is lost in rounding`;
    const cause = 'as it is a small difference of terms that have grown far larger';
    throw new SolveError('unstable', `${fault}, ${cause}. End the span before that time, or loosen rtol.`, { t });
  }
}
