import { spend } from '@fracsolve/core/internal';
import { firstRow, isSafePivot, type SemiseparableLines } from './lines.js';
import type { RealFactors } from './real-lu.js';

/** As {@link RealFactors}, with the real and the imaginary part of each number side by side. */
export type ComplexFactors = RealFactors;

/** The elimination of `factorReal`, for a real matrix plus a complex diagonal. */
export function factorComplex(
  matrix: SemiseparableLines,
  shiftRe: Float64Array,
  shiftIm: Float64Array,
): ComplexFactors | undefined {
  const { lines, diagonal, lower, upper } = matrix;
  const [lowerRank, upperRank] = [lower.ratios.length, upper.ratios.length];
  const size = shiftRe.length;
  const [columns, rows, inversePivots] = [lowerRank, upperRank, 1].map((rank) => new Float64Array(2 * size * rank));
  const coupling = new Float64Array(2 * lowerRank * upperRank);
  const [column, row, reach] = [lowerRank, upperRank, upperRank].map((rank) => new Float64Array(2 * rank));
  const upperRatios = upper.ratios;
  for (let i = 0; i < size; i++) {
    spend(2 * lowerRank * upperRank);
    if (i % lines.length === 0) for (const part of [coupling, column]) part.fill(0);
    const own = i % diagonal.length;
    let pivotRe = diagonal[own] + shiftRe[i];
    let pivotIm = shiftIm[i];
    reach.fill(0);
    for (let m = 0, k = 0; m < lowerRank; m++) {
      const ratio = lower.ratios[m];
      const weight = lower.weights[own * lowerRank + m];
      const beforeRe = column[2 * m];
      const beforeIm = column[2 * m + 1];
      let sumRe = 0;
      let sumIm = 0;
      for (let n = 0; n < upperRank; n++, k += 2) {
        const decay = ratio * upperRatios[n];
        const rowRe = row[2 * n];
        const rowIm = row[2 * n + 1];
        const re = (coupling[k] = decay * coupling[k] + beforeRe * rowRe - beforeIm * rowIm);
        const im = (coupling[k + 1] = decay * coupling[k + 1] + beforeRe * rowIm + beforeIm * rowRe);
        sumRe += re;
        sumIm += im;
        reach[2 * n] += weight * re;
        reach[2 * n + 1] += weight * im;
      }
      pivotRe -= weight * sumRe;
      pivotIm -= weight * sumIm;
      column[2 * m] = 1 - ratio * sumRe;
      column[2 * m + 1] = -ratio * sumIm;
    }
    const modulus = Math.hypot(pivotRe, pivotIm);
    if (!isSafePivot(matrix, own, modulus)) return undefined;
    const inverseRe = (inversePivots[2 * i] = pivotRe / modulus / modulus);
    const inverseIm = (inversePivots[2 * i + 1] = -pivotIm / modulus / modulus);
    for (let m = 0, q = 2 * i * lowerRank; m < 2 * lowerRank; m += 2) {
      columns[q + m] = column[m] * inverseRe - column[m + 1] * inverseIm;
      columns[q + m + 1] = column[m] * inverseIm + column[m + 1] * inverseRe;
    }
    for (let n = 0, h = 2 * i * upperRank; n < upperRank; n++, h += 2) {
      const re = upper.weights[own * upperRank + n] - upperRatios[n] * reach[2 * n];
      const im = -upperRatios[n] * reach[2 * n + 1];
      rows[h] = row[2 * n] = re * inverseRe - im * inverseIm;
      rows[h + 1] = row[2 * n + 1] = re * inverseIm + im * inverseRe;
    }
  }
  return { columns, rows, inversePivots };
}

/** Overwrites each line of re + i·im with its solution. */
export function solveComplex(
  matrix: SemiseparableLines,
  factors: ComplexFactors,
  re: Float64Array,
  im: Float64Array,
): void {
  const { count, length, stride, spacing } = matrix.lines;
  const { ratios: lowerRatios, weights } = matrix.lower;
  const upperRatios = matrix.upper.ratios;
  const { columns, rows, inversePivots } = factors;
  const [lowerRank, upperRank] = [lowerRatios.length, upperRatios.length];
  const sums = new Float64Array(2 * Math.max(lowerRank, upperRank));
  for (let line = 0; line < count; line++) {
    spend(2 * length * (lowerRank + upperRank));
    const own = firstRow(matrix.lines, matrix.diagonal.length, line);
    const first = firstRow(matrix.lines, inversePivots.length / 2, line);
    let at = line * spacing;
    let latestRe = re[at];
    let latestIm = im[at];
    sums.fill(0);
    for (let i = 1; i < length; i++) {
      let totalRe = 0;
      let totalIm = 0;
      for (let m = 0, q = 2 * (first + i - 1) * lowerRank; m < lowerRank; m++, q += 2) {
        const ratio = lowerRatios[m];
        const weight = weights[(own + i) * lowerRank + m];
        const columnRe = columns[q];
        const columnIm = columns[q + 1];
        totalRe += weight * (sums[2 * m] = ratio * sums[2 * m] + columnRe * latestRe - columnIm * latestIm);
        totalIm += weight * (sums[2 * m + 1] = ratio * sums[2 * m + 1] + columnRe * latestIm + columnIm * latestRe);
      }
      latestRe = re[(at += stride)] -= totalRe;
      latestIm = im[at] -= totalIm;
    }
    sums.fill(0);
    latestRe = latestIm = 0;
    for (let i = length - 1; i >= 0; i--, at -= stride) {
      const inverseRe = inversePivots[2 * (first + i)];
      const inverseIm = inversePivots[2 * (first + i) + 1];
      let totalRe = inverseRe * re[at] - inverseIm * im[at];
      let totalIm = inverseRe * im[at] + inverseIm * re[at];
      for (let n = 0, h = 2 * (first + i) * upperRank; n < upperRank; n++, h += 2) {
        const sumRe = (sums[2 * n] = upperRatios[n] * sums[2 * n] + latestRe);
        const sumIm = (sums[2 * n + 1] = upperRatios[n] * sums[2 * n + 1] + latestIm);
        totalRe -= rows[h] * sumRe - rows[h + 1] * sumIm;
        totalIm -= rows[h] * sumIm + rows[h + 1] * sumRe;
      }
      latestRe = re[at] = totalRe;
      latestIm = im[at] = totalIm;
    }
  }
}
