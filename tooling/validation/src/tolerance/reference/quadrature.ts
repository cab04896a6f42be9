import { gamma } from 'fracsolve';

/** Fine enough for a pulse at an end that is 1e-5 of the interval wide. */
const SPACING = 1 / 64;
/** The first node is then near 1e-100, so that x^(−0.85) is integrated in full, and the last is 1 to rounding. */
const [FIRST, LAST] = [-5, 3.2];

/** The tanh-sinh rule on [0, 1]. Its nodes crowd towards both ends, so it takes layers there, and a singularity at 0. */
export const TANH_SINH: readonly { x: number; weight: number }[] = Array.from(
  { length: Math.ceil((LAST - FIRST) / SPACING) },
  (_, k) => {
    const u = FIRST + k * SPACING;
    const odds = Math.exp(Math.PI * Math.sinh(u));
    return { x: odds / (1 + odds), weight: (SPACING * Math.PI * Math.cosh(u) * odds) / (1 + odds) ** 2 };
  },
);

/** The integral of f from 0 to `length`. */
export function integrate(f: (x: number) => number, length: number): number {
  return length * TANH_SINH.reduce((sum, { x, weight }) => sum + weight * f(length * x), 0);
}

/** The solution of D^order y = source from rest. The source is smooth within each of the pieces, and 0 outside them. */
export function accumulate(
  order: number,
  source: (t: number) => number,
  pieces: readonly (readonly [number, number])[],
  t: number,
): number {
  let sum = 0;
  for (const [from, to] of pieces) {
    const end = Math.min(to, t);
    if (end > from) sum += integrate((back) => source(end - back) * (t - end + back) ** (order - 1), end - from);
  }
  return sum / gamma(order);
}
