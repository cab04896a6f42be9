import type { Factorization, ScaledOperator } from '@fracsolve/core';
import { rowWeight } from '../checks.js';
import { reciprocal } from '../complex.js';
import { findColumn } from '../sparse/row-pattern.js';
import { forEachEntry } from '../structured/entries.js';

/** Compressed rows with rising columns. Every row has a diagonal entry. */
interface CompressedRows {
  readonly starts: Int32Array;
  readonly diagonals: Int32Array;
  readonly columns: Int32Array;
  readonly re: Float64Array;
  readonly im: Float64Array;
}

function compress(size: number, terms: readonly ScaledOperator[]): CompressedRows {
  const patterns = Array.from({ length: size }, (_, i) => [i]);
  for (const { operator } of terms) forEachEntry(operator, (i, j) => patterns[i].push(j));
  const rows = patterns.map((pattern) => pattern.sort((a, b) => a - b).filter((j, k) => j !== pattern[k - 1]));
  const starts = new Int32Array(size + 1);
  rows.forEach((row, i) => (starts[i + 1] = starts[i] + row.length));
  const columns = Int32Array.from(rows.flat());
  const matrix = { re: new Float64Array(columns.length), im: new Float64Array(columns.length) };
  for (const { operator, re, im = 0 } of terms) {
    forEachEntry(operator, (i, j, value) => {
      const at = findColumn(columns, starts[i], starts[i + 1], j);
      matrix.re[at] += re * value;
      matrix.im[at] += im * value;
    });
  }
  return { starts, diagonals: Int32Array.from(rows, (row, i) => starts[i] + row.indexOf(i)), columns, ...matrix };
}

/** A preconditioner for a sparse sum: LU that keeps to the pattern of the matrix (Meijerink and van der Vorst, 1977). */
export function incompleteLu(size: number, terms: readonly ScaledOperator[]): Factorization {
  const { starts, diagonals, columns, re, im } = compress(size, terms);
  const places = new Int32Array(size).fill(-1);
  for (let i = 0; i < size; i++) {
    let largest = 0;
    for (let at = starts[i]; at < starts[i + 1]; at++) {
      places[columns[at]] = at;
      largest = Math.max(largest, Math.abs(re[at]) + Math.abs(im[at]));
    }
    for (let at = starts[i]; at < diagonals[i]; at++) {
      const pivot = diagonals[columns[at]];
      const x = re[at] * re[pivot] - im[at] * im[pivot];
      const y = re[at] * im[pivot] + im[at] * re[pivot];
      re[at] = x;
      im[at] = y;
      // The entries that two rows share are found from the shorter one, since the other may be that of a hub.
      const end = starts[columns[at] + 1];
      const [own, above] = [starts[i + 1] - at, end - pivot];
      for (let k = 1; k < Math.min(own, above); k++) {
        const from = above <= own ? pivot + k : findColumn(columns, pivot, end, columns[at + k]);
        const to = from < 0 ? -1 : places[columns[from]];
        if (to < starts[i]) continue;
        re[to] -= x * re[from] - y * im[from];
        im[to] -= x * im[from] + y * re[from];
      }
    }
    // There is no pivoting, so a vanishing pivot gives way to the scale of its row.
    const at = diagonals[i];
    const weight = rowWeight(largest);
    [re[at], im[at]] = (Math.abs(re[at]) + Math.abs(im[at])) * weight > 1e-6 ? reciprocal(re[at], im[at]) : [weight, 0];
  }

  function subtractRow(xRe: Float64Array, xIm: Float64Array | undefined, i: number, from: number, to: number): void {
    for (let at = from; at < to; at++) {
      const j = columns[at];
      xRe[i] -= re[at] * xRe[j];
      if (!xIm) continue;
      xRe[i] += im[at] * xIm[j];
      xIm[i] -= re[at] * xIm[j] + im[at] * xRe[j];
    }
  }

  return {
    solve(xRe, xIm) {
      for (let i = 0; i < size; i++) subtractRow(xRe, xIm, i, starts[i], diagonals[i]);
      for (let i = size - 1; i >= 0; i--) {
        const at = diagonals[i];
        subtractRow(xRe, xIm, i, at + 1, starts[i + 1]);
        const x = xRe[i];
        const y = xIm ? xIm[i] : 0;
        xRe[i] = x * re[at] - y * im[at];
        if (xIm) xIm[i] = x * im[at] + y * re[at];
      }
    },
  };
}
