import type { RowKernels } from './row-kernels.js';

/** The inner loops of all dense work. They act on one array, the heap, and name vectors and matrices by their offsets. */
export interface Kernels extends RowKernels {
  readonly heap: Float64Array;
  /**
   * out = scale · A B, or out += scale · A B. Entry (i, k) of A is at a + i · aRowStep + k · aColumnStep, and one of
   * the two steps is 1. The same holds for B.
   */
  multiply(
    rows: number,
    inner: number,
    columns: number,
    scale: number,
    a: number,
    aRowStep: number,
    aColumnStep: number,
    b: number,
    bRowStep: number,
    bColumnStep: number,
    out: number,
    outRowStep: number,
    accumulate: boolean,
  ): void;
  /** y += factor · x */
  addScaled(count: number, factor: number, x: number, y: number): void;
  dot(count: number, x: number, y: number): number;
  /** (x, y) = (cos · x + sin · y, cos · y − sin · x) */
  rotate(count: number, x: number, y: number, cos: number, sin: number): void;
  /** As their namesakes in vectors.ts, which are their plain twins. Only the SIMD kernels have them. */
  largestWeighted?(rows: number, length: number, values: number, weights: number): number;
  scaleRows?(rows: number, length: number, stride: number, values: number, factors: number): void;
  /** Solves on many lines with the factors of one semiseparable matrix. Only the SIMD kernels have it. */
  solveLines?(
    count: number,
    length: number,
    stride: number,
    spacing: number,
    lowerRank: number,
    upperRank: number,
    scale: number,
    work: number,
    factors: number,
    values: number,
  ): void;
  /** Factors two semiseparable matrices side by side. Only the SIMD kernels have it, and its solve. */
  factorPair?(
    length: number,
    lowerRank: number,
    upperRank: number,
    ratios: number,
    work: number,
    factors: number,
  ): void;
  solvePair?(
    length: number,
    lowerRank: number,
    upperRank: number,
    ratios: number,
    work: number,
    factors: number,
    scale: number,
    stride: number,
    first: number,
    second: number,
  ): void;
}
