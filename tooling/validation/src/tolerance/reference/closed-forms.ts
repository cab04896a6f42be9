import { gamma, mittagLeffler } from 'fracsolve';

/** The solution of D^order y = −rate · y from 1. */
export function decay(order: number, rate: number, t: number): number {
  return order === 1 ? Math.exp(-rate * t) : mittagLeffler(-rate * t ** order, order);
}

/** The solution of D^order y = 1 − rate · y from rest, which is 0 before the time 0. */
export function stepResponse(order: number, rate: number, t: number): number {
  return t > 0 ? t ** order * mittagLeffler(-rate * t ** order, order, order + 1) : 0;
}

/** The same with a source that is 1 for `width` after each of the `starts`, and 0 between. */
export function pulseResponse(
  order: number,
  rate: number,
  starts: readonly number[],
  width: number,
  t: number,
): number {
  return starts.reduce(
    (sum, on) => sum + stepResponse(order, rate, t - on) - stepResponse(order, rate, t - on - width),
    0,
  );
}

/** The Caputo derivative of t^power, for a power above ⌈order⌉ − 1. */
export function powerRule(power: number, order: number, t: number): number {
  return (gamma(power + 1) / gamma(power + 1 - order)) * t ** (power - order);
}

/** Where a function that is negative at `low` and positive at `high` changes sign, to the last digit. */
export function bisect(f: (x: number) => number, low: number, high: number): number {
  for (;;) {
    const middle = (low + high) / 2;
    if (middle <= low || middle >= high) return middle;
    if (f(middle) < 0) low = middle;
    else high = middle;
  }
}
