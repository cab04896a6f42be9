// Equations with no derivative: constraints that must be solved, and quantities that are only named.
import type { Families } from '../known-problem.js';
import { rounded } from '../random.js';
import { bisect, decay } from '../reference/closed-forms.js';
import { collocate } from '../reference/collocation.js';

/** Of a diode at room temperature, in volts. */
const THERMAL_VOLTAGE = 0.026;

export const ALGEBRAIC: Families = {
  /** A capacitor charges through a diode and a resistor. The guess for the diode's voltage is poor. */
  'diode constraint'(random) {
    const [order, supply, end] = [random.order(0.5), random.between(1.5, 12), random.between(2, 15)];
    const [saturation, leak] = [random.decades(1e-12, 1e-6), random.between(0.1, 1)];
    const current = (drop: number): number => saturation * Math.expm1(drop / THERMAL_VOLTAGE);
    const dropAt = (v: number): number => bisect((drop) => drop + current(drop) + v - supply, 0, 1);
    const rhs = ([v]: readonly number[]): number[] => [supply - v - dropAt(v) - leak * v];
    const voltage = collocate({ order, rhs, initial: [0], end, step: 0.05 });
    return {
      input: {
        equations: [
          `D[${order}] v = ${supply} - v - drop - ${leak}*v`,
          `${saturation}*(exp(drop/${THERMAL_VOLTAGE}) - 1) = ${supply} - v - drop`,
        ],
        initial: { v: 0, drop: random.pick([0, 0.7]) },
      },
      time: [0, end],
      names: ['v', 'drop'],
      exact: (t) => voltage(t).flatMap((v) => [v, dropAt(v)]),
    };
  },

  /** A circuit in its own units. The current is a difference that fades, and is used before it is defined. */
  'named quantities'(random) {
    const [order, supply] = [random.order(0.3), random.decades(1e-3, 400)];
    const [resistance, capacity] = [random.decades(1e-2, 1e6), random.decades(1e-6, 1e2)];
    const rate = 1 / (resistance * capacity);
    return {
      input: {
        equations: [
          `heat = ${resistance}*current^2`,
          `${capacity}*D[${order}] v = current`,
          `current = (${supply} - v)/${resistance}`,
        ],
        initial: { v: 0 },
      },
      time: [0, rounded((random.decades(1, order < 1 ? 100 : 5) / rate) ** (1 / order))],
      names: ['v', 'current', 'heat'],
      exact(t) {
        const current = (supply * decay(order, rate, t)) / resistance;
        return [supply - resistance * current, current, resistance * current ** 2];
      },
    };
  },
};
