// Orders that vary in time, with manufactured solutions.
import type { Families, KnownProblem } from '../known-problem.js';
import { rounded, type Random } from '../random.js';
import { manufacture } from '../reference/manufactured.js';

/** An order that starts at `first` and moves to `other`: to and fro, steadily, early, or all at once. */
export function movingOrder(random: Random, first: number, other: number, end: number): string {
  const share = random.pick([
    `sin(${random.between(2, 20)}*t/${end})^2`,
    `t/${end}`,
    `(1 - exp(-${random.decades(3, 1e3)}*t/${end}))`,
    `(t > ${random.between(0.2 * end, 0.8 * end)})`,
  ]);
  return `${first} + (${other} - ${first})*${share}`;
}

/** A cubic pull towards the solution. The order stays below `whole`, or in a third of the cases touches it. */
function pulled(random: Random, whole: number, rate: number, end: number): KnownProblem {
  const [low, high] = [rounded(whole - 0.9), rounded(whole - 0.05)];
  const first = random.between(low, high);
  const order = movingOrder(random, first, random.pick([whole, random.between(low, high), low]), end);
  return manufacture(random, first, end, (y) => `${y.derivative(order, whole)} + ${rate}*${y.now}^3`);
}

export const VARYING_ORDERS: Families = {
  'varying order below 1': (random) => pulled(random, 1, random.decades(0.1, 1e6), random.decades(0.5, 100)),
  'varying order above 1': (random) => pulled(random, 2, random.decades(0.02, 0.5), random.between(1, 6)),

  'integral of varying order'(random) {
    const [order, end, gain] = [random.order(0.3), random.between(2, 10), random.decades(0.1, 3)];
    const inner = movingOrder(random, random.between(0.1, 0.9), random.between(0.1, 0.9), end);
    return manufacture(
      random,
      order,
      end,
      (y) => `${y.derivative(order, 1)} + ${y.now} + ${gain}*${y.integral(inner)}`,
    );
  },
};
