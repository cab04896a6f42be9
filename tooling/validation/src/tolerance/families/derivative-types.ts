// Each type of derivative, in a linear equation that its Laplace transform solves.
import type { Complex } from 'fracsolve';
import { atRest, type Families, type KnownProblem } from '../known-problem.js';
import type { Random } from '../random.js';
import { log, plus, power, real, times } from '../reference/complex.js';
import { invertLaplace } from '../reference/laplace.js';

/** What a derivative multiplies the Laplace transform by. */
type Multiplier = (s: Complex) => Complex;

/** With the rates and kernels drawn here, no pole or branch point has a larger imaginary part. */
const HEIGHT = 8;

/** D y = rate · (1 − y) from rest. */
function charging(random: Random, kernel: object, order: number, symbol: Multiplier): KnownProblem {
  const rate = random.decades(0.2, 2);
  const transform: Multiplier = (s) => power(times(s, plus(symbol(s), real(rate))), -1, rate);
  return {
    input: { derivatives: { kernel }, equations: [`D[kernel] y = ${rate}*(1 - y)`], initial: { y: atRest(order) } },
    time: [0, random.decades(2, 40)],
    exact: (t) => [invertLaplace(transform, HEIGHT, t)],
  };
}

/** The kernel falls where `growth`, which is rho · gamma − order, is below 0. Above, it grows like that power of t. */
function prabhakar(random: Random, growth: number): KnownProblem {
  const [order, rho, omega] = [random.between(0.2, 0.95), random.between(0.5, 1), -random.decades(0.2, 1.2)];
  const gamma = (order + growth) / rho;
  const symbol: Multiplier = (s) => times(power(s, order), power(plus(real(1), power(s, -rho, -omega)), gamma));
  return charging(random, { type: 'prabhakar', order, rho, gamma, omega }, order, symbol);
}

export const DERIVATIVE_TYPES: Families = {
  'Prabhakar, falling kernel': (random) => prabhakar(random, -random.between(0.05, 1)),
  'Prabhakar, growing kernel': (random) => prabhakar(random, random.pick([0, 1, 1, 1]) * random.between(0, 1.2)),

  'Riemann–Liouville'(random) {
    const order = random.between(0.1, 1.8);
    return charging(random, { type: 'riemann-liouville', order }, order, (s) => power(s, order));
  },

  tempered(random) {
    const [order, rate] = [random.between(0.1, 1.8), random.decades(0.01, 3)];
    const whole = Math.ceil(order);
    const symbol: Multiplier = (s) => times(power(s, whole), power(plus(s, real(rate)), order - whole));
    return charging(random, { type: 'tempered', order, rate }, order, symbol);
  },

  'sum of orders'(random) {
    const [low, high, weight] = [random.between(0.05, 0.6), random.between(0.7, 1.8), random.decades(0.1, 3)];
    const symbol: Multiplier = (s) => plus(power(s, low, weight), power(s, high));
    return charging(random, { order: [{ order: low, weight }, { order: high }] }, high, symbol);
  },

  'distributed order'(random) {
    const [low, high] = [random.pick([0, random.between(0, 0.4)]), random.pick([1, random.between(0.6, 1)])];
    const symbol: Multiplier = (s) => times(plus(power(s, high), power(s, low, -1)), power(log(s), -1));
    return charging(random, { order: { weight: 1, over: [low, high] } }, high, symbol);
  },

  /** A loaded spring with fractional damping, of the Bagley–Torvik kind. */
  'several terms'(random) {
    const [order, damping] = [random.between(0.2, 1.8), random.decades(0.02, 2)];
    const transform: Multiplier = (s) =>
      power(times(s, plus(plus(times(s, s), power(s, order, damping)), real(1))), -1);
    return {
      input: { equations: [`y'' + ${damping}*D[${order}] y + y = 1`], initial: { y: [0, 0] } },
      time: [0, random.between(10, 60)],
      exact: (t) => [invertLaplace(transform, HEIGHT, t)],
    };
  },
};
