import type { LinearOperator } from '@fracsolve/core';
import { spend } from '@fracsolve/core/internal';
import { checkCount, checkLength } from '../checks.js';

export interface BandedOperator extends LinearOperator {
  readonly structure: 'banded';
  /** The number of diagonals below the main one, and above it. */
  readonly lower: number;
  readonly upper: number;
  /** Row by row, `lower + upper + 1` to a row: entry (i, i + d) is at i · (lower + upper + 1) + lower + d. */
  readonly values: Float64Array;
  /** Whether columns past an end wrap around to the other. If not, their entries are ignored. */
  readonly periodic: boolean;
}

declare module '@fracsolve/core' {
  interface OperatorStructures {
    banded: BandedOperator;
  }
}

/** Wraps the rows of a band without copying them. A tridiagonal matrix has the rows [below, diagonal, above]. */
export function bandedOperator(
  size: number,
  lower: number,
  upper: number,
  values: Float64Array,
  { periodic = false }: { readonly periodic?: boolean } = {},
): BandedOperator {
  checkCount(size, 'The size of a band');
  checkCount(lower, 'The number of lower diagonals');
  checkCount(upper, 'The number of upper diagonals');
  const width = lower + upper + 1;
  checkLength(values, size * width, 'The band');

  function edgeRow(vector: Float64Array, i: number): number {
    let sum = 0;
    for (let d = 0, j = i - lower; d < width; d++, j++) {
      if (periodic || (j >= 0 && j < size)) sum += values[i * width + d] * vector[((j % size) + size) % size];
    }
    return sum;
  }

  function apply(vector: Float64Array, out: Float64Array): void {
    spend(values.length);
    let i = 0;
    for (; i < lower && i < size; i++) out[i] = edgeRow(vector, i);
    if (lower === 1 && upper === 1) {
      for (let at = 3; i < size - 1; i++, at += 3) {
        out[i] = values[at] * vector[i - 1] + values[at + 1] * vector[i] + values[at + 2] * vector[i + 1];
      }
    }
    for (; i < size - upper; i++) {
      let sum = 0;
      for (let d = 0, at = i * width, j = i - lower; d < width; d++) sum += values[at + d] * vector[j + d];
      out[i] = sum;
    }
    for (; i < size; i++) out[i] = edgeRow(vector, i);
  }
  return { structure: 'banded', size, lower, upper, values, periodic, apply };
}
