import type { Factorization, ScaledOperator } from '@fracsolve/core';
import { spend } from '@fracsolve/core/internal';
import { checkPivot, checkRightSide, rowWeight } from '../checks.js';
import { invertAt, magnitudeAt } from '../complex.js';
import { swapRuns } from '../dense/blocks.js';
import { addToBand, type BandShape } from './band-shape.js';
import { isComplexSum } from './sum.js';

/** The work of so many columns is counted at once, since one of a narrow band takes hardly more than the count. */
const COUNTED_COLUMNS = 16;

/** LU with scaled partial pivoting of a real or complex band, in O(size · lower · (lower + upper)) operations. */
export class BandLu implements Factorization {
  /** Entry (i, j) is at i · step + lower + j. A row has room for the `lower` diagonals that pivoting may add above. */
  private readonly band: Float64Array;
  private readonly step: number;
  /** The distance to the imaginary parts, or 0 in a real band. */
  private readonly plane: number;
  private readonly pivots: Int32Array;
  /** The number of diagonals of U above the main one. */
  private filled = 0;
  private reordered?: Float64Array;

  constructor(
    private readonly shape: BandShape,
    terms: readonly ScaledOperator[],
  ) {
    const { size, lower, upper } = shape;
    this.step = 2 * lower + upper;
    this.plane = isComplexSum(terms) ? size * (this.step + 1) : 0;
    this.band = new Float64Array(size * (this.step + 1) + this.plane);
    for (const { operator, re, im = 0 } of terms) {
      addToBand(this.band, 0, shape, operator, re);
      if (im !== 0) addToBand(this.band, this.plane, shape, operator, im);
    }
    this.pivots = new Int32Array(size);
    this.decompose();
  }

  private decompose(): void {
    const { band, step, plane, pivots } = this;
    const { size, lower, upper } = this.shape;
    // For each row: its weight, and the largest weighted multiple of another row that has been taken from it.
    const rows = new Float64Array(2 * size);
    for (let i = 0; i < size; i++) {
      let largest = 0;
      for (let d = 0; d <= lower + upper; d++) {
        const magnitude = magnitudeAt(band, i * (step + 1) + d, plane);
        if (magnitude > largest || Number.isNaN(magnitude)) largest = magnitude;
      }
      rows[2 * i] = rowWeight(largest);
    }
    for (let k = 0, lastColumn = 0; k < size; k++) {
      const lastRow = Math.min(k + lower, size - 1);
      const diagonal = k * step + lower + k;
      let pivot = k;
      let best = 0;
      for (let i = k; i <= lastRow; i++) {
        const merit = magnitudeAt(band, i * step + lower + k, plane) * rows[2 * i];
        if (!(merit <= best)) {
          best = merit;
          pivot = i;
        }
      }
      pivots[k] = pivot;
      lastColumn = Math.max(lastColumn, Math.min(pivot + upper, size - 1));
      const count = lastColumn - k;
      this.filled = Math.max(this.filled, count);
      if (pivot !== k) {
        swapRuns(rows, 2, 2 * k, 2 * pivot);
        swapRuns(band, count + 1, diagonal, pivot * step + lower + k);
        if (plane) swapRuns(band, count + 1, plane + diagonal, plane + pivot * step + lower + k);
      }
      let above = 0;
      for (let i = Math.max(0, k - this.filled); i < k; i++) {
        const merit = magnitudeAt(band, i * step + lower + k, plane) * rows[2 * i];
        if (merit > above) above = merit;
      }
      if (k % COUNTED_COLUMNS === 0) spend(COUNTED_COLUMNS * (lower + 1) * (count + 1));
      checkPivot(best, above * rows[2 * k + 1], size);
      invertAt(band, diagonal, plane);

      for (let i = k + 1; i <= lastRow; i++) {
        const at = i * step + lower + k;
        const merit = magnitudeAt(band, at, plane) * rows[2 * i];
        if (merit === 0) continue;
        if (merit > best * rows[2 * i + 1]) rows[2 * i + 1] = merit / best;
        this.eliminate(at, diagonal, count);
      }
    }
  }

