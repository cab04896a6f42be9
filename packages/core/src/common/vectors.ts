/** Whether no value is NaN or infinite. */
export function allFinite(values: Float64Array): boolean {
  let sum = 0;
  let i = 0;
  // Four at a time, as each addition to the sum must wait for the one before.
  for (; i + 3 < values.length; i += 4)
    sum += values[i] * 0 + values[i + 1] * 0 + (values[i + 2] * 0 + values[i + 3] * 0);
  for (; i < values.length; i++) sum += values[i] * 0;
  return sum === 0;
}

/** The maximum norm. It is NaN where any value is. */
export function largestMagnitude(values: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < values.length; i++) largest = Math.max(largest, Math.abs(values[i]));
  return largest;
}

/** The scalar product, over the length of `x`. */
export function dot(x: Float64Array, y: Float64Array): number {
  // Two sums, as each addition to one must wait for the one before.
  let even = 0;
  let odd = 0;
  let i = 0;
  for (; i + 1 < x.length; i += 2) {
    even += x[i] * y[i];
    odd += x[i + 1] * y[i + 1];
  }
  return even + odd + (i < x.length ? x[i] * y[i] : 0);
}

export function scaleInPlace(values: Float64Array, factor: number): void {
  for (let i = 0; i < values.length; i++) values[i] *= factor;
}
