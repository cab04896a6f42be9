// Right-hand sides that the solver cannot read, and can only call.
import { every, type Families } from '../known-problem.js';
import { decay, pulseResponse } from '../reference/closed-forms.js';

const HOURS_PER_DAY = 24;

export const CLOSURES: Families = {
  /** It uses its argument as scratch space. */
  'closure that changes y'(random) {
    const [order, rate] = [random.order(0.3), random.decades(0.1, 100)];
    function rhs(_t: number, y: Float64Array, out: Float64Array): void {
      y[0] *= rate;
      out[0] = -y[0];
    }
    return {
      input: { order, rhs, initial: [1] },
      time: [0, random.between(1, 6) / rate ** (1 / order)],
      exact: (t) => [decay(order, rate, t)],
    };
  },

  /** The solver is not told of the jumps. */
  'daily doses'(random) {
    const [order, rate, hours] = [random.order(0.5), random.decades(0.005, 0.1), random.between(0.5, 4)];
    const end = HOURS_PER_DAY * random.between(10, 30);
    return {
      input: {
        order,
        rhs: (t, y, out) => void (out[0] = Number(t % HOURS_PER_DAY < hours) - rate * y[0]),
        initial: [0],
      },
      time: [0, end],
      exact: (t) => [pulseResponse(order, rate, every(HOURS_PER_DAY, 0, end), hours, t)],
    };
  },
};
