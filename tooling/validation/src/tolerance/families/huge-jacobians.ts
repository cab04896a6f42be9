// Where the Jacobian is far larger than the secant, Newton's corrections are small long before the equations hold.
import { gamma } from 'fracsolve';
import type { Families } from '../known-problem.js';
import { decay } from '../reference/closed-forms.js';
import { collocate } from '../reference/collocation.js';
import { integrate } from '../reference/quadrature.js';

/** kT/q at room temperature, in volts. */
const THERMAL_VOLTAGE = 0.02585;

export const HUGE_JACOBIANS: Families = {
  /** The slope of the root is infinite at the start. */
  'steep root'(random) {
    const [order, power, end] = [random.order(0.6), random.between(0.2, 0.7), random.decades(2, 50)];
    return {
      input: { equations: [`D[${order}] y = 1 - y^${power}`], initial: { y: 0 } },
      time: [0, end],
      exact: collocate({ order, rhs: ([y]) => [1 - y ** power], initial: [0], end, step: 0.1 }),
    };
  },

  /** A force that reverses at t = 1 presses y into a wall, and then pulls it away. */
  'wall that is left'(random) {
    const [stiffness, wall] = [random.decades(1e4, 1e12), random.between(0.05, 0.45)];
    const free = (t: number): number => t - t ** 2 / 2;
    const [hit, left] = [1 - Math.sqrt(1 - 2 * wall), 1 + 1 / stiffness];
    const depth = (t: number): number => (left - t - (left - hit) * Math.exp(-stiffness * (t - hit))) / stiffness;
    return {
      input: { equations: [`y' = 1 - t - ${stiffness}*max(0, y - ${wall})`], initial: { y: 0 } },
      time: [0, random.between(2, 6)],
      exact: (t) => [t < hit ? free(t) : wall + (t < left ? depth(t) : free(t) - free(left))],
    };
  },

  /** Inside the wall the equation is linear, so the depth is the free speed convolved with the relaxation. */
  'wall with memory'(random) {
    const [order, stiffness, wall] = [random.between(0.3, 1), random.decades(1e2, 1e10), random.between(0.2, 1)];
    const hit = (wall * gamma(order + 1)) ** (1 / order);
    const depth = (t: number): number =>
      integrate((age) => decay(order, stiffness, age) * (t - age) ** (order - 1), t - hit) / gamma(order);
    return {
      input: { equations: [`D[${order}] y = 1 - ${stiffness}*max(0, y - ${wall})`], initial: { y: 0 } },
      time: [0, hit * random.decades(2, 20)],
      exact: (t) => [t <= hit ? t ** order / gamma(order + 1) : wall + depth(t)],
    };
  },

  /** A capacitor discharges through a diode, by the same few millivolts in each decade of time. */
  diode(random) {
    const [leak, start] = [random.decades(1e-10, 1e-5), random.between(0.5, 1.2)];
    function voltage(t: number): number {
      const x = (leak * t) / THERMAL_VOLTAGE;
      return -THERMAL_VOLTAGE * Math.log(Math.exp(-x - start / THERMAL_VOLTAGE) - Math.expm1(-x));
    }
    return {
      input: { equations: [`v' = -${leak}*(exp(v/${THERMAL_VOLTAGE}) - 1)`], initial: { v: start } },
      time: [0, random.decades(1, 1e4)],
      exact: (t) => [voltage(t)],
    };
  },

  /** An exponential current ties v to a voltage that rises like t^order. */
  electrode(random) {
    const [order, exchange, steepness] = [random.order(0.3), random.decades(1e-6, 1e3), random.between(10, 40)];
    const current = `${exchange}*sinh(${steepness}*(t^${order} - v))`;
    return {
      input: { equations: [`D[${order}] v = gamma(1 + ${order}) + ${current}`], initial: { v: 0 } },
      time: [0, random.decades(1, 100)],
      exact: (t) => [t ** order],
    };
  },
};
