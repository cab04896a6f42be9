import { hasStructure, type LinearOperator, type ScaledOperator } from '@fracsolve/core';
import { forEachEntry } from './entries.js';

export interface BandShape {
  readonly size: number;
  readonly lower: number;
  readonly upper: number;
  /** Where the unknowns are taken in another order: the place of each. */
  readonly places?: Int32Array;
}

/** The order 0, n − 1, 1, n − 2, …, which turns a periodic band into a plain one. */
function fold(index: number, size: number): number {
  return 2 * index < size ? 2 * index : 2 * (size - index) - 1;
}

/** The narrower band, plain or folded, that holds a sum of sparse operators. */
export function bandShape(size: number, terms: readonly ScaledOperator[]): BandShape {
  let lower = 0;
  let upper = 0;
  let reach = 0;
  for (const { operator } of terms) {
    if (hasStructure(operator, 'banded')) {
      lower = Math.max(lower, operator.periodic && operator.upper > 0 ? size : operator.lower);
      upper = Math.max(upper, operator.periodic && operator.lower > 0 ? size : operator.upper);
      reach = Math.max(reach, 2 * operator.lower, 2 * operator.upper);
    } else if (hasStructure(operator, 'sparse')) {
      forEachEntry(operator, (i, j) => {
        lower = Math.max(lower, i - j);
        upper = Math.max(upper, j - i);
        reach = Math.max(reach, Math.abs(fold(i, size) - fold(j, size)));
      });
    }
  }
  if (2 * reach >= lower + upper) return { size, lower, upper };
  return { size, lower: reach, upper: reach, places: new Int32Array(size).map((_, i) => fold(i, size)) };
}

/** Adds factor · operator to a band that has entry (i, j) at offset + i · (2 · lower + upper) + lower + j. */
export function addToBand(
  band: Float64Array,
  offset: number,
  shape: BandShape,
  operator: LinearOperator,
  factor: number,
): void {
  const { size, places } = shape;
  const step = 2 * shape.lower + shape.upper;
  const start = offset + shape.lower;
  if (operator.structure === 'identity') {
    for (let i = 0; i < size; i++) band[start + i * (step + 1)] += factor;
  } else if (hasStructure(operator, 'banded') && !operator.periodic && !places) {
    const { lower, upper, values } = operator;
    for (let i = 0; i < size; i++) {
      const from = i * (lower + upper) + lower;
      const to = start + i * step;
      for (let j = Math.max(0, i - lower), last = Math.min(size - 1, i + upper); j <= last; j++)
        band[to + j] += factor * values[from + j];
    }
  } else addEntries(band, start, step, places, operator, factor);
}

function addEntries(
  band: Float64Array,
  start: number,
  step: number,
  places: Int32Array | undefined,
  operator: LinearOperator,
  factor: number,
): void {
  forEachEntry(operator, (i, j, value) => {
    band[start + (places ? places[i] * step + places[j] : i * step + j)] += factor * value;
  });
}
