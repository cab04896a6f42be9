import { spend } from '@fracsolve/core/internal';
import { checkPivot, checkRightSide, rowWeight } from '../checks.js';
import { invertAt, magnitudeAt } from '../complex.js';
import { borrowKernels } from '../kernels/backend.js';
import type { Kernels } from '../kernels/kernels.js';
import {
  LEAF_WIDTH,
  solveLower,
  solveUpper,
  splitPoint,
  subBlock,
  subtractProduct,
  swapRuns,
  type Block,
} from './blocks.js';
import { DenseFactorization } from './dense-factorization.js';
import { checkDoubtfulPivot, DOUBTFUL } from './pivot-error.js';

/** A matrix at the start of the heap, while it is factored. */
interface Elimination {
  readonly kernels: Kernels;
  readonly size: number;
  readonly matrix: Block;
  readonly weights: Float64Array;
  readonly pivots: Int32Array;
  /** The pivot that is the smallest share of the terms that cancelled in it. */
  readonly weakest: { index: number; share: number };
}

/** Moves the best pivot of column k to the diagonal, and replaces it by its reciprocal. */
function takePivot(
  { kernels: { heap }, size, matrix: { plane }, weights, pivots, weakest }: Elimination,
  k: number,
): void {
  let pivot = k;
  for (let i = k, best = 0; i < size; i++) {
    const merit = magnitudeAt(heap, i * size + k, plane) * weights[i];
    if (merit > best) {
      best = merit;
      pivot = i;
    }
  }
  pivots[k] = pivot;
  if (pivot !== k) {
    weights[pivot] = weights[k];
    swapRuns(heap, size, k * size, pivot * size);
    if (plane) swapRuns(heap, size, plane + k * size, plane + pivot * size);
  }
  let cancelled = 0;
  for (let j = 0; j < k; j++)
    cancelled += magnitudeAt(heap, k * size + j, plane) * magnitudeAt(heap, j * size + k, plane);
  const diagonal = k * size + k;
  const magnitude = magnitudeAt(heap, diagonal, plane);
  checkPivot(magnitude, cancelled, size);
  if (magnitude < weakest.share * cancelled) Object.assign(weakest, { index: k, share: magnitude / cancelled });
  invertAt(heap, diagonal, plane);
}

/** Eliminates column k below the diagonal, from the next `width` columns only. */
function eliminateColumn({ kernels: { heap }, size, matrix: { plane } }: Elimination, k: number, width: number): void {
  const diagonal = k * size + k;
  const re = heap[diagonal];
  const im = heap[diagonal + plane];
  for (let at = diagonal + size; at < size * size; at += size) {
    if (plane === 0) {
      const factor = (heap[at] *= re);
      for (let j = 1; j <= width; j++) heap[at + j] -= factor * heap[diagonal + j];
      continue;
    }
    const x = heap[at] * re - heap[at + plane] * im;
    const y = heap[at] * im + heap[at + plane] * re;
    heap[at] = x;
    heap[at + plane] = y;
    for (let j = 1; j <= width; j++) {
      heap[at + j] -= x * heap[diagonal + j] - y * heap[diagonal + plane + j];
      heap[at + plane + j] -= x * heap[diagonal + plane + j] + y * heap[diagonal + j];
    }
  }
}

/** Recursive LU of a range of columns (Toledo, 1997), in which nearly all the work is matrix products. */
function factorColumns(state: Elimination, first: number, width: number): void {
  if (width <= LEAF_WIDTH) {
    for (let k = first; k < first + width; k++) {
      takePivot(state, k);
      eliminateColumn(state, k, first + width - k - 1);
    }
    return;
  }
  const { kernels, size, matrix } = state;
  const half = splitPoint(width);
  const middle = first + half;
  const right = subBlock(matrix, first, middle);
  factorColumns(state, first, half);
  solveLower(kernels, half, width - half, subBlock(matrix, first, first), right);
  subtractProduct(
    kernels,
    size - middle,
    half,
    width - half,
    subBlock(matrix, middle, first),
    right,
    subBlock(matrix, middle, middle),
  );
  factorColumns(state, middle, width - half);
}

/** Σ a[at + j] x[j] over from ≤ j < to, in four sums that the processor can overlap. */
function rowDot(a: Float64Array, at: number, x: Float64Array, from: number, to: number): number {
  let s0 = 0,
    s1 = 0,
    s2 = 0,
    s3 = 0;
  let j = from;
  for (; j + 3 < to; j += 4) {
    s0 += a[at + j] * x[j];
    s1 += a[at + j + 1] * x[j + 1];
    s2 += a[at + j + 2] * x[j + 2];
    s3 += a[at + j + 3] * x[j + 3];
  }
  for (; j < to; j++) s0 += a[at + j] * x[j];
  return s0 + s1 + (s2 + s3);
}

