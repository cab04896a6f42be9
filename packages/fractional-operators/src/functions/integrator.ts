import { chebyshevFit, FIT_DEGREE, type Approximation } from './chebyshev-fit.js';
import { limitOf } from './limit.js';

type Integrand = (x: number) => number;

/** Enough for some ten thousand pulses, each of which takes a few. */
const MOST_SPLITS = 60_000;
/** The far half of a range starts as this many panels, so that a short pulse is seen. */
const FIRST_PANELS = 8;
/** An error of this share of a sum is lost in its rounding. */
const BELOW_ROUNDING = 1e-17;
const MOST_HALVINGS = 50;
/** Half of an interval with a jump in it keeps at least this share of the change. A smooth change keeps one half. */
const KEPT_BY_JUMP = 0.75;

/** The two neighbouring doubles between which g jumps, where a jump makes up most of its change over the interval. */
function findJump(g: Integrand, from: number, to: number): { left: number; right: number; size: number } | undefined {
  let [left, right, atLeft, atRight] = [from, to, g(from), g(to)];
  for (;;) {
    const size = Math.abs(atRight - atLeft);
    const middle = left + (right - left) / 2;
    if (middle === left || middle === right) return { left, right, size };
    const value = g(middle);
    if (Math.abs(value - atLeft) > Math.abs(atRight - value)) [right, atRight] = [middle, value];
    else [left, atLeft] = [middle, value];
    if (!(Math.abs(atRight - atLeft) > KEPT_BY_JUMP * size)) return undefined;
  }
}

/** Adaptive Clenshaw–Curtis quadrature, for the integrals that make up one result. */
export class Integrator {
  private splits = 0;

  /**
   * `target` is the absolute error that is allowed on one panel. It rises to the rounding of the sums found.
   * `longestPanel` holds for `outwards` and `fromSingularEnd`, whose variable is a time.
   */
  constructor(
    private target: number,
    private readonly longestPanel = Infinity,
  ) {}

  /**
   * ∫ g from `from` up to `to`. g rounds its argument to a multiple of `spacing`, and has the further rounding
   * errors `noise`, which is relative, and `floor`, which is absolute.
   */
  between(g: Integrand, from: number, to: number, parts = 1, spacing = 0, noise = 0, floor = 0): Approximation {
    const edge = (i: number): number => (i === parts ? to : from + ((to - from) * i) / parts);
    const pending = Array.from({ length: parts }, (_, i) => [edge(i), edge(i + 1)]);
    let value = 0;
    let error = 0;
    for (let panel = pending.pop(); panel; panel = pending.pop()) {
      const [start, end] = panel;
      const { coefficients, tail, size, variation } = chebyshevFit(g, start, end);
      const width = end - start;
      const rounding =
        floor + (2 * Number.EPSILON + noise) * size + ((Number.EPSILON * end + spacing) * variation) / width;
      // The far tails of a pulse need no more digits than its peak has.
      this.target = Math.max(this.target, BELOW_ROUNDING * width * size);
      const settled = !(tail * width > this.target && tail > rounding);
      if (!settled && ++this.splits < MOST_SPLITS && width > 4 * Number.EPSILON * end) {
        const middle = start + width / 2;
        const { left, right, size: jump } = findJump(g, start, end) ?? { left: middle, right: middle, size: 0 };
        error = Math.hypot(error, jump * (right - left));
        if (left > start) pending.push([start, left]);
        if (right < end) pending.push([right, end]);
        continue;
      }
      for (let k = FIT_DEGREE; k >= 0; k -= 2) value += (width * coefficients[k]) / (1 - k * k);
      this.target = Math.max(this.target, BELOW_ROUNDING * Math.abs(value));
      error = Math.hypot(error, width * (tail + (Number.EPSILON / 4) * size));
    }
    return { value, error };
  }

  /** ∫ g from `from` > 0 up to `to`, on panels that double in length. */
  outwards(g: Integrand, from: number, to: number, spacing: number): Approximation {
    const pieces: Approximation[] = [];
    for (let start = from; start < to; start *= 2) {
      const end = Math.min(2 * start, to);
      const parts = Math.ceil(Math.max((FIRST_PANELS * start) / to, (end - start) / this.longestPanel));
      pieces.push(this.between(g, start, end, parts, spacing));
    }
    return total(pieces);
  }

  /**
   * ∫ g from 0 to `length`, where g may be singular at 0. Panels halve towards 0, and their sums are extrapolated.
   * g rounds its argument to a multiple of `spacing`, and `floor` gives any further absolute rounding error.
   */
  fromSingularEnd(g: Integrand, length: number, spacing: number, floor?: Integrand): Approximation {
    const sums: Approximation[] = [];
    let sum: Approximation = { value: 0, error: 0 };
    for (let end = length; sums.length < MOST_HALVINGS && (end > 64 * spacing || sums.length < 4); end /= 2) {
      const parts = Math.ceil(Math.max((FIRST_PANELS * end) / length, end / this.longestPanel) / 2);
      sum = total([sum, this.between(g, end / 2, end, parts, spacing, spacing / end, floor?.(end / 2))]);
      sums.push(sum);
    }
    return limitOf(sums);
  }
}

/** The sum of numbers whose errors are independent. */
export function total(parts: readonly Approximation[]): Approximation {
  return {
    value: parts.reduce((sum, { value }) => sum + value, 0),
    error: Math.hypot(...parts.map(({ error }) => error)),
  };
}