  /** Turns the entry `at` into its multiplier, and takes that multiple of the pivot's row from the next `count` entries. */
  private eliminate(at: number, diagonal: number, count: number): void {
    const { band, plane } = this;
    if (plane === 0) {
      const factor = (band[at] *= band[diagonal]);
      for (let j = 1; j <= count; j++) band[at + j] -= factor * band[diagonal + j];
      return;
    }
    const x = band[at] * band[diagonal] - band[at + plane] * band[diagonal + plane];
    const y = band[at] * band[diagonal + plane] + band[at + plane] * band[diagonal];
    band[at] = x;
    band[at + plane] = y;
    for (let j = 1; j <= count; j++) {
      const p = band[diagonal + j];
      const q = band[diagonal + plane + j];
      band[at + j] -= x * p - y * q;
      band[at + plane + j] -= x * q + y * p;
    }
  }

  solve(re: Float64Array, im?: Float64Array): void {
    const { size, places } = this.shape;
    checkRightSide(size, this.plane !== 0, re, im);
    spend(this.band.length);
    if (places) this.reorder(places, re, im, true);
    if (im && this.plane) this.substituteComplex(re, im);
    else {
      this.substituteReal(re);
      if (im) this.substituteReal(im);
    }
    if (places) this.reorder(places, re, im, false);
  }

  private reorder(places: Int32Array, re: Float64Array, im: Float64Array | undefined, inward: boolean): void {
    const { size } = this.shape;
    const held = (this.reordered ??= new Float64Array(size));
    held.set(re);
    if (inward) for (let i = 0; i < size; i++) re[places[i]] = held[i];
    else for (let i = 0; i < size; i++) re[i] = held[places[i]];
    if (im) this.reorder(places, im, undefined, inward);
  }

  private substituteReal(x: Float64Array): void {
    const { band, step, pivots, filled } = this;
    const { size, lower } = this.shape;
    for (let k = 0; k < size; k++) {
      const pivot = pivots[k];
      const value = x[pivot];
      if (pivot !== k) {
        x[pivot] = x[k];
        x[k] = value;
      }
      const last = Math.min(k + lower, size - 1);
      for (let i = k + 1; i <= last; i++) x[i] -= band[i * step + lower + k] * value;
    }
    for (let i = size - 1; i >= 0; i--) {
      const row = i * step + lower;
      let sum = x[i];
      for (let j = Math.min(i + filled, size - 1); j > i; j--) sum -= band[row + j] * x[j];
      x[i] = sum * band[row + i];
    }
  }

  private substituteComplex(re: Float64Array, im: Float64Array): void {
    const { band, step, plane, pivots, filled } = this;
    const { size, lower } = this.shape;
    for (let k = 0; k < size; k++) {
      const pivot = pivots[k];
      const x = re[pivot];
      const y = im[pivot];
      if (pivot !== k) {
        re[pivot] = re[k];
        im[pivot] = im[k];
        re[k] = x;
        im[k] = y;
      }
      const last = Math.min(k + lower, size - 1);
      for (let i = k + 1; i <= last; i++) {
        const p = band[i * step + lower + k];
        const q = band[i * step + lower + k + plane];
        re[i] -= p * x - q * y;
        im[i] -= p * y + q * x;
      }
    }
    for (let i = size - 1; i >= 0; i--) {
      const row = i * step + lower;
      let x = re[i];
      let y = im[i];
      for (let j = Math.min(i + filled, size - 1); j > i; j--) {
        const p = band[row + j];
        const q = band[row + j + plane];
        x -= p * re[j] - q * im[j];
        y -= p * im[j] + q * re[j];
      }
      re[i] = x * band[row + i] - y * band[row + i + plane];
      im[i] = x * band[row + i + plane] + y * band[row + i];
    }
  }
}
