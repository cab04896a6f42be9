import type { Operator, OperatorPart } from '../operator.js';
import { chebyshevFit, chebyshevSum, type Approximation } from './chebyshev-fit.js';
import { Integrator, total } from './integrator.js';
import {
  derivativeNoise,
  derivativeSeries,
  localPolynomial,
  ROUNDING_NOISE,
  type LocalPolynomial,
} from './local-polynomial.js';

/**
 * The least width of a bounded kernel, in spacings of the doubles, for an integral whose panels halve towards t. On a narrower
 * one the sums stay at 0 until the last few panels, and would be taken to have converged to 0.
 */
const NARROWEST_KERNEL = 1e6;

/** A function on an interval, with what is known of it at the start. */
export interface Operand {
  /** The function as it is, which may not be finite at an end. */
  readonly raw: (t: number) => number;
  /** The same, but it throws where it is not finite. */
  readonly checked: (t: number) => number;
  readonly start: number;
  /** How far past the start f may be looked at, where its values up to t are not enough. */
  readonly horizon: number;
  readonly initial: (j: number) => Approximation;
  /** The noise that f may have, relative to its size. */
  readonly roughness: number;
  /** The longest stretch that one polynomial may cover, so that no pulse falls between its points. */
  readonly longestPanel: number;
}

/** The size of what the part makes of a function of size 1 that varies on this time scale. */
function gain({ whole, response }: OperatorPart, length: number): number {
  return Math.abs(response(length, whole)) / length ** whole;
}

/**
 * Sizes against which to measure the error where the result itself is smaller. `size` is what the operator makes of the
 * share of f that it is not blind to. `floor` is what it makes of all of f, on a time scale of at least 1.
 */
export function naturalSizes(
  { parts, subtractsInitial }: Operator,
  { checked, start }: Operand,
  t: number,
): { size: number; floor: number } {
  const length = t - start;
  const fit = chebyshevFit(checked, start + length / 64, t - length / 64);
  let [size, floor] = [0, 0];
  for (const part of parts) {
    const seen = Math.max(...fit.coefficients.subarray(subtractsInitial ? part.whole : 0).map(Math.abs));
    const weight = part.terms.reduce((sum, term) => sum + term.weight, 0);
    size = Math.max(size, seen * gain(part, length));
    floor = Math.max(floor, size, fit.size * Math.min(gain(part, length), length < 1 ? weight : Infinity));
  }
  return { size, floor };
}

/** Whether the part is an ordinary derivative, which has no memory over this length. */
export function isLocal({ terms, whole, response }: OperatorPart, length: number): boolean {
  return terms.every(({ order }) => Number.isInteger(order) && order > 0) && response(length, whole - 1) === 0;
}

/** Whether a bounded kernel loses half its height too soon for the times around t, which lie `spacing` apart, to resolve it. */
function isTooNarrow({ response }: OperatorPart, spacing: number): boolean {
  const height = response(0, 0);
  return Number.isFinite(height) && Math.abs(response(NARROWEST_KERNEL * spacing, 0)) < Math.abs(height) / 2;
}

function polynomialNoise({ terms, whole, response }: OperatorPart, polynomial: LocalPolynomial): number {
  if (whole === 0) return 3 * polynomial.noise * Math.abs(response(-polynomial.reach, 0));
  return terms.reduce((sum, { order, weight }) => sum + weight * derivativeNoise(polynomial, order), 0);
}

/** ∫ kernel(u) q(u / length) du from 0 to `length`, for a polynomial q. */
function convolvePolynomial(
  { whole, response }: OperatorPart,
  q: (share: number) => number,
  length: number,
  integrator: Integrator,
): Approximation {
  const last = q(0);
  // Taking out q(0) bounds the integrand, and u = length · x⁴ smooths it.
  const integrand = (x: number): number => {
    const share = x * x * x * x;
    const change = q(share) - last;
    return change === 0 ? 0 : 4 * length * x * x * x * response(length * share, whole - 1) * change;
  };
  return total([{ value: last * response(length, whole), error: 0 }, integrator.between(integrand, 0, 1)]);
}

/**
 * One part at one time, as Hadamard's finite part of ∫ response(t − τ, −1) f(τ) dτ, which needs no derivative of f.
 * Next to t, f is replaced by its polynomial, and integration by parts moves the derivatives onto that.
 */
