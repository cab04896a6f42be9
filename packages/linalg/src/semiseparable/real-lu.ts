import { spend } from '@fracsolve/core/internal';
import { firstRow, isSafePivot, type SemiseparableLines } from './lines.js';

/**
 * The factors of A + diag(shift) = L U. With Λ and Μ the diagonal matrices of the lower and upper ratios, and p_i and g_i
 * the weights of row i, they are L_ij = p_i · Λ^(i−j−1) q_j, U_ii = d_i and U_ij = d_i · h_i · Μ^(j−i−1) 1.
 */
export interface RealFactors {
  /** q */
  readonly columns: Float64Array;
  /** h */
  readonly rows: Float64Array;
  /** 1/d */
  readonly inversePivots: Float64Array;
}

/**
 * Gaussian elimination on the generators, in O(r²) for each row (Eidelman and Gohberg 1999). F sums up the rows above:
 *
 *     d_i = a_ii − p_i · F 1,   q_i = (1 − Λ F 1) / d_i,   d_i h_i = g_i − Μ Fᵀ p_i,   F ← Λ F Μ + d_i q_i h_iᵀ.
 *
 * `shift` has an entry for each row to factor. Nothing is returned when a pivot is too small.
 */
export function factorReal(matrix: SemiseparableLines, shift: Float64Array): RealFactors | undefined {
  const { lines, diagonal, lower, upper } = matrix;
  const [lowerRank, upperRank] = [lower.ratios.length, upper.ratios.length];
  const columns = new Float64Array(shift.length * lowerRank);
  const rows = new Float64Array(shift.length * upperRank);
  const inversePivots = new Float64Array(shift.length);
  const coupling = new Float64Array(lowerRank * upperRank);
  const [column, row, reach] = [lowerRank, upperRank, upperRank].map((rank) => new Float64Array(rank));
  const upperRatios = upper.ratios;
  for (let i = 0; i < shift.length; i++) {
    spend(2 * lowerRank * upperRank);
    if (i % lines.length === 0) for (const part of [coupling, column]) part.fill(0);
    const own = i % diagonal.length;
    let pivot = diagonal[own] + shift[i];
    reach.fill(0);
    // F takes in the row before during the same pass that reads it for this one.
    for (let m = 0, k = 0; m < lowerRank; m++) {
      const ratio = lower.ratios[m];
      const weight = lower.weights[own * lowerRank + m];
      const before = column[m];
      let sum = 0;
      for (let n = 0; n < upperRank; n++, k++) {
        const entry = (coupling[k] = ratio * upperRatios[n] * coupling[k] + before * row[n]);
        sum += entry;
        reach[n] += weight * entry;
      }
      pivot -= weight * sum;
      column[m] = 1 - ratio * sum;
    }
    if (!isSafePivot(matrix, own, Math.abs(pivot))) return undefined;
    const inverse = (inversePivots[i] = 1 / pivot);
    for (let m = 0; m < lowerRank; m++) columns[i * lowerRank + m] = column[m] * inverse;
    for (let n = 0; n < upperRank; n++) {
      rows[i * upperRank + n] = row[n] = (upper.weights[own * upperRank + n] - upperRatios[n] * reach[n]) * inverse;
    }
  }
  return { columns, rows, inversePivots };
}

/** Overwrites each line of `values` with `scale` times its solution, in O(r) for each point. */
export function solveReal(matrix: SemiseparableLines, factors: RealFactors, scale: number, values: Float64Array): void {
  const { count, length, stride, spacing } = matrix.lines;
  const { ratios: lowerRatios, weights } = matrix.lower;
  const upperRatios = matrix.upper.ratios;
  const { columns, rows, inversePivots } = factors;
  const [lowerRank, upperRank] = [lowerRatios.length, upperRatios.length];
  const sums = new Float64Array(Math.max(lowerRank, upperRank));
  for (let line = 0; line < count; line++) {
    spend(2 * length * (lowerRank + upperRank));
    const own = firstRow(matrix.lines, matrix.diagonal.length, line);
    const first = firstRow(matrix.lines, inversePivots.length, line);
    let at = line * spacing;
    let latest = values[at];
    sums.fill(0);
    for (let i = 1; i < length; i++) {
      const p = (own + i) * lowerRank;
      const q = (first + i - 1) * lowerRank;
      let total = 0;
      for (let m = 0; m < lowerRank; m++) {
        total += weights[p + m] * (sums[m] = lowerRatios[m] * sums[m] + columns[q + m] * latest);
      }
      latest = values[(at += stride)] -= total;
    }
    sums.fill(0);
    latest = 0;
    for (let i = length - 1; i >= 0; i--, at -= stride) {
      const h = (first + i) * upperRank;
      let total = 0;
      for (let n = 0; n < upperRank; n++) total += rows[h + n] * (sums[n] = upperRatios[n] * sums[n] + latest);
      latest = values[at] = scale * inversePivots[first + i] * values[at] - total;
    }
  }
}
