// Unknowns that are far from 1, or that pass through many decades. All but the last family give no atol.
import { atRest, FLOOR, type Families } from '../known-problem.js';
import { decay, stepResponse } from '../reference/closed-forms.js';
import { collocate } from '../reference/collocation.js';

export const SCALE: Families = {
  /** One unknown relaxes and another charges from 0, each in a unit of its own, on any scale of time. */
  'odd units'(random) {
    const [order, unit] = [random.order(0.2, 1.8), random.decades(1e-12, 1e12)];
    const [start, source, rate] = [random.decades(1e-20, 1e20), random.decades(1e-20, 1e20), unit ** -order];
    return {
      input: {
        equations: [`D[${order}] p = -${rate}*p`, `D[${order}] q = ${rate}*(${source} - q)`],
        initial: { p: atRest(order, start), q: atRest(order) },
      },
      time: [0, unit * random.decades(1, 1000)],
      exact: (t) => [start * decay(order, rate, t), source * rate * stepResponse(order, rate, t)],
    };
  },

  /** The clock is a calendar year, or seconds since some distant date. */
  'late start'(random) {
    const [order, start, span] = [random.order(0.5), random.decades(1e3, 1e6), random.decades(100, 1e4)];
    const rate = random.decades(1, 100) / span ** order;
    return {
      input: { equations: [`D[${order}] y = -${rate}*y`], initial: { y: 1 } },
      time: [start, start + span],
      exact: (t) => [decay(order, rate, t - start)],
    };
  },

  'small seed'(random) {
    const [order, seed] = [random.order(0.6), random.decades(1e-13, 1e-6)];
    const end = -Math.log(seed) * random.decades(1.2, 5);
    return {
      input: { equations: [`D[${order}] y = y*(1 - y)`], initial: { y: seed } },
      time: [0, end],
      exact: collocate({ order, rhs: ([y]) => [y * (1 - y)], initial: [seed], end, step: 0.1 }),
      floor: FLOOR.deep,
    };
  },

  /** It starts from one case in a large population, and is counted in shares of that. */
  epidemic(random) {
    const [order, seed, contact] = [random.order(0.7), random.decades(1e-10, 1e-6), random.between(0.3, 0.6)];
    // By this time the outbreak is over, and the cases have fallen by a few decades.
    const end = (30 * contact - Math.log(seed)) / (contact - 0.1) ** (1 / order);
    const rhs = ([s, i]: readonly number[]): number[] => [-contact * s * i, (contact * s - 0.1) * i];
    return {
      input: {
        equations: [`D[${order}] s = -${contact}*s*i`, `D[${order}] i = ${contact}*s*i - 0.1*i`],
        initial: { s: 1, i: seed },
      },
      time: [0, end],
      exact: collocate({ order, rhs, initial: [1, seed], end, step: 0.25 }),
      floor: FLOOR.deep,
    };
  },

  'decay over decades'(random) {
    const [fast, start] = [random.decades(2, 1e4), random.decades(1e-6, 1e6)];
    return {
      input: { equations: [`a' = -${fast}*a`, `b' = ${fast}*a - b`], initial: { a: start, b: 0 } },
      time: [0, random.between(15, 40)],
      exact: (t) => [
        start * Math.exp(-fast * t),
        (start * fast * Math.exp(-t) * Math.expm1((1 - fast) * t)) / (1 - fast),
      ],
      floor: FLOOR.deep,
    };
  },

  /** Predators and prey, who each fall by up to twelve decades and recover. The reference follows the logarithms. */
  'near extinction'(random) {
    const [start, end] = [random.between(10, 28), random.between(40, 80)];
    const rhs = ([u, v]: readonly number[]): number[] => [-Math.expm1(v), Math.expm1(u)];
    const logarithms = collocate({ order: 1, rhs, initial: [Math.log(start), 0], end, step: 0.01 });
    return {
      input: { equations: ["x' = x*(1 - y)", "y' = y*(x - 1)"], initial: { x: start, y: 1 } },
      time: [0, end],
      exact: (t) => logarithms(t).map(Math.exp),
      floor: FLOOR.deep,
    };
  },

  'atol given'(random, tolerance) {
    const [order, start] = [random.order(0.5), random.decades(1e-9, 1e9)];
    return {
      input: { equations: [`D[${order}] y = -y`], initial: { y: start } },
      time: [0, random.decades(10, 1e4)],
      atol: tolerance * start * random.decades(1e-5, 1),
      exact: (t) => [start * decay(order, 1, t)],
      floor: FLOOR.deep,
    };
  },
};