/** LU with scaled partial pivoting, of a real or a complex matrix, on the dense kernels. */
export class BlockedLu extends DenseFactorization {
  readonly complex: boolean;
  /** L below the diagonal and U above it, with the reciprocal pivots between. The imaginary parts follow the real ones. */
  private readonly factors: Float64Array;
  private readonly pivots: Int32Array;

  constructor(
    readonly size: number,
    re: Float64Array,
    im?: Float64Array,
  ) {
    super();
    this.complex = im !== undefined;
    const plane = im ? size * size : 0;
    const kernels = borrowKernels(size * size + plane, size ** 3);
    const { heap } = kernels;
    heap.set(re);
    if (im) heap.set(im, plane);
    const weights = new Float64Array(size);
    for (let i = 0; i < size; i++) {
      let largest = 0;
      let total = 0;
      for (let at = i * size; at < (i + 1) * size; at++) {
        const magnitude = magnitudeAt(heap, at, plane);
        if (magnitude > largest) largest = magnitude;
        total += magnitude;
      }
      weights[i] = rowWeight(Number.isNaN(total) ? total : largest);
    }
    this.pivots = new Int32Array(size);
    const weakest = { index: -1, share: DOUBTFUL };
    factorColumns(
      { kernels, size, matrix: { at: 0, stride: size, plane }, weights, pivots: this.pivots, weakest },
      0,
      size,
    );
    if (weakest.index >= 0) checkDoubtfulPivot(heap, size, plane, weakest.index);
    this.factors = heap.slice(0, size * size + plane);
  }

  solve(re: Float64Array, im?: Float64Array): void {
    checkRightSide(this.size, this.complex, re, im);
    spend(this.factors.length);
    this.permute(1, re);
    if (im) this.permute(1, im);
    if (im && this.complex) return this.substituteComplex(re, im);
    this.substituteReal(re);
    if (im) this.substituteReal(im);
  }

  solveMany(columns: number, re: Float64Array, im?: Float64Array): void {
    const { size, factors } = this;
    checkRightSide(size * columns, this.complex, re, im);
    if (im && !this.complex) {
      this.solveMany(columns, re);
      return this.solveMany(columns, im);
    }
    const kernels = borrowKernels(factors.length + (im ? 2 : 1) * re.length, factors.length * columns);
    const { heap } = kernels;
    const matrix = { at: 0, stride: size, plane: im ? size * size : 0 };
    const sides = { at: factors.length, stride: columns, plane: im ? re.length : 0 };
    const parts = im ? [re, im] : [re];
    heap.set(factors);
    parts.forEach((part, k) => {
      this.permute(columns, part);
      heap.set(part, sides.at + k * re.length);
    });
    solveLower(kernels, size, columns, matrix, sides);
    solveUpper(kernels, size, columns, matrix, sides);
    parts.forEach((part, k) => part.set(heap.subarray(sides.at + k * re.length, sides.at + (k + 1) * re.length)));
  }

  private permute(columns: number, values: Float64Array): void {
    const { size, pivots } = this;
    for (let i = 0; i < size; i++) if (pivots[i] !== i) swapRuns(values, columns, i * columns, pivots[i] * columns);
  }

  private substituteReal(x: Float64Array): void {
    const { size, factors } = this;
    for (let i = 1; i < size; i++) x[i] -= rowDot(factors, i * size, x, 0, i);
    for (let i = size - 1; i >= 0; i--)
      x[i] = (x[i] - rowDot(factors, i * size, x, i + 1, size)) * factors[i * size + i];
  }

  private substituteComplex(re: Float64Array, im: Float64Array): void {
    const { size, factors } = this;
    for (let i = 1; i < size; i++) this.subtractRow(re, im, i, 0, i);
    for (let i = size - 1; i >= 0; i--) {
      this.subtractRow(re, im, i, i + 1, size);
      const x = factors[i * size + i];
      const y = factors[(size + i) * size + i];
      const held = re[i];
      re[i] = held * x - im[i] * y;
      im[i] = held * y + im[i] * x;
    }
  }

  private subtractRow(re: Float64Array, im: Float64Array, i: number, from: number, to: number): void {
    const { size, factors } = this;
    let x = 0;
    let y = 0;
    for (let j = from, row = i * size, rowIm = (size + i) * size; j < to; j++) {
      const p = factors[row + j];
      const q = factors[rowIm + j];
      x += p * re[j] - q * im[j];
      y += p * im[j] + q * re[j];
    }
    re[i] -= x;
    im[i] -= y;
  }
}
