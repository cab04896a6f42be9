// Two kinds of equation at once.
import type { Families } from '../known-problem.js';
import { rounded } from '../random.js';
import { log, over, plus, power, real, times } from '../reference/complex.js';
import { firing } from '../reference/firing.js';
import { invertLaplace, type Transform } from '../reference/laplace.js';
import { manufacture } from '../reference/manufactured.js';
import { delayedPowers, delayedResponse, type DelayLoop } from '../reference/method-of-steps.js';
import { drawTable, onsetsOf, superpose } from '../reference/signal.js';
import { movingOrder } from './varying-orders.js';

export const COMBINATIONS: Families = {
  /** A loop with a dead time follows a measured set point. Each corner of the input comes back after every delay. */
  'delay and input'(random) {
    const [order, lag] = [random.order(0.3), random.between(0.5, 2)];
    const [rate, gain, end] = [random.decades(0.1, 10), random.between(0.3, 1), rounded(lag * random.between(2, 5))];
    const u = drawTable(random, random.pick(['linear', 'hold', 'smooth']), end, 8);
    const loop: DelayLoop = { present: (s) => plus(power(s, order), real(rate)), gain, lag, height: 0 };
    const onsets = onsetsOf(u);
    return {
      input: {
        inputs: { u },
        equations: [`D[${order}] y + ${rate}*y = ${gain}*(u - y(t - ${lag}))`],
        initial: { y: 0 },
      },
      time: [0, end],
      names: ['y'],
      exact: (t) => [gain * superpose(onsets, (source, age) => delayedResponse(loop, source, age), t)],
    };
  },

  /** The constraint makes z³ + z equal to y, so that y obeys a linear equation. */
  'constraint and distributed order'(random) {
    const [low, high] = [random.pick([0, random.between(0, 0.4)]), random.pick([1, random.between(0.6, 1)])];
    const [rate, final] = [random.decades(0.2, 1e3), random.decades(0.5, 100)];
    const symbol: Transform = (s) => over(plus(power(s, high), power(s, low, -1)), log(s));
    const transform: Transform = (s) => over(real(rate * final), times(s, plus(symbol(s), real(rate))));
    const cubicRoot = (y: number): number => (2 / Math.sqrt(3)) * Math.sinh(Math.asinh(1.5 * Math.sqrt(3) * y) / 3);
    return {
      input: {
        derivatives: { kernel: { order: { weight: 1, over: [low, high] } } },
        equations: [`D[kernel] y = ${rate}*(${final} - z^3 - z)`, 'z^3 + z = y'],
        initial: { y: 0, z: 0 },
      },
      time: [0, random.decades(2, 40)],
      names: ['y', 'z'],
      exact(t) {
        const y = invertLaplace(transform, 0, t);
        return [y, cubicRoot(y)];
      },
    };
  },

  /** A neuron that inhibits itself after a delay, so that each reset comes back as a jump of the right side. */
  'reset and delay'(random, tolerance) {
    const [order, drive] = [random.order(0.6), random.between(2, 4)];
    const [gain, lag] = [random.between(0.2, 1), random.between(0.2, 1.5)];
    const free = (t: number): number => drive * delayedPowers(order, gain, lag, order, t);
    const afterJump = (age: number): number => delayedPowers(order, gain, lag, 0, age);
    return {
      input: {
        equations: [`D[${order}] v = ${drive} - ${gain}*v(t - ${lag})`],
        initial: { v: 0 },
        events: [{ when: 'v > 1', set: { v: '0' } }],
      },
      ...firing({ free, afterJump, rest: 0, lag }, Math.round(random.between(3, 7)), tolerance),
    };
  },

  'varying order and delay'(random) {
    const [first, end, lag] = [random.between(0.2, 0.95), random.between(3, 12), random.between(0.3, 2)];
    const [order, rate] = [movingOrder(random, first, random.order(0.2), end), random.decades(0.3, 100)];
    return manufacture(
      random,
      first,
      end,
      (y) => `${y.derivative(order, 1)} + ${rate}*${y.now}*(${y.now} + ${y.at(`t - ${lag}`)}/2)`,
    );
  },
};
