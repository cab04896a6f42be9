import { spend } from '@fracsolve/core/internal';
import { multiplyInto } from '@fracsolve/linalg';

/** The stages of a step. Arrays of stage values hold that of stage j and unknown i at j · count + i. */
export const STAGES = 10;

/** From this many unknowns on, products along the stages repay the way into the SIMD kernels. */
export const MANY_UNKNOWNS = 96;

/** Splits an array of stage values into one view for each stage. */
export function stageViews(values: Float64Array): Float64Array[] {
  const count = values.length / STAGES;
  return Array.from({ length: STAGES }, (_, j) => values.subarray(j * count, (j + 1) * count));
}

/**
 * to = scale · matrix · from, along the stages, for each of `count` unknowns. The matrix has ten columns and any
 * number of rows. The ten values stay in registers, which makes this three times as fast as the plain loops.
 */
export function mixStages(matrix: Float64Array, from: Float64Array, to: Float64Array, count: number, scale = 1): void {
  if (count >= MANY_UNKNOWNS) return multiplyInto(to, matrix, from, matrix.length / STAGES, STAGES, count, { scale });
  spend(matrix.length * count);
  for (let i = 0; i < count; i++) {
    const x0 = from[i];
    const x1 = from[i + count];
    const x2 = from[i + 2 * count];
    const x3 = from[i + 3 * count];
    const x4 = from[i + 4 * count];
    const x5 = from[i + 5 * count];
    const x6 = from[i + 6 * count];
    const x7 = from[i + 7 * count];
    const x8 = from[i + 8 * count];
    const x9 = from[i + 9 * count];
    for (let at = 0, place = i; at < matrix.length; at += STAGES, place += count) {
      const first =
        matrix[at] * x0 + matrix[at + 1] * x1 + matrix[at + 2] * x2 + matrix[at + 3] * x3 + matrix[at + 4] * x4;
      const second =
        matrix[at + 5] * x5 + matrix[at + 6] * x6 + matrix[at + 7] * x7 + matrix[at + 8] * x8 + matrix[at + 9] * x9;
      to[place] = scale * (first + second);
    }
  }
}

/** A matrix with one column for each stage, row by row. */
export function stageMatrix(entry: (row: number, stage: number) => number, rows = STAGES): Float64Array {
  const matrix = new Float64Array(rows * STAGES);
  for (let i = 0; i < rows; i++) for (let j = 0; j < STAGES; j++) matrix[i * STAGES + j] = entry(i, j);
  return matrix;
}

/** The product of a matrix with ten columns and a square one. */
export function stageProduct(left: Float64Array, right: Float64Array): Float64Array {
  const product = new Float64Array(left.length);
  mixStages(left, right, product, STAGES);
  return product;
}
