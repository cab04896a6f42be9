import { spend } from '@fracsolve/core/internal';

/** Parallel lines of a grid that is stored flat. Point i of line l is at l · spacing + i · stride. */
export interface GridLines {
  readonly count: number;
  readonly length: number;
  readonly stride: number;
  readonly spacing: number;
}

/** The entries on one side of the diagonal. At the distance d from it, row i holds Σ_m weights[i][m] · ratios[m]^(d − 1). */
export interface GeometricTails {
  readonly ratios: Float64Array;
  /** One row of weights for each entry of the diagonal. */
  readonly weights: Float64Array;
}

/**
 * A matrix for each line of a grid, whose rows fall off from the diagonal as sums of r geometric sequences. Every block
 * off the diagonal then has a rank of r at most, and so has each such block of its triangular factors.
 */
export interface SemiseparableLines {
  readonly lines: GridLines;
  /** The diagonal of the one matrix that all lines share, or those of all lines, one after the other. */
  readonly diagonal: Float64Array;
  readonly lower: GeometricTails;
  readonly upper: GeometricTails;
}

/** The row at which the matrix of a line starts, among `rows` in all. */
export function firstRow({ length }: GridLines, rows: number, line: number): number {
  return rows === length ? 0 : line * length;
}

/** Adds the product with one triangle of one line. The walk starts at `at` and `row`, and runs up or down the line. */
function addTriangle(
  { ratios, weights }: GeometricTails,
  { length, stride }: GridLines,
  at: number,
  row: number,
  direction: 1 | -1,
  sums: Float64Array,
  vector: Float64Array,
  out: Float64Array,
): void {
  const rank = ratios.length;
  sums.fill(0);
  for (let i = 1; i < length; i++) {
    const previous = vector[at];
    at += direction * stride;
    row += direction;
    let total = 0;
    for (let m = 0, k = row * rank; m < rank; m++, k++)
      total += weights[k] * (sums[m] = ratios[m] * sums[m] + previous);
    out[at] += total;
  }
}

/** Writes the product of each line of `vector` with its matrix, in O(r) for each point. */
export function multiplyLines(matrix: SemiseparableLines, vector: Float64Array, out: Float64Array): void {
  const { lines, diagonal, lower, upper } = matrix;
  const { count, length, stride, spacing } = lines;
  const sums = new Float64Array(Math.max(lower.ratios.length, upper.ratios.length));
  for (let line = 0; line < count; line++) {
    const at = line * spacing;
    spend(4 * length * sums.length);
    const row = firstRow(lines, diagonal.length, line);
    for (let i = 0; i < length; i++) out[at + i * stride] = diagonal[row + i] * vector[at + i * stride];
    addTriangle(lower, lines, at, row, 1, sums, vector, out);
    addTriangle(upper, lines, at + (length - 1) * stride, row + length - 1, -1, sums, vector, out);
  }
}

/** With no exchange of rows, a pivot below this share of its row would cost too many digits. */
const SMALLEST_PIVOT = 1e-5;

/** Whether a pivot of this size is safe beside the three central entries of its row. */
export function isSafePivot({ diagonal, lower, upper }: SemiseparableLines, row: number, size: number): boolean {
  const central = Math.abs(diagonal[row]) + Math.abs(nearestEntry(lower, row)) + Math.abs(nearestEntry(upper, row));
  return size > SMALLEST_PIVOT * central && size < Infinity;
}

function nearestEntry({ ratios, weights }: GeometricTails, row: number): number {
  let sum = 0;
  for (let m = 0; m < ratios.length; m++) sum += weights[row * ratios.length + m];
  return sum;
}
