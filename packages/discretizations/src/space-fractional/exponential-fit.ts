import { spend } from '@fracsolve/core/internal';

/** Sequences written as sums of the same geometric sequences: tail[k] = Σ amplitudes[m] · ratios[m]^k. */
export interface ExponentialFit {
  readonly ratios: Float64Array;
  /** One list for each tail. */
  readonly amplitudes: readonly Float64Array[];
}

/** A sequence of this length cannot tell apart rates of decay below about `SLOWEST / length`. */
const SLOWEST = 8;

/** The lags that the least-squares fit looks at grow by this factor, once that is more than a step of one. */
const LAG_GROWTH = 1.04;

/** A short line magnifies errors less than a long one, so its fit may miss by `SLACK / length` roundings. */
const SLACK = 2 ** 15;

/** About as many ratios as {@link fitExponentials} takes for the weights of a fractional difference. */
export function expectedRatios(length: number): number {
  return Math.min(length, Math.ceil(8 + 3.4 * Math.log(length)));
}

/**
 * The ratio 0, which frees the first entry, and ratios (1 − ρ)/(1 + ρ) with Chebyshev points in log(ρ + SLOWEST/length).
 * They serve all orders at once.
 */
function spreadRatios(count: number, length: number): Float64Array {
  return Float64Array.from({ length: count }, (_, m) => {
    if (m === 0) return 0;
    const share = (1 + Math.cos((Math.PI * (m - 0.5)) / (count - 1))) / 2;
    const rate = (SLOWEST / length) * Math.expm1(share * Math.log1p(length / SLOWEST));
    return (1 - rate) / (1 + rate);
  });
}

function sampledLags(length: number): number[] {
  const lags: number[] = [];
  for (let lag = 0; lag < length - 1; lag = Math.max(lag + 1, Math.floor(lag * LAG_GROWTH))) lags.push(lag);
  return [...lags, length - 1];
}

/** Removes from `vector` its part along the unit vector, and returns the size of that part. */
function project(vector: Float64Array, unit: Float64Array): number {
  let part = 0;
  for (let i = 0; i < unit.length; i++) part += unit[i] * vector[i];
  for (let i = 0; i < unit.length; i++) vector[i] -= part * unit[i];
  return part;
}

/** Least squares by modified Gram–Schmidt, which is backward stable however close the columns are (Björck 1967). */
function leastSquares(columns: Float64Array[], targets: Float64Array[]): Float64Array[] {
  const triangle = columns.map((column, m) => {
    const parts = columns.slice(0, m).map((unit) => project(column, unit));
    const norm = Math.sqrt(column.reduce((sum, value) => sum + value * value, 0));
    for (let i = 0; i < column.length; i++) column[i] /= norm;
    return [...parts, norm];
  });
  return targets.map((target) => {
    const solution = Float64Array.from(columns, (unit) => project(target, unit));
    for (let m = columns.length - 1; m >= 0; m--) {
      solution[m] /= triangle[m][m];
      for (let k = 0; k < m; k++) solution[k] -= triangle[m][k] * solution[m];
    }
    return solution;
  });
}

/** Whether the sum of all errors is at the level of rounding. A recurrence leaves √k roundings in its entry k. */
function fits(values: Float64Array, scale: number, ratios: Float64Array, amplitudes: Float64Array): boolean {
  const terms = amplitudes.slice();
  let error = 0;
  let rounding = Math.max(4, SLACK / values.length) * scale;
  for (let k = 0, alive = 0; k < values.length; k++) {
    while (Math.abs(terms[alive]) < Number.EPSILON ** 2 * scale) alive++;
    let sum = 0;
    for (let m = alive; m < terms.length; m++) {
      sum += terms[m];
      terms[m] *= ratios[m];
    }
    error += Math.abs(sum - values[k]);
    spend(2 * (terms.length - alive));
    rounding += 2 * Math.sqrt(k) * Math.abs(values[k]);
  }
  return error <= Number.EPSILON * rounding;
}

function fitWith(tails: readonly Float64Array[], scale: number, ratios: Float64Array): ExponentialFit | undefined {
  const lags = sampledLags(tails[0].length);
  const sample = (value: (lag: number) => number): Float64Array => Float64Array.from(lags, (k) => (k + 1) * value(k));
  const amplitudes = leastSquares(
    Array.from(ratios, (ratio) => sample((lag) => ratio ** lag)),
    tails.map((values) => sample((lag) => values[lag])),
  );
  return tails.every((tail, k) => fits(tail, scale, ratios, amplitudes[k])) ? { ratios, amplitudes } : undefined;
}

/**
 * Writes tails of one length as sums of O(log length) geometric sequences, to rounding. The weights of a fractional
 * difference allow that, because they are moments ∫ s^k dμ(s) over 0 < s < 1. The fit is checked on every entry, and
 * nothing is returned for sequences of another kind. `scale` is the size of the sums that the tails are part of.
 */
export function fitExponentials(tails: readonly Float64Array[], scale: number): ExponentialFit | undefined {
  if (tails.every((values) => values.every((value, k) => k === 0 || value === 0))) {
    return { ratios: Float64Array.of(0), amplitudes: tails.map((values) => Float64Array.of(values[0] ?? 0)) };
  }
  const length = tails[0].length;
  const expected = expectedRatios(length);
  for (let count = Math.max(2, expected - 5); count <= 2 * expected; count += count < expected ? 1 : 2) {
    const fit = fitWith(tails, scale, spreadRatios(Math.min(count, length), length));
    if (fit) return fit;
  }
  return undefined;
}
