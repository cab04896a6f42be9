import { spend } from '@fracsolve/core/internal';
import { multiplyInto } from '@fracsolve/linalg';
import { addSpectralProduct, fourierPlan, spectrumOf, type FourierPlan } from './fourier.js';

/** One scale of a running convolution. It cuts the steps into blocks, and sums over earlier blocks of the same group. */
export interface HistoryLevel {
  /** The steps in a block, a power of two. */
  readonly block: number;
  /** What the earlier blocks of the group add to each step of the current block, a row for each step. */
  readonly pending: Float64Array;
  /** Refills `pending` when `count` blocks of the group are complete. Their last row ends at `end` in `recent`. */
  advance(count: number, recent: Float64Array, end: number): void;
}

/** The components in one matrix product, which bounds the scratch memory. */
const COMPONENTS_AT_ONCE = 256;

/** The sum over earlier blocks as a matrix product. For long vectors and a few thousand steps, this beats the FFT. */
export class ProductLevel implements HistoryLevel {
  readonly pending: Float64Array;
  /** Entry (r, c) is the weight at the lag span + r − c. */
  private readonly matrix: Float64Array;

  /** A group has up to `span` steps, all of which `recent` must hold. */
  constructor(
    weights: Float64Array,
    private readonly size: number,
    readonly block: number,
    private readonly span: number,
  ) {
    this.pending = new Float64Array(block * size);
    this.matrix = new Float64Array(block * span);
    for (let r = 0; r < block; r++) {
      for (let c = Math.max(0, span + r - weights.length + 1); c < span; c++)
        this.matrix[r * span + c] = weights[span + r - c];
    }
  }

  advance(count: number, recent: Float64Array, end: number): void {
    const { size, block, span } = this;
    const steps = count * block;
    for (let first = 0; first < size; first += COMPONENTS_AT_ONCE) {
      multiplyInto(this.pending, this.matrix, recent, block, steps, Math.min(COMPONENTS_AT_ONCE, size - first), {
        offsetA: span - steps,
        strideA: span,
        offsetB: end - steps * size + first,
        strideB: size,
        offsetOut: first,
        strideOut: size,
      });
    }
  }
}

/**
 * The sum over earlier blocks in the frequency domain: each block is transformed once, and each sum transformed back
 * once. Components are transformed apart, so that a large one does not round away a small one.
 */
export class FourierLevel implements HistoryLevel {
  readonly pending: Float64Array;
  private readonly plan: FourierPlan;
  /** Entry d is the spectrum of the weights that join blocks d + 1 apart. */
  private readonly kernels: Float64Array[] = [];
  /** For each block of the group, the spectra of its components. */
  private readonly spectra: Float64Array[] = [];
  private readonly signal: Float64Array;
  private readonly spectrum: Float64Array;

  constructor(
    private readonly weights: Float64Array,
    private readonly size: number,
    readonly block: number,
  ) {
    this.pending = new Float64Array(block * size);
    this.plan = fourierPlan(2 * block);
    this.signal = new Float64Array(block);
    this.spectrum = new Float64Array(this.plan.spectrumLength);
  }

  advance(count: number, recent: Float64Array, end: number): void {
    const { size, block, plan, kernels, spectra, signal, spectrum, pending } = this;
    kernels[count - 1] ??= this.kernel(count * block);
    const newest = (spectra[count - 1] ??= new Float64Array(size * spectrum.length));
    for (let component = 0; component < size; component++) {
      const offset = component * spectrum.length;
      spend(2 * count * spectrum.length);
      for (let k = 0, at = end - block * size + component; k < block; k++, at += size) signal[k] = recent[at];
      plan.forward(spectrum, signal);
      newest.set(spectrum, offset);
      spectrum.fill(0);
      for (let j = 0; j < count; j++) addSpectralProduct(spectrum, kernels[count - 1 - j], spectra[j], offset);
      plan.inverse(spectrum, signal);
      for (let k = 0; k < block; k++) pending[k * size + component] = signal[k];
    }
  }

  /** The weights within one block of `lag`, wrapped around so that `lag` comes first. */
  private kernel(lag: number): Float64Array {
    const { weights, block } = this;
    const wrapped = new Float64Array(2 * block);
    wrapped.set(weights.subarray(lag, lag + block));
    wrapped.set(weights.subarray(lag - block + 1, lag), block + 1);
    return spectrumOf(this.plan, wrapped);
  }
}
