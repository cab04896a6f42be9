import { InputError, schema, type Complex } from '@fracsolve/core';
import { adamsHistoryRule, adamsRule, grunwaldWeights } from '@fracsolve/fractional-operators';
import { reciprocalGamma } from '@fracsolve/special-functions';
import { over, plus, polar, scaled } from '../common/complex.js';
import { historyOf } from '../convolution/adams-formula.js';
import { crowdedAngles, generatingFunction, halfTurns } from './winding.js';

export interface StabilityOptions {
  readonly scheme: 'adams-bashforth' | 'adams-moulton' | 'imex-adams' | 'imex';
  /** The order α of the derivative, in (0, 1]. */
  readonly alpha: number;
  /** The scheme's order: 1 to 3, or 1 or 2 for `imex`. The default is 2. */
  readonly order?: number;
  readonly history?: 'linear' | 'quadratic';
  /** For the two IMEX schemes: the explicit coefficient ρ over the implicit one λ. The default is 0.5. */
  readonly ratio?: number;
  /** The number of points on each half of the boundary. The default is 200. */
  readonly points?: number;
}

/** The values of λ h^α for which a scheme's solutions of D^α u = λ u, or of D^α u = λ u + ρ u, stay bounded. */
export interface StabilityRegion {
  /**
   * The boundary locus, a closed curve through 0, on which a mode neither grows nor decays. It holds the whole edge of the
   * region, and where it crosses itself, also arcs outside it. Points at infinity are left out.
   */
  readonly boundary: readonly Complex[];
  /** The scheme is stable on the real interval (realLimit, 0). It is −Infinity where that is the whole negative axis. */
  readonly realLimit: number;
  /** True when the region is the inside of the curve, and false when it reaches to infinity. */
  readonly bounded: boolean;
  contains(point: Complex): boolean;
}

/** With their slow tail in closed form, this many weights give the history to more digits than a step size needs. */
const LAGS = 2048;
const FAR = 1e9;
const ANGLES = 256;

function parse(options: StabilityOptions): Required<StabilityOptions> {
  const parsed = schema
    .object({
      scheme: schema.choice(['adams-bashforth', 'adams-moulton', 'imex-adams', 'imex']),
      alpha: schema.number({ above: 0, max: 1 }),
      order: schema.withDefault(schema.integer({ min: 1, max: options?.scheme === 'imex' ? 2 : 3 }), 2),
      history: schema.optional(schema.choice(['linear', 'quadratic'])),
      ratio: schema.optional(schema.number()),
      points: schema.withDefault(schema.integer({ min: 8, max: 10_000 }), 200),
    })
    .parse(options);
  const split = parsed.scheme.startsWith('imex');
  if (!split && parsed.ratio !== undefined) {
    throw new InputError(`${parsed.scheme} does not split the right-hand side. Remove ratio.`, { path: ['ratio'] });
  }
  if (parsed.scheme === 'imex' && parsed.history) {
    throw new InputError('imex takes the history that goes with its order. Remove history.', { path: ['history'] });
  }
  return { ...parsed, history: historyOf(parsed), ratio: parsed.ratio ?? 0.5 };
}

/**
 * The symbol of the scheme's left side at z = e^(i·angle). Its weights fall only as l^(−α), so those of (1 − z)^α/Γ(1 + α) are
 * taken out and added in closed form. What is left is faded out, which keeps the cut from rippling the curve.
 */
function leftSymbol(alpha: number, history: 'linear' | 'quadratic'): (angle: number) => Complex {
  const rule = adamsHistoryRule(alpha, history, LAGS);
  const tail = grunwaldWeights(alpha - 1, rule.weights.length);
  const share = reciprocalGamma(1 + alpha);
  const fade = (lag: number): number => Math.cos(Math.PI * Math.max(0, lag / LAGS - 0.5)) ** 2;
  const rest = { ...rule, weights: rule.weights.map((weight, lag) => (weight - share * tail[lag]) * fade(lag)) };
  return (angle) => {
    const power = polar(
      (2 * Math.sin(Math.abs(angle) / 2)) ** alpha,
      (alpha * (angle - Math.sign(angle) * Math.PI)) / 2,
    );
    return plus(generatingFunction(rest, polar(1, angle)), power, share);
  };
}

/**
 * The stability region of an Adams or IMEX scheme (Zhou, Suzuki, Zhang and Zayernouri 2020, Theorem 8). With the symbols
 * a(z) and b(z) of the scheme's two sides, λ h^α is in it when a(z) − λ h^α b(z) has no zero in the unit disc.
 */
export function stabilityRegion(options: StabilityOptions): StabilityRegion {
  const { scheme, alpha, order, history, ratio, points } = parse(options);
  const [implicit, explicit] = { 'adams-bashforth': [0, 1], 'adams-moulton': [1, 0] }[scheme as string] ?? [1, ratio];
  const [moulton, bashforth] = [adamsRule(alpha, order, 'moulton'), adamsRule(alpha, order, 'bashforth')];
  const left = leftSymbol(alpha, history);
  function sides(angle: number): [Complex, Complex] {
    const z = polar(1, angle);
    return [
      left(angle),
      plus(scaled(generatingFunction(moulton, z), implicit), generatingFunction(bashforth, z), explicit),
    ];
  }
  const locus = (angle: number): Complex => over(...sides(angle));

  const half = crowdedAngles(ANGLES);
  const circle = [
    ...half
      .slice(1)
      .map((angle) => -angle)
      .reverse(),
    ...half,
  ];
  const sampled = new Map(circle.map((angle) => [angle, sides(angle)]));
  function contains({ re, im }: Complex): boolean {
    if (!Number.isFinite(re + im)) throw new InputError(`the point must be finite, but it is ${re} + ${im}i.`);
    const symbol = (angle: number): Complex => {
      const [a, b] = sampled.get(angle) ?? sides(angle);
      return { re: a.re - re * b.re + im * b.im, im: a.im - re * b.im - im * b.re };
    };
    return (re === 0 && im === 0) || halfTurns(symbol, circle) === 0;
  }

  // The curve leaves 0 as angle^α. The first half of the points is spaced evenly along that, and the rest in the angle.
  const angleAt = (share: number): number =>
    share < 0.5 ? (Math.PI / 8) * (2 * share) ** (1 / alpha) : (Math.PI / 8) * (14 * share - 6);
  const upper = Array.from({ length: points }, (_, k) => locus(-angleAt(k / (points - 1)))).filter(
    ({ re, im }) => Math.hypot(re, im) < FAR,
  );
  const boundary = [...upper, ...upper.map(({ re, im }) => ({ re, im: -im })).reverse()];
  const bounded = [0.5, 0.75, 0.999].every((turn) => !contains(polar(FAR / 1000, turn * Math.PI)));
  return { boundary, realLimit: realLimit(contains), bounded, contains };
}

/** Walks out along the negative axis to the first unstable point, and then bisects. */
function realLimit(contains: StabilityRegion['contains']): number {
  const isStable = (distance: number): boolean => contains({ re: -distance, im: 0 });
  let unstable = 1e-6;
  if (!isStable(unstable)) return 0;
  while (isStable(unstable)) {
    if (unstable > FAR / 1000) return -Infinity;
    unstable *= 1.25;
  }
  let stable = unstable / 1.25;
  while (unstable - stable > 1e-7 * stable) {
    const middle = (stable + unstable) / 2;
    if (isStable(middle)) stable = middle;
    else unstable = middle;
  }
  return -stable;
}
