import { spend } from '@fracsolve/core/internal';
import FFT from 'fft.js';

/**
 * A discrete Fourier transform whose length is a power of two. Signals shorter than that are padded with zeros on the
 * way in and cut off on the way out. A spectrum holds [re, im] pairs.
 */
export interface FourierPlan {
  readonly length: number;
  /** The length of an array that holds a spectrum. A real signal keeps only the frequencies up to half the length. */
  readonly spectrumLength: number;
  forward(spectrum: Float64Array, re: Float64Array, im?: Float64Array): void;
  /** Leaves the spectrum as it is. */
  inverse(spectrum: Float64Array, re: Float64Array, im?: Float64Array): void;
}

/** Longer plans are kept only while something uses them. */
const LONGEST_KEPT = 2 ** 16;
const plans = /* @__PURE__ */ new Map<string, { deref(): FourierPlan | undefined }>();

/** A transform is counted before it starts, since its scratch arrays serve all who share the plan. */
const WORK_PER_POINT = 30;

class ComplexPlan implements FourierPlan {
  readonly spectrumLength: number;
  private readonly fft: FFT;
  private readonly packed: Float64Array;
  private readonly result: Float64Array;

  constructor(readonly length: number) {
    this.spectrumLength = 2 * length;
    this.fft = new FFT(length);
    this.packed = new Float64Array(2 * length);
    this.result = new Float64Array(2 * length);
  }

  forward(spectrum: Float64Array, re: Float64Array, im?: Float64Array): void {
    spend(WORK_PER_POINT * this.length);
    const { packed } = this;
    packed.fill(0);
    for (let k = 0; k < re.length; k++) packed[2 * k] = re[k];
    if (im) for (let k = 0; k < im.length; k++) packed[2 * k + 1] = im[k];
    this.fft.transform(spectrum, packed);
  }

  inverse(spectrum: Float64Array, re: Float64Array, im?: Float64Array): void {
    spend(WORK_PER_POINT * this.length);
    const { length, result } = this;
    const scale = 1 / length;
    // The forward transform of a spectrum is its signal, backwards.
    this.fft.transform(result, spectrum);
    for (let k = 0; k < re.length; k++) re[k] = scale * result[2 * (-k & (length - 1))];
    if (im) for (let k = 0; k < im.length; k++) im[k] = scale * result[2 * (-k & (length - 1)) + 1];
  }
}

/** Reads a real signal as a complex one of half the length, and separates its even and odd samples in the spectrum. */
class RealPlan implements FourierPlan {
  readonly spectrumLength: number;
  private readonly fft: FFT;
  private readonly packed: Float64Array;
  private readonly result: Float64Array;
  /** cos(2πk / length) for the first quarter of the circle. Read backwards, they are the sines. */
  private readonly cosines: Float64Array;

  constructor(readonly length: number) {
    this.spectrumLength = length + 2;
    this.fft = new FFT(length / 2);
    this.packed = new Float64Array(length + 2);
    this.result = new Float64Array(length + 2);
    this.cosines = new Float64Array(length / 4 + 1);
    for (let k = 0; k < length / 4; k++) this.cosines[k] = Math.sin((2 * Math.PI * (length / 4 - k)) / length);
  }

  forward(spectrum: Float64Array, re: Float64Array): void {
    spend(WORK_PER_POINT * this.length);
    const { length, packed, result } = this;
    packed.set(re);
    packed.fill(0, re.length);
    this.fft.transform(result, packed);
    result[length] = result[0];
    result[length + 1] = result[1];
    this.untangle(result, spectrum, 1, 0.5);
  }

  inverse(spectrum: Float64Array, re: Float64Array): void {
    spend(WORK_PER_POINT * this.length);
    const { length, packed, result } = this;
    this.untangle(spectrum, packed, -1, 1 / length);
    this.fft.transform(result, packed);
    for (let k = 0; k < re.length; k++) re[k] = result[((-(k >> 1) << 1) & (length - 1)) + (k & 1)];
  }

  /** to_k = scale · (S_k − sign · i w^(sign · k) D_k), where S and D are from_k ± conj(from_(n/2 − k)) and w = e^(−2πi/n). */
  private untangle(from: Float64Array, to: Float64Array, sign: number, scale: number): void {
    const { length, cosines } = this;
    const quarter = length >> 2;
    for (let k = 0; k <= quarter; k++) {
      const low = 2 * k;
      const high = length - low;
      const sumRe = from[low] + from[high];
      const sumIm = from[low + 1] - from[high + 1];
      const differenceRe = from[low] - from[high];
      const differenceIm = from[low + 1] + from[high + 1];
      const cos = sign * cosines[k];
      const sin = cosines[quarter - k];
      const turnedRe = cos * differenceIm - sin * differenceRe;
      const turnedIm = -cos * differenceRe - sin * differenceIm;
      to[low] = scale * (sumRe + turnedRe);
      to[low + 1] = scale * (sumIm + turnedIm);
      to[high] = scale * (sumRe - turnedRe);
      to[high + 1] = scale * (turnedIm - sumIm);
    }
  }
}

/** The cached plan for the shortest transform of at least `atLeast` points. */
export function fourierPlan(atLeast: number, complex = false): FourierPlan {
  let length = 8;
  while (length < atLeast) length *= 2;
  const key = `${complex} ${length}`;
  const known = plans.get(key)?.deref();
  if (known) return known;
  const plan = complex ? new ComplexPlan(length) : new RealPlan(length);
  plans.set(key, length > LONGEST_KEPT ? new WeakRef(plan) : { deref: () => plan });
  return plan;
}

export function spectrumOf(plan: FourierPlan, re: Float64Array, im?: Float64Array): Float64Array {
  const spectrum = new Float64Array(plan.spectrumLength);
  plan.forward(spectrum, re, im);
  return spectrum;
}

/** out = a · b, frequency by frequency. `out` may be one of the factors. */
export function multiplySpectra(out: Float64Array, a: Float64Array, b: Float64Array): void {
  for (let k = 0; k < out.length; k += 2) {
    const re = a[k] * b[k] - a[k + 1] * b[k + 1];
    out[k + 1] = a[k] * b[k + 1] + a[k + 1] * b[k];
    out[k] = re;
  }
}

/** out += a · b, frequency by frequency, where b starts at `offset`. */
export function addSpectralProduct(out: Float64Array, a: Float64Array, b: Float64Array, offset = 0): void {
  for (let k = 0, at = offset; k < out.length; k += 2, at += 2) {
    const aRe = a[k];
    const aIm = a[k + 1];
    const bRe = b[at];
    const bIm = b[at + 1];
    out[k] += aRe * bRe - aIm * bIm;
    out[k + 1] += aRe * bIm + aIm * bRe;
  }
}
