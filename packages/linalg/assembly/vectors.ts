// Passes over the rows of a matrix. src/kernels/vectors.ts has the plain twins.

import { pointer } from './heap';

export function largestWeighted(rows: usize, length: usize, values: usize, weights: usize): f64 {
  const bytes = length << 3;
  values = pointer(values), weights = pointer(weights);
  // The quick maximum drops NaN. The sum of the magnitudes is NaN only where one of them is.
  let largest = f64x2.splat(0), sum = largest;
  for (; rows > 0; rows--, values += bytes) {
    for (let at: usize = 0; at < bytes; at += 16) {
      const scaled = at + 8 < bytes
        ? f64x2.mul(f64x2.abs(v128.load(values + at)), v128.load(weights + at))
        : f64x2.splat(abs(load<f64>(values + at)) * load<f64>(weights + at));
      largest = f64x2.pmax(largest, scaled);
      sum = f64x2.add(sum, scaled);
    }
  }
  if (isNaN(f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1))) return NaN;
  return max(f64x2.extract_lane(largest, 0), f64x2.extract_lane(largest, 1));
}

export function scaleRows(rows: usize, length: usize, stride: usize, values: usize, factors: usize): void {
  const bytes = length << 3;
  values = pointer(values), factors = pointer(factors);
  for (; rows > 0; rows--, values += stride << 3) {
    let at: usize = 0;
    for (; at + 8 < bytes; at += 16) v128.store(values + at, f64x2.mul(v128.load(values + at), v128.load(factors + at)));
    if (at < bytes) store<f64>(values + at, load<f64>(values + at) * load<f64>(factors + at));
  }
}
