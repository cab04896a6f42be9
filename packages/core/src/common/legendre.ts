/** Writes the Legendre polynomials P_0 … P_degree at x into `out`, by their three-term recurrence. P_n(1) = 1. */
export function legendreValues(
  degree: number,
  x: number,
  out: Float64Array = new Float64Array(degree + 1),
): Float64Array {
  out[0] = 1;
  if (degree > 0) out[1] = x;
  for (let n = 2; n <= degree; n++) out[n] = ((2 * n - 1) * x * out[n - 1] - (n - 1) * out[n - 2]) / n;
  return out;
}
