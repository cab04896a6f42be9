// Passes over long vectors. They run on the SIMD kernels where all their arrays are parts of one workspace.
import { allFinite } from '@fracsolve/core/internal';
import { kernelsOwning } from './backend.js';
import type { Kernels } from './kernels.js';

/** A shorter vector does not repay the way into the kernels. */
const SHORTEST = 256;

function kernelsFor(first: Float64Array, second: Float64Array): Kernels | undefined {
  return first.length >= SHORTEST && first.buffer === second.buffer ? kernelsOwning(first) : undefined;
}

const offsetOf = (array: Float64Array, { heap }: Kernels): number => (array.byteOffset - heap.byteOffset) / 8;

/** y += factor · x */
export function addScaled(y: Float64Array, factor: number, x: Float64Array): void {
  const kernels = kernelsFor(y, x);
  if (kernels) kernels.addScaled(y.length, factor, offsetOf(x, kernels), offsetOf(y, kernels));
  else for (let k = 0; k < y.length; k++) y[k] += factor * x[k];
}

/** Each row of `out` is that of `rows`, plus the one `row`. */
export function addToRows(out: Float64Array, rows: Float64Array, row: Float64Array): void {
  const { length } = row;
  const kernels = kernelsFor(out, row);
  if (kernels) out.set(rows);
  for (let at = 0; at < out.length; at += length) {
    if (kernels) kernels.addScaled(length, 1, offsetOf(row, kernels), offsetOf(out, kernels) + at);
    else for (let i = 0; i < length; i++) out[at + i] = row[i] + rows[at + i];
  }
}

/** `allFinite`, which a finite sum of squares proves sooner. */
export function isFiniteVector(x: Float64Array): boolean {
  const kernels = kernelsFor(x, x);
  return (kernels && kernels.dot(x.length, offsetOf(x, kernels), offsetOf(x, kernels)) < Infinity) || allFinite(x);
}

/** The largest magnitude in rows as long as `weights`, each entry times its weight. NaN passes through. */
export function largestWeighted(rows: Float64Array, weights: Float64Array): number {
  const { length } = weights;
  const kernels = kernelsFor(rows, weights);
  if (kernels?.largestWeighted)
    return kernels.largestWeighted(rows.length / length, length, offsetOf(rows, kernels), offsetOf(weights, kernels));
  let largest = 0;
  for (let at = 0; at < rows.length; at += length) {
    for (let i = 0; i < length; i++) {
      const scaled = Math.abs(rows[at + i]) * weights[i];
      if (scaled <= largest) continue;
      if (Number.isNaN(scaled)) return NaN;
      largest = scaled;
    }
  }
  return largest;
}

/** Multiplies the first entries of each row, which start `stride` apart, by the `factors`. */
export function scaleRows(rows: Float64Array, stride: number, factors: Float64Array): void {
  const { length } = factors;
  const kernels = kernelsFor(rows, factors);
  if (kernels?.scaleRows)
    kernels.scaleRows(rows.length / stride, length, stride, offsetOf(rows, kernels), offsetOf(factors, kernels));
  else for (let at = 0; at < rows.length; at += stride) for (let i = 0; i < length; i++) rows[at + i] *= factors[i];
}
