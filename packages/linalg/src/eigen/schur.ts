import { SolveError } from '@fracsolve/core';
import { largestMagnitude, spend } from '@fracsolve/core/internal';
import { checkCount, checkLength, notFiniteMatrixError } from '../checks.js';
import { reciprocal, times, type ComplexPair } from '../complex.js';
import { identityMatrix, type ComplexArray } from '../dense/dense-factorization.js';
import { adjoint } from '../dense/complex-matrix.js';

/** A = Q T Qᴴ, with both matrices row by row. */
export interface SchurForm {
  /** Q */
  readonly unitary: Required<ComplexArray>;
  /** T, which is upper triangular and has the eigenvalues on its diagonal. */
  readonly triangle: Required<ComplexArray>;
}

const MAX_SWEEPS = 100;

/** (x, y) = (cos · x + sin · y, cos · y − conj(sin) · x) for `count` pairs of entries, `step` apart. */
function rotate(
  { re, im }: Required<ComplexArray>,
  count: number,
  x: number,
  y: number,
  step: number,
  cos: number,
  sinRe: number,
  sinIm: number,
): void {
  for (let k = 0; k < count; k++, x += step, y += step) {
    const xRe = re[x];
    const xIm = im[x];
    const yRe = re[y];
    const yIm = im[y];
    re[x] = cos * xRe + sinRe * yRe - sinIm * yIm;
    im[x] = cos * xIm + sinRe * yIm + sinIm * yRe;
    re[y] = cos * yRe - sinRe * xRe - sinIm * xIm;
    im[y] = cos * yIm - sinRe * xIm + sinIm * xRe;
  }
}

function squareRoot([re, im]: ComplexPair): ComplexPair {
  const large = Math.sqrt((Math.hypot(re, im) + Math.abs(re)) / 2);
  if (large === 0) return [0, 0];
  return re >= 0 ? [large, im / (2 * large)] : [im / (2 * large), large];
}

/** A matrix on its way to triangular form, with the product Qᴴ of the rotations so far. */
class Reduction {
  readonly rotations: Required<ComplexArray>;

  constructor(
    private readonly size: number,
    private readonly matrix: Required<ComplexArray>,
  ) {
    this.rotations = { re: identityMatrix(size), im: new Float64Array(size * size) };
  }

  private entry(i: number, j: number): ComplexPair {
    return [this.matrix.re[i * this.size + j], this.matrix.im[i * this.size + j]];
  }

  private modulus(i: number, j: number): number {
    return Math.abs(this.matrix.re[i * this.size + j]) + Math.abs(this.matrix.im[i * this.size + j]);
  }

  private clear(i: number, j: number): void {
    this.matrix.re[i * this.size + j] = this.matrix.im[i * this.size + j] = 0;
  }

  /** The similarity in i and i + 1 that turns the vector (a, b) into (r, 0). Outside the ranges given, it meets zeros. */
  private turn(i: number, a: ComplexPair, b: ComplexPair, firstColumn: number, rows: number): void {
    const { size, matrix } = this;
    const modulus = Math.hypot(a[0], a[1]);
    const length = Math.hypot(modulus, b[0], b[1]);
    if (length < 1e-290) return;
    spend(24 * size);
    const cos = modulus / length;
    const phase: ComplexPair = modulus < 1e-306 ? [1, 0] : [a[0] / modulus, a[1] / modulus];
    const [sinRe, sinIm] = times(phase, [b[0] / length, -b[1] / length]);
    rotate(matrix, size - firstColumn, i * size + firstColumn, (i + 1) * size + firstColumn, 1, cos, sinRe, sinIm);
    rotate(matrix, rows, i, i + 1, size, cos, sinRe, -sinIm);
    rotate(this.rotations, size, i * size, (i + 1) * size, 1, cos, sinRe, sinIm);
  }

