// Delays. The solution is singular again wherever a delayed time passes the start, or an earlier such place.
import { gamma } from 'fracsolve';
import { atRest, every, type Families } from '../known-problem.js';
import { rounded } from '../random.js';
import { plus, power, real, scaled, sum, times } from '../reference/complex.js';
import { sineTransform, type Transform } from '../reference/laplace.js';
import { manufacture } from '../reference/manufactured.js';
import { delayedResponse, type DelayLoop } from '../reference/method-of-steps.js';

/** The series of the pantograph equation is below rounding from this power of t on, over the spans drawn here. */
const HIGHEST_POWER = 60;

export const DELAYS: Families = {
  /** The history is a wave. In half of the cases the initial value does not continue it. */
  'delay with a history'(random) {
    const [order, lag] = [random.order(0.2, 1.6), random.decades(0.1, 10)];
    const perLag = (rate: number): number => rounded(rate / lag ** order);
    const damping = random.decades(0.1, order > 1 ? 2 : 1e4);
    const [rate, gain] = [perLag(damping), perLag(Math.max(1, damping) * random.between(0.4, 1.2))];
    const [level, frequency] = [random.between(0.5, 1.5), random.decades(1 / lag, 8 / lag)];
    const start = random.pick([level, random.between(-1, 2)]);
    // The solution less the history's own formula is 0 before the start. This is the source of that difference.
    const source: Transform = (s) =>
      sum(
        power(s, order - 1, start - level),
        power(s, -1, -(rate + gain) * level),
        times(plus(power(s, order, -1), real(-rate)), sineTransform(s, frequency)),
        scaled(sineTransform(s, frequency, -frequency * lag), -gain),
      );
    const height = Math.max(frequency, order > 1 ? rate ** (1 / order) : 0);
    const loop: DelayLoop = { present: (s) => plus(power(s, order), real(rate)), gain, lag, height };
    const end = rounded(lag * random.between(2, 7));
    return {
      input: {
        history: { y: `${level} + sin(${frequency}*t)` },
        equations: [`D[${order}] y = -${rate}*y - ${gain}*y(t - ${lag})`],
        initial: { y: atRest(order, start) },
      },
      time: [0, end],
      names: ['y'],
      exact: (t) => [t ? level + Math.sin(frequency * t) + delayedResponse(loop, source, t) : start],
      lookAt: every(lag, 1.001 * lag, end),
    };
  },

  /** Feedback of the Mackey–Glass kind, and a second delay that is far shorter than a step needs to be. */
  'long and short delay'(random) {
    const [order, end] = [random.order(0.2), random.between(3, 20)];
    const [long, short, rate] = [random.between(0.5, 2), random.decades(1e-4, 0.1), random.decades(1, 1e3)];
    const gain = rounded(rate * random.between(0.1, 0.8));
    return manufacture(random, order, end, (y) => {
      const [old, recent] = [y.at(`t - ${long}`), y.at(`t - ${short}`)];
      return `${y.derivative(order, 1)} + ${rate}*${y.now} + ${gain}*${recent} - 2*${old}/(1 + ${old}^4)`;
    });
  },

  /** The pantograph equation. Its delay vanishes at the start, so the first step reads itself. */
  'proportional delay'(random) {
    const [order, gain] = [random.order(0.3, 1.8), random.between(-1, 1)];
    const share = random.pick([0.5, random.between(0.05, 0.99)]);
    const factors = [1];
    for (let k = 0; k * order < HIGHEST_POWER; k++) {
      const ratio = gamma(k * order + 1) / gamma((k + 1) * order + 1);
      factors.push(factors[k] * ratio * (gain * share ** (k * order) - 1));
    }
    return {
      input: { equations: [`D[${order}] y = -y + ${gain}*y(${share}*t)`], initial: { y: atRest(order, 1) } },
      time: [0, random.between(1, 4)],
      names: ['y'],
      exact: (t) => [factors.reduceRight((higher, factor) => factor + higher * t ** order)],
    };
  },

  /** The delay swings so fast that the delayed time may run backwards, and in half of the cases it falls to 0. */
  'varying delay'(random) {
    const [order, end, lag] = [random.order(0.2, 1.6), random.between(3, 12), random.between(0.2, 2)];
    const [swing, frequency] = [random.pick([1, random.between(0.1, 0.9)]), random.between(0.5, 4)];
    const rate = random.decades(0.5, order > 1 ? 2 : 1e3);
    const gain = rounded(rate * random.between(0.1, order > 1 ? 0.3 : 0.8));
    const earlier = `t - ${lag}*(1 + ${swing}*sin(${frequency}*t))`;
    return manufacture(
      random,
      order,
      end,
      (y) => `${y.derivative(order, Math.ceil(order))} + ${rate}*${y.now} + ${gain}*sin(${y.at(earlier)})`,
    );
  },
};
