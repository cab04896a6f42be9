// Gaussian elimination that gives the determinant, for matrices whose entries may be hundreds of decades apart.
import type { Logarithm } from './follow.js';

/** A complex matrix with `size` rows, row by row. Any columns past the first `size` are right-hand sides. */
export interface Augmented {
  readonly size: number;
  readonly re: Float64Array;
  readonly im: Float64Array;
}

/**
 * Returns the logarithm of the determinant, which may be far outside the range of doubles itself. The right-hand sides
 * are overwritten with their solutions. A singular matrix has the size −Infinity.
 */
export function eliminate({ size, re, im }: Augmented): Logarithm {
  const width = re.length / size;
  const magnitude = (at: number): number => Math.abs(re[at]) + Math.abs(im[at]);
  let [logSize, phase] = [0, 0];

  /** Subtracts the multiple of row k that clears column k of row i. */
  function clear(i: number, k: number, firstColumn: number): void {
    const a = re[i * width + k];
    const b = im[i * width + k];
    if (a === 0 && b === 0) return;
    for (let j = firstColumn; j < width; j++) {
      re[i * width + j] -= a * re[k * width + j] - b * im[k * width + j];
      im[i * width + j] -= a * im[k * width + j] + b * re[k * width + j];
    }
  }

  // A pivot is chosen by its size within its row, so the unit of an equation does not matter.
  const rowSizes = Array.from({ length: size }, (_, i) => {
    let largest = 0;
    for (let j = 0; j < size; j++) largest = Math.max(largest, magnitude(i * width + j));
    return largest;
  });
  for (let k = 0; k < size; k++) {
    let pivot = k;
    for (let i = k + 1; i < size; i++)
      if (magnitude(i * width + k) / rowSizes[i] > magnitude(pivot * width + k) / rowSizes[pivot]) pivot = i;
    if (pivot !== k) {
      phase += Math.PI;
      rowSizes[pivot] = rowSizes[k];
      for (const part of [re, im]) {
        const row = part.slice(k * width, (k + 1) * width);
        part.copyWithin(k * width, pivot * width, (pivot + 1) * width).set(row, pivot * width);
      }
    }
    const modulus = Math.hypot(re[k * width + k], im[k * width + k]);
    if (!(modulus > 0)) return { size: -Infinity, phase: 0 };
    const cos = re[k * width + k] / modulus;
    const sin = im[k * width + k] / modulus;
    logSize += Math.log(modulus);
    phase += Math.atan2(sin, cos);
    for (let at = k * width + k + 1; at < (k + 1) * width; at++) {
      const real = (re[at] * cos + im[at] * sin) / modulus;
      im[at] = (im[at] * cos - re[at] * sin) / modulus;
      re[at] = real;
    }
    for (let i = k + 1; i < size; i++) clear(i, k, k + 1);
  }
  if (width > size) for (let k = size - 1; k > 0; k--) for (let i = 0; i < k; i++) clear(i, k, size);
  return { size: logSize, phase };
}
