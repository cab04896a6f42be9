// Events that set an unknown. An error in the time of one reset is passed on to all that follow.
import { gamma } from 'fracsolve';
import { FLOOR, type Families } from '../known-problem.js';
import { rounded } from '../random.js';
import { decay, stepResponse } from '../reference/closed-forms.js';
import { firing, nextCrossing } from '../reference/firing.js';

const GRAVITY = 9.81;

export const RESETS: Families = {
  /** A leaky neuron, driven from barely above its threshold to far above it. */
  'integrate and fire'(random, tolerance) {
    const [order, drive] = [random.order(0.5), rounded(1 + random.decades(0.1, 10))];
    const rest = random.pick([0, random.between(-0.5, 0.7)]);
    const free = (t: number): number => drive * stepResponse(order, 1, t);
    return {
      input: {
        equations: [`D[${order}] v = ${drive} - v`],
        initial: { v: 0 },
        events: [{ when: 'v > 1', set: { v: String(rest) } }],
      },
      ...firing({ free, afterJump: (age) => decay(order, 1, age), rest }, Math.round(random.between(3, 15)), tolerance),
    };
  },

  /** The reset is of a rate. Of order 2 it is a ball. */
  bouncing(random) {
    const [order, height] = [random.pick([2, random.between(1.4, 2)]), random.decades(0.1, 100)];
    const [restitution, count] = [random.between(0.6, 0.95), Math.round(random.between(2, 8))];
    const bounces: { time: number; speed: number }[] = [];
    const kicks = (effect: (age: number) => number, t: number): number =>
      bounces.reduce(
        (sum, { time, speed }) => (t > time ? sum + (1 + restitution) * speed * effect(t - time) : sum),
        0,
      );
    const y = (t: number): number => height - (GRAVITY * t ** order) / gamma(order + 1) + kicks((age) => age, t);
    while (bounces.length <= count) {
      const time = nextCrossing((t) => -y(t), bounces.at(-1)?.time ?? 0);
      bounces.push({ time, speed: (GRAVITY * time ** (order - 1)) / gamma(order) - kicks(() => 1, time) });
    }
    const seen = bounces.slice(0, count);
    return {
      input: {
        equations: [`D[${order}] y = -${GRAVITY}`],
        initial: { y: [height, 0] },
        events: [{ when: 'y < 0', set: { "y'": `-${restitution}*y'` } }],
      },
      time: [0, rounded((bounces[count - 1].time + bounces[count].time) / 2)],
      names: ['y'],
      exact: (t) => [y(t)],
      floor: FLOOR.peak,
      events: { times: seen.map(({ time }) => time), timeScale: seen.map(({ speed }) => height / speed) },
    };
  },
};
