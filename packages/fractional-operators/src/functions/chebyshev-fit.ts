export const FIT_DEGREE = 32;
/** The widest gap between the points of a fit, as a share of its interval. */
export const WIDEST_GAP = Math.PI / (2 * FIT_DEGREE);
const TAIL_FROM = 26;

/** A number with an estimate of its absolute error. */
export interface Approximation {
  readonly value: number;
  readonly error: number;
}

/** Σ coefficients[k] T_k(x), where x runs from −1 at `from` to 1 at `to`. */
export interface ChebyshevFit {
  readonly coefficients: Float64Array;
  /** The largest of the last coefficients, which measures what the fit misses. */
  readonly tail: number;
  /** The largest magnitude among the values, and the width of their range. */
  readonly size: number;
  readonly variation: number;
}

let cosines: Float64Array | undefined;

/** Interpolates at the Chebyshev extrema. Both ends are among them, so no jump can hide beside an end. */
export function chebyshevFit(f: (x: number) => number, from: number, to: number): ChebyshevFit {
  cosines ??= new Float64Array(2 * FIT_DEGREE).map((_, i) =>
    Math.sin((Math.PI * (FIT_DEGREE / 2 - Math.min(i, 2 * FIT_DEGREE - i))) / FIT_DEGREE),
  );
  const half = (to - from) / 2;
  const values = new Float64Array(FIT_DEGREE + 1);
  let least = Infinity;
  let most = -Infinity;
  for (let i = 0; i <= FIT_DEGREE; i++) {
    values[i] = f(cosines[i] > 0 ? to - half * (1 - cosines[i]) : from + half * (1 + cosines[i]));
    least = Math.min(least, values[i]);
    most = Math.max(most, values[i]);
  }
  // Without the middle value, the rounding in the sums is in proportion to the variation.
  const middle = values[FIT_DEGREE / 2];
  const coefficients = new Float64Array(FIT_DEGREE + 1);
  let tail = 0;
  for (let k = 0; k <= FIT_DEGREE; k++) {
    const sign = k % 2 ? -1 : 1;
    let sum = (values[0] - middle + sign * (values[FIT_DEGREE] - middle)) / 2;
    for (let i = 1; i < FIT_DEGREE / 2; i++) {
      sum += (values[i] - middle + sign * (values[FIT_DEGREE - i] - middle)) * cosines[(i * k) % (2 * FIT_DEGREE)];
    }
    coefficients[k] = ((k % FIT_DEGREE === 0 ? 1 : 2) * sum) / FIT_DEGREE;
    if (k >= TAIL_FROM) tail = Math.max(tail, Math.abs(coefficients[k]));
  }
  coefficients[0] += middle;
  return { coefficients, tail, size: Math.max(most, -least), variation: most - least };
}

/** The value of a Chebyshev series, by Clenshaw's recurrence. */
export function chebyshevSum(coefficients: Float64Array, x: number): number {
  let next = 0;
  let afterNext = 0;
  for (let k = coefficients.length - 1; k > 0; k--) {
    const current = coefficients[k] + 2 * x * next - afterNext;
    afterNext = next;
    next = current;
  }
  return coefficients[0] + x * next - afterNext;
}

/** The series of the derivative, on an interval of this signed length. */
export function chebyshevDerivative(coefficients: Float64Array, length: number): Float64Array {
  const result = new Float64Array(Math.max(1, coefficients.length - 1));
  for (let k = coefficients.length - 1; k > 0; k--)
    result[k - 1] = (result[k + 1] ?? 0) + (4 * k * coefficients[k]) / length;
  result[0] /= 2;
  return result;
}