function applyPart(
  part: OperatorPart,
  subtractsInitial: boolean,
  operand: Operand,
  t: number,
  polynomial: LocalPolynomial | undefined,
  target: number,
): Approximation {
  const { whole, response } = part;
  const { checked, start, initial } = operand;
  const length = t - start;
  const spacing = (at: number): number => Number.EPSILON * Math.abs(at);
  const noise = polynomial ? polynomialNoise(part, polynomial) : 0;
  const integrator = new Integrator(Math.max(target, noise / 100), operand.longestPanel);
  const pieces: Approximation[] = [{ value: 0, error: noise }];
  const addPower = ({ value, error }: Approximation, sign: number, span: number, power: number): void => {
    const factor = response(span, power);
    if (factor !== 0)
      pieces.push({
        value: sign * value * factor,
        error: Math.abs(factor) * (error + Number.EPSILON * Math.abs(value)),
      });
  };

  // A constant is taken out of f, and its image is added in closed form.
  let level = 0;
  const reach = polynomial ? -polynomial.reach : 0;
  const covered = reach > 0.75 * length;
  if (polynomial) {
    const series = derivativeSeries(polynomial, whole);
    if (isLocal(part, length)) return { value: chebyshevSum(series[whole], 1) * response(length, whole), error: noise };
    pieces.push(convolvePolynomial(part, (share) => chebyshevSum(series[whole], 1 - 2 * share), reach, integrator));
    if (covered && subtractsInitial) return total(pieces);
    if (whole > 0) level = chebyshevSum(series[0], -1);
    for (let j = 1; j < whole; j++) addPower({ value: chebyshevSum(series[j], -1), error: 0 }, 1, reach, j);
  } else if (whole > 0) {
    // f is singular at t, and only an integral that converges as it stands can be taken.
    if (whole > 1 || part.terms.some(({ order }) => order === 1)) return { value: NaN, error: Infinity };
    if (isTooNarrow(part, Math.max(spacing(t), spacing(length)))) return { value: NaN, error: Infinity };
    level = checked(t);
  }
  if (!covered) {
    const back = (u: number): number => response(u, -1) * (checked(t - u) - level);
    const forth = (v: number): number => response(length - v, -1) * (checked(start + v) - level);
    const floor = (u: number): number => Math.abs(Number.EPSILON * level * response(u, -1));
    const split = Math.max(reach, length / 2);
    pieces.push(
      polynomial
        ? integrator.outwards(back, reach, split, spacing(t))
        : integrator.fromSingularEnd(back, split, spacing(t), floor),
    );
    pieces.push(integrator.fromSingularEnd(forth, length - split, spacing(start)));
  }
  if (!subtractsInitial) addPower({ value: level, error: 0 }, 1, length, 0);
  for (let j = 0; subtractsInitial && j < whole; j++) {
    addPower(
      {
        value: initial(j).value - (j === 0 ? level : 0),
        error: initial(j).error + (j === 0 ? Number.EPSILON * Math.abs(level) : 0),
      },
      -1,
      length,
      j,
    );
  }
  return total(pieces);
}

/**
 * One part at a time so near the start that f has hardly changed, and its values up to there have lost the derivatives
 * to rounding. The polynomial starts there too, and reaches past t.
 */
function applyPartEarly(
  part: OperatorPart,
  subtractsInitial: boolean,
  length: number,
  polynomial: LocalPolynomial,
  target: number,
): Approximation {
  const { whole, response } = part;
  const series = derivativeSeries(polynomial, whole);
  const q = (share: number): number => chebyshevSum(series[whole], 1 - (2 * length * (1 - share)) / polynomial.reach);
  const noise = (j: number): number => Math.abs(response(length, j)) * derivativeNoise(polynomial, j);
  const pieces = [
    convolvePolynomial(part, q, length, new Integrator(Math.max(target, noise(whole) / 100))),
    { value: 0, error: noise(whole) },
  ];
  for (let j = 0; !subtractsInitial && j < whole; j++) {
    pieces.push({ value: chebyshevSum(series[j], 1) * response(length, j), error: noise(j) });
  }
  return total(pieces);
}

/**
 * The operator at a time past the start, in one way after another, for the caller to stop at the first that is accurate.
 * `target` is the absolute error to aim for in each integral.
 */
export function* applyOperator(
  { parts, subtractsInitial }: Operator,
  operand: Operand,
  t: number,
  target: number,
): Generator<Approximation> {
  const { raw, start, roughness, horizon, longestPanel } = operand;
  let smooth = false;
  for (const allowed of roughness > ROUNDING_NOISE ? [ROUNDING_NOISE, roughness] : [ROUNDING_NOISE]) {
    const polynomial = localPolynomial(
      (tau) => raw(Math.max(tau, start)),
      t,
      -Math.min(t - start, longestPanel),
      allowed,
    );
    if (!polynomial) continue;
    smooth = true;
    yield total(parts.map((part) => applyPart(part, subtractsInitial, operand, t, polynomial, target)));
  }
  yield total(parts.map((part) => applyPart(part, subtractsInitial, operand, t, undefined, target)));
  const length = t - start;
  const opening = smooth && horizon > 2 * length ? localPolynomial(raw, start, horizon, roughness) : undefined;
  if (opening && opening.reach > length) {
    yield total(parts.map((part) => applyPartEarly(part, subtractsInitial, length, opening, target)));
  }
}
