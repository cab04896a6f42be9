// Fractional derivatives in space with constant factors. On [−1, 1], each maps (1 − ξ)^a (1 + ξ)^b P_n^(a,b) to a
// multiple of the Jacobi polynomial P_n^(b,a), where a + b is its order and a and b are set by its skew.
import { logGamma } from 'fracsolve';
import { bisect } from '../../reference/closed-forms.js';

export interface Jumps {
  readonly order: number;
  /** a and b: the powers of the distance with which a solution leaves the upper and the lower end. */
  readonly upper: number;
  readonly lower: number;
  /** A factor of all the multiples. */
  readonly strength: number;
}

export const riesz = (order: number): Jumps => ({ order, upper: order / 2, lower: order / 2, strength: 1 });

/** left · D₊^order + right · D₋^order, for an order in (1, 2]. */
export function skewed(order: number, left: number, right: number): Jumps {
  if (order === 2) return { ...riesz(2), strength: left + right };
  const sine = (power: number): number => Math.sin(Math.PI * power);
  const lower = bisect((b) => left * sine(order - b) - right * sine(b), order - 1, 1);
  const upper = order - lower;
  return { order, upper, lower, strength: (-(left + right) * sine(order)) / (sine(upper) + sine(lower)) };
}

/** Minus the multiple for degree n, on an interval of this length. */
export const decayRate = ({ order, strength }: Jumps, n: number, length: number): number =>
  strength * Math.exp(logGamma(n + order + 1) - logGamma(n + 1)) * (2 / length) ** order;
