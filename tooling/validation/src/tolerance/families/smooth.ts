// Closures with smooth or switched sources, over the whole range of orders and of stiffness.
import { mittagLeffler } from 'fracsolve';
import { atRest, type Families } from '../known-problem.js';
import { powerRule, pulseResponse } from '../reference/closed-forms.js';

/** Near order 2 and above it a solution keeps oscillating, so there the rates are mild and the spans short. */
const WELL_DAMPED_BELOW = 1.7;

export const SMOOTH: Families = {
  relaxation(random) {
    const order = random.between(0.05, 2.5);
    const rate = random.decades(0.1, order < WELL_DAMPED_BELOW ? 1e10 : 2);
    const initial = atRest(order, 1).map((value, k) => (k ? random.between(-1, 1) : value));
    const part = (k: number, t: number): number => t ** k * mittagLeffler(-rate * t ** order, order, k + 1);
    return {
      input: { order, rhs: (_t, y, out) => void (out[0] = -rate * y[0]), initial: [initial] },
      time: [0, order < WELL_DAMPED_BELOW ? random.decades(0.1, 1e4) : random.between(2, 12)],
      exact: (t) => [initial.reduce((sum, value, k) => sum + value * part(k, t), 0)],
    };
  },

  /** D z = λ z for a complex z, with λ just inside the stable sector. */
  'barely damped oscillation'(random) {
    const order = random.between(0.3, 1.5);
    const angle = (order * Math.PI) / 2 + random.between(0.01, 0.3);
    const [re, im] = [Math.cos(angle), Math.sin(angle)];
    return {
      input: {
        order,
        rhs: (_t, [x, y], out) => out.set([re * x - im * y, im * x + re * y]),
        initial: [atRest(order, 1), atRest(order)],
      },
      time: [0, random.between(10, 200)],
      exact(t) {
        const z = mittagLeffler({ re: re * t ** order, im: im * t ** order }, order);
        return [z.re, z.im];
      },
    };
  },

  /** The solver is told of the jumps in half of the cases. */
  'switched source'(random) {
    const order = random.order(0.05, 1.8);
    const rate = random.decades(0.1, order < 1 ? 1e6 : 10);
    const start = random.pick([0, random.between(-20, 20)]);
    const [on, width] = [start + random.between(0.2, 2), random.between(1, 3)];
    return {
      input: {
        order,
        rhs: (t, y, out) => void (out[0] = Number(t > on && t <= on + width) - rate * y[0]),
        jumps: random.pick([[], [on, on + width]]),
        initial: [atRest(order)],
      },
      time: [start, start + 8],
      exact: (t) => [pulseResponse(order, rate, [on], width, t)],
    };
  },

  /** A cubic pull towards 1 + t^power, whose source is not smooth at the start. */
  'stiff and nonlinear'(random) {
    const order = random.between(0.05, 2.5);
    const power = order + random.between(0, 1.5);
    const rate = random.decades(0.1, order < WELL_DAMPED_BELOW ? 1e10 : 1);
    const truth = (t: number): number => 1 + t ** power;
    return {
      input: {
        order,
        rhs: (t, y, out) => void (out[0] = powerRule(power, order, t) - rate * (y[0] ** 3 - truth(t) ** 3)),
        initial: [atRest(order, 1)],
      },
      time: [0, order < WELL_DAMPED_BELOW ? random.between(1, 5) : 1],
      exact: (t) => [truth(t)],
    };
  },

  /** Two coupled unknowns: one follows a sine, and the other a power. */
  'mixed orders'(random) {
    const orders = [random.between(0.05, 1), random.order(0.05, 1.6)];
    const [frequency, rate] = [random.between(0.5, 6), random.decades(1, 1e8)];
    const power = orders[1] + random.between(0, 1);
    const exact = (t: number): number[] => [Math.sin(frequency * t), t ** power];
    function rhs(t: number, y: Float64Array, out: Float64Array): void {
      const [first, second] = exact(t).map((value, i) => y[i] - value);
      const wave = frequency * t ** (1 - orders[0]) * mittagLeffler(-((frequency * t) ** 2), 2, 2 - orders[0]);
      out[0] = wave - rate * first + 0.5 * Math.sin(second);
      out[1] = powerRule(power, orders[1], t) - second + 0.5 * first;
    }
    return { input: { order: orders, rhs, initial: [0, atRest(orders[1])] }, time: [0, 4], exact };
  },
};
