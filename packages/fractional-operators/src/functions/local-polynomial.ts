import { chebyshevDerivative, chebyshevFit, chebyshevSum, FIT_DEGREE } from './chebyshev-fit.js';

const MOST_HALVINGS = 44;
const CHECK_POINTS = 200;
/** Its multiples shift the check points. Evenly spaced ones would all fall between the pulses of a round period. */
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/** The noise, relative to its size, that any computed function may have. */
export const ROUNDING_NOISE = 1e-12;

/** A polynomial that matches a function between a point, where its variable is 1, and a point `reach` away. */
export interface LocalPolynomial {
  /** The signed distance to the other end. */
  readonly reach: number;
  /** The Chebyshev series, without the terms that are only noise. */
  readonly coefficients: Float64Array;
  /** The uncertainty of a coefficient. */
  readonly noise: number;
}

/**
 * The polynomial over the longest of `reach`, `reach`/2, … on which f is smooth, if there is any. It has to match down to
 * rounding, or down to a floor of at most `roughness` times f that a shorter reach does not lower.
 */
export function localPolynomial(
  f: (t: number) => number,
  at: number,
  reach: number,
  roughness: number,
): LocalPolynomial | undefined {
  let rough: LocalPolynomial | undefined;
  for (let halvings = 0; halvings < MOST_HALVINGS; halvings++) {
    // The other end is a double, so the reach is the exact distance to it.
    const other = at + reach / 2 ** halvings;
    const length = Math.abs(other - at);
    if (halvings > 0 && length < 1e3 * Number.EPSILON * Math.abs(at)) break;
    const { coefficients, tail, size, variation } = chebyshevFit(f, other, at);
    if (!(tail < Infinity)) continue;
    const rounding = Number.EPSILON * (size + (variation * Math.max(Math.abs(at), Math.abs(other))) / length);
    if (tail > Math.max(rounding, roughness * size)) continue;
    if (rough && tail > rough.noise / 4 && tail > rounding) return rough;

    const noise = Math.max(tail, rounding / 16);
    const kept = coefficients.slice(
      0,
      1 +
        Math.max(
          0,
          coefficients.findLastIndex((each) => Math.abs(each) > 3 * noise),
        ),
    );
    let matches = true;
    for (let i = 0; i < CHECK_POINTS && matches; i++) {
      const share = (i + (((i + 1) * GOLDEN_RATIO) % 1)) / CHECK_POINTS;
      matches = Math.abs(f(other + share * (at - other)) - chebyshevSum(kept, 2 * share - 1)) <= 8 * FIT_DEGREE * noise;
    }
    if (!matches) continue;
    const polynomial = { reach: other - at, coefficients: kept, noise };
    if (tail <= rounding) return polynomial;
    rough = polynomial;
  }
  return undefined;
}

/** The series of the derivatives 0 to `count`. */
export function derivativeSeries({ coefficients, reach }: LocalPolynomial, count: number): Float64Array[] {
  const series = [coefficients];
  for (let j = 0; j < count; j++) series.push(chebyshevDerivative(series[j], -reach));
  return series;
}

/** What the noise may add to a derivative of this order at the end. It goes by T_n^(j)(1) = Π (n² − i²) / (2i + 1). */
export function derivativeNoise({ coefficients, reach, noise }: LocalPolynomial, order: number): number {
  const degree = Math.max(coefficients.length, Math.ceil(order));
  let growth = (2 / Math.abs(reach)) ** order;
  for (let i = 0; i < order; i++) growth *= ((degree * degree - i * i) / (2 * i + 1)) ** Math.min(1, order - i);
  return 3 * noise * growth;
}