  toHessenberg(): void {
    const { size } = this;
    for (let j = 0; j < size - 2; j++) {
      for (let i = size - 2; i > j; i--) {
        if (this.modulus(i + 1, j) === 0) continue;
        this.turn(i, this.entry(i, j), this.entry(i + 1, j), j, size);
        this.clear(i + 1, j);
      }
    }
  }

  /** The eigenvalue of the 2 × 2 block that ends at `last`, and lies closer to its last entry. */
  private wilkinsonShift(last: number): ComplexPair {
    const [a, d] = [this.entry(last - 1, last - 1), this.entry(last, last)];
    const half: ComplexPair = [(a[0] - d[0]) / 2, (a[1] - d[1]) / 2];
    const coupling = times(this.entry(last - 1, last), this.entry(last, last - 1));
    const square = times(half, half);
    const root = squareRoot([square[0] + coupling[0], square[1] + coupling[1]]);
    const sign = half[0] * root[0] + half[1] * root[1] < 0 ? -1 : 1;
    const change = times(coupling, reciprocal(half[0] + sign * root[0], half[1] + sign * root[1]));
    return Number.isFinite(change[0] + change[1]) ? [d[0] - change[0], d[1] - change[1]] : d;
  }

  toTriangle(): void {
    const negligible = (i: number, floor: number): boolean =>
      this.modulus(i, i - 1) <= Number.EPSILON * Math.max(floor, this.modulus(i, i) + this.modulus(i - 1, i - 1));
    for (let last = this.size - 1, sweeps = 0; last > 0;) {
      // Where the neighbours vanish, as for a nilpotent matrix, the test becomes relative to the whole matrix.
      const floor = sweeps < 20 ? 1e-100 : 1;
      let first = last;
      while (first > 0 && !negligible(first, floor)) first--;
      if (first > 0) this.clear(first, first - 1);
      if (first === last) {
        last--;
        sweeps = 0;
        continue;
      }
      if (++sweeps > MAX_SWEEPS)
        throw new SolveError('no-convergence', 'The Schur form did not converge. Rescale the matrix.');
      const shift = this.wilkinsonShift(last);
      // A cyclic matrix is a fixed point of the usual shift, so now and then it is pushed off.
      const push = sweeps % 10 === 0 ? this.modulus(last, last - 1) : 0;
      const [re, im] = this.entry(first, first);
      const start: ComplexPair = [re - shift[0] - 0.75 * push, im - shift[1] - 0.4 * push];
      this.turn(first, start, this.entry(first + 1, first), first, Math.min(first + 2, last) + 1);
      for (let i = first + 1; i < last; i++) {
        this.turn(i, this.entry(i, i - 1), this.entry(i + 1, i - 1), i - 1, Math.min(i + 2, last) + 1);
        this.clear(i + 1, i - 1);
      }
    }
  }
}

/**
 * The complex Schur form of the matrix re + i·im, by the implicit QR iteration of Francis (1961) with single shifts.
 * It exists, and is found stably, for defective matrices too. The arrays are not changed.
 */
export function complexSchur(
  size: number,
  re: Float64Array,
  im: Float64Array = new Float64Array(re.length),
): SchurForm {
  checkCount(size, 'The size of a matrix');
  checkLength(re, size * size, 'The matrix');
  checkLength(im, size * size, 'The imaginary part of the matrix');
  const largest = Math.max(largestMagnitude(re), largestMagnitude(im));
  if (!Number.isFinite(largest)) throw notFiniteMatrixError();
  const scale = largest === 0 ? 1 : 2 ** Math.floor(Math.log2(largest));
  const matrix = { re: re.map((value) => value / scale), im: im.map((value) => value / scale) };
  const reduction = new Reduction(size, matrix);
  reduction.toHessenberg();
  reduction.toTriangle();
  return {
    unitary: adjoint(size, reduction.rotations),
    triangle: { re: matrix.re.map((value) => value * scale), im: matrix.im.map((value) => value * scale) },
  };
}
