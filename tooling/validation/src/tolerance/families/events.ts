// Crossings that come in close pairs, or early in a long span. A crossing too few or too many is an infinite error.
import { gamma, mittagLeffler } from 'fracsolve';
import { every, type Families } from '../known-problem.js';
import { bisect, decay } from '../reference/closed-forms.js';

/** A level is passed by at least this many tolerances. Closer, an answer within the tolerance may rightly miss it. */
const CLEAR_MARGIN = 10;

export const EVENTS: Families = {
  /** Of order 2 it is a ball. It lands within the first long step. */
  'early landing'(random) {
    const [order, speed] = [random.pick([2, random.between(1.3, 2)]), random.decades(1, 30)];
    const landing = ((speed * gamma(order + 1)) / 9.81) ** (1 / (order - 1));
    return {
      input: { equations: [`D[${order}] y = -9.81`], initial: { y: [0, speed] }, events: [{ when: 'y < 0' }] },
      time: [0, landing * random.decades(10, 1e4)],
      exact: (t) => [speed * t - (9.81 * t ** order) / gamma(order + 1)],
      events: { times: [landing], timeScale: landing / (order - 1) },
    };
  },

  'grazing peaks'(random, tolerance) {
    const level = 1 - Math.max(CLEAR_MARGIN * tolerance, random.decades(1e-5, 1e-2));
    const end = 2 * Math.PI * Math.round(random.between(3, 30));
    return {
      input: { equations: ["y'' = -y"], initial: { y: [0, 1] }, events: [{ when: `y > ${level}` }] },
      time: [0, end],
      exact: (t) => [Math.sin(t)],
      events: { times: every(2 * Math.PI, Math.asin(level), end), timeScale: 1 / Math.sqrt(1 - level ** 2) },
    };
  },

  /** Only the first swing of a damped fractional oscillator reaches the level, and only just. */
  'grazing overshoot'(random, tolerance) {
    const order = random.between(1.3, 1.8);
    const y = (t: number): number => decay(order, 1, t);
    const slope = (t: number): number => -(t ** (order - 1)) * mittagLeffler(-(t ** order), order, order);
    // For these orders the first trough lies between the times 2 and 4.5.
    const trough = bisect(slope, 2, 4.5);
    const level = y(trough) + Math.max(CLEAR_MARGIN * tolerance, random.decades(1e-5, 1e-2));
    const down = bisect((t) => level - y(t), 0, trough);
    return {
      input: { equations: [`D[${order}] y = -y`], initial: { y: [1, 0] }, events: [{ when: `y < ${level}` }] },
      time: [0, random.decades(10, 1000)],
      exact: (t) => [y(t)],
      events: { times: [down], timeScale: -1 / slope(down) },
    };
  },

  /** The unknown is smooth and slow, and only the event's own expression turns quickly. */
  'narrow window'(random) {
    const [order, place, half] = [random.order(0.4), random.between(5, 50), random.decades(1e-3, 0.1)];
    const reaches = (x: number): number => (x * gamma(order + 1)) ** (1 / order);
    const when = random.pick([`abs(x - ${place}) = ${half}`, `(x - ${place})^2 = ${half}^2`]);
    return {
      input: { equations: [`D[${order}] x = 1`], initial: { x: 0 }, events: [{ when }] },
      time: [0, reaches(place) * random.between(1.2, 5)],
      exact: (t) => [t ** order / gamma(order + 1)],
      events: { times: [reaches(place - half), reaches(place + half)], timeScale: reaches(place) / order },
    };
  },
};
