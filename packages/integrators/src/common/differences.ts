/** The differences of this degree of evenly spaced values. */
export function differences(values: Float64Array, degree: number): Float64Array {
  if (degree === 0) return values;
  return differences(
    values.subarray(1).map((next, k) => next - values[k]),
    degree - 1,
  );
}
