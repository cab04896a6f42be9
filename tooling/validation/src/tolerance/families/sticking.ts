// Solutions that reach the edge of a domain or a switch in a finite time, and then stay on it.
import { gamma } from 'fracsolve';
import { FLOOR, type Families } from '../known-problem.js';
import { bisect } from '../reference/closed-forms.js';
import { accumulate } from '../reference/quadrature.js';

export const STICKING: Families = {
  /** With the power 1/2 this is Torricelli's law. */
  draining(random) {
    const power = random.pick([0.5, random.between(0.2, 0.8)]);
    const [start, outflow] = [random.decades(1e-3, 100), random.decades(1e-3, 10)];
    const empty = start ** (1 - power) / (outflow * (1 - power));
    return {
      input: { equations: [`h' = -${outflow}*${power === 0.5 ? 'sqrt(h)' : `h^${power}`}`], initial: { h: start } },
      time: [0, empty * random.decades(1.2, 20)],
      exact: (t) => [start * Math.max(0, 1 - t / empty) ** (1 / (1 - power))],
      floor: FLOOR.peak,
    };
  },

  /** Each half swing is a cosine about ±friction. The block stays at the first turn where the spring is the weaker. */
  'dry friction'(random) {
    const [friction, start] = [random.decades(0.03, 0.3), random.between(1, 2)];
    const swings = Math.ceil((start - friction) / (2 * friction));
    function exact(t: number): number[] {
      const moved = Math.min(t, swings * Math.PI);
      const swing = Math.min(Math.floor(t / Math.PI), swings - 1);
      const amplitude = start - (2 * swing + 1) * friction;
      return [(-1) ** swing * friction + amplitude * Math.cos(moved), -amplitude * Math.sin(moved)];
    }
    return {
      input: { equations: ["x' = v", `v' = -x - ${friction}*sign(v)`], initial: { x: start, v: 0 } },
      time: [0, swings * Math.PI * random.between(1.2, 3)],
      exact,
      floor: FLOOR.peak,
    };
  },

  /** A shaken block breaks loose in each half period. Below a force of 1.86 it sticks again before the next. */
  'stick and slip'(random) {
    const force = random.between(1.1, 1.8);
    const loose = Math.asin(1 / force);
    function exact(t: number): number[] {
      const half = Math.floor((t - loose) / Math.PI);
      const slip = t - loose - half * Math.PI;
      return [half < 0 ? 0 : (-1) ** half * Math.max(0, force * (Math.cos(loose) - Math.cos(loose + slip)) - slip)];
    }
    return {
      input: { equations: [`v' = ${force}*sin(t) - sign(v)`], initial: { v: 0 } },
      time: [0, random.between(10, 40)],
      exact,
    };
  },

  /** A relay drives x down to a moving target, and is strong enough to keep it there. */
  'sliding mode'(random) {
    const [gain, start] = [random.decades(1.2, 20), random.between(0.5, 5)];
    const reached = bisect((t) => Math.sin(t) - start + gain * t, 0, (start + 1) / gain);
    return {
      input: { equations: [`x' = -${gain}*sign(x - sin(t))`], initial: { x: start } },
      time: [0, random.between(8, 30)],
      exact: (t) => [t < reached ? start - gain * t : Math.sin(t)],
    };
  },

  /** The heater's share of the time falls as the memory fades. Its meter E reads I^(1 − order) of the temperature. */
  'thermostat with memory'(random) {
    const [order, target] = [random.between(0.3, 0.85), random.between(0.5, 3)];
    const reached = (target * gamma(order + 1)) ** (1 / order);
    const temperature = (t: number): number => Math.min(target, t ** order / gamma(order + 1));
    const pieces = [
      [0, reached],
      [reached, Infinity],
    ] as const;
    return {
      input: { equations: [`D[${order}] T = (T < ${target})`, `E' = (T < ${target})`], initial: { T: 0, E: 0 } },
      time: [0, reached * random.decades(2, 20)],
      exact: (t) => [temperature(t), accumulate(1 - order, temperature, pieces, t)],
    };
  },
};
