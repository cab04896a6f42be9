import { checkLimit, InputError, LIMITS } from '@fracsolve/core';
import { asFloats, checkLength, checkPositiveCount } from './checks.js';
import { FourierLevel, ProductLevel, type HistoryLevel } from './history-levels.js';
import { bytesOf, layoutOf, WIDE } from './history-layout.js';

/**
 * The history sums h_n = Σ_(j<n) weights[n − j] · v_j of vectors v_0, v_1, … that arrive one at a time.
 * `weights[0]` belongs to the value that is still to be found, and is left to the caller.
 *
 * The triangle of products is cut into squares that grow with their distance from the diagonal (Hairer, Lubich and
 * Schlichte, 1985), so N steps take O(N log² N) operations and O(N) memory for each component.
 */
export class RunningConvolution {
  private pushed = 0;
  private readonly weights: Float64Array;
  /** The steps that are summed directly. */
  private readonly head: number;
  /** From the shortest blocks to the longest. A group of one level is a block of the next. */
  private readonly levels: HistoryLevel[] = [];
  /** A ring of the latest `kept` vectors. */
  private readonly recent: Float64Array;
  private readonly kept: number;

  /** `weights` needs one entry more than the last step whose history is asked for, and is not copied. */
  constructor(
    weights: ArrayLike<number>,
    readonly size = 1,
  ) {
    checkPositiveCount(size, 'The number of components');
    const steps = weights.length;
    checkPositiveCount(steps, 'The number of weights');
    const layout = layoutOf(steps, size);
    checkLimit(bytesOf(layout, steps, size), LIMITS.bytes, 'bytes of history', 'Take fewer steps or fewer unknowns.');
    this.weights = asFloats(weights);
    this.head = layout.head;
    this.kept = layout.kept;
    if (layout.productSpan) this.levels.push(new ProductLevel(this.weights, size, this.head, layout.productSpan));
    for (const block of layout.blocks) this.levels.push(new FourierLevel(this.weights, size, block));
    this.recent = new Float64Array(Math.min(this.kept, steps) * size);
  }

  /** The bytes that a convolution takes by the last of so many steps, for vectors of this size. */
  static bytesFor(steps: number, size = 1): number {
    return bytesOf(layoutOf(steps, size), steps, size);
  }

  /** The number of vectors pushed so far, which is the n of the next history sum. */
  get count(): number {
    return this.pushed;
  }

  /** Appends a copy of v_n. */
  push(values: ArrayLike<number>): void {
    const { size, recent, levels } = this;
    checkLength(values, size, 'The vector');
    if (this.pushed >= this.weights.length) throw this.exhausted();
    const start = (this.pushed % this.kept) * size;
    if (size > 32) recent.set(values, start);
    else for (let i = 0; i < size; i++) recent[start + i] = values[i];
    const n = ++this.pushed;
    if (n === this.weights.length) return;
    for (let k = 0; k < levels.length && (n & (levels[k].block - 1)) === 0; k++) {
      const count = (k + 1 < levels.length ? n % levels[k + 1].block : n) / levels[k].block;
      if (count === 0) levels[k].pending.fill(0);
      else levels[k].advance(count, recent, start + size);
    }
  }

  /** Writes h_n into `out`, where n vectors have been pushed. */
  history(out: Float64Array): void {
    const { size, recent, levels, weights, pushed: n } = this;
    checkLength(out, size, 'The array for the history sum');
    if (n >= weights.length) throw this.exhausted();
    const near = n & (this.head - 1);
    const start = ((n - near) % this.kept) * size;
    if (size < WIDE) {
      for (let i = 0; i < size; i++) {
        let sum = 0;
        for (let lag = near, at = start + i; lag > 0; lag--, at += size) sum += weights[lag] * recent[at];
        out[i] = sum;
      }
    } else {
      out.fill(0);
      let lag = near;
      let at = start;
      for (; lag >= 4; lag -= 4, at += 4 * size) {
        const [w0, w1, w2, w3] = [weights[lag], weights[lag - 1], weights[lag - 2], weights[lag - 3]];
        for (let i = 0, p = at; i < size; i++, p++) {
          out[i] += w0 * recent[p] + w1 * recent[p + size] + w2 * recent[p + 2 * size] + w3 * recent[p + 3 * size];
        }
      }
      for (; lag > 0; lag--, at += size)
        for (let i = 0, weight = weights[lag]; i < size; i++) out[i] += weight * recent[at + i];
    }
    for (let k = 0; k < levels.length; k++) {
      const { block, pending } = levels[k];
      for (let i = 0, at = (n & (block - 1)) * size; i < size; i++) out[i] += pending[at + i];
    }
  }

  private exhausted(): InputError {
    return new InputError(
      `The ${this.weights.length} weights do not reach step ${this.pushed}. Give one more weight than steps.`,
    );
  }
}
