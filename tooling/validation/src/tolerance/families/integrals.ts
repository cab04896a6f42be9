// Fractional integrals within an equation.
import { atRest, type Families } from '../known-problem.js';
import { rounded } from '../random.js';
import { collocate } from '../reference/collocation.js';
import { over, plus, power, real, sum, times } from '../reference/complex.js';
import { invertLaplace, type Transform } from '../reference/laplace.js';

/** With the gains and orders drawn here, the loop is stable and no pole has a larger imaginary part. */
const HEIGHT = 8;

export const INTEGRALS: Families = {
  /** The step response of a plant under a fractional PI controller. */
  'integral control'(random) {
    const [order, inner] = [random.order(0.5, 1.4), random.order(0.1)];
    const [proportional, integral] = [random.between(1, 5), random.decades(0.1, 2)];
    const transform: Transform = (s) => {
      const controller = plus(real(proportional), power(s, -inner, integral));
      return over(controller, times(s, sum(power(s, order), real(1), controller)));
    };
    return {
      input: {
        equations: [`D[${order}] y + y = ${proportional}*(1 - y) + ${integral}*I[${inner}](1 - y)`],
        initial: { y: atRest(order) },
      },
      time: [0, random.decades(3, 40)],
      names: ['y'],
      exact: (t) => [invertLaplace(transform, HEIGHT, t)],
    };
  },

  /** Cooling by radiation, as an equation of Abel's kind with no derivative. The temperature is in any unit. */
  'integral equation'(random) {
    const [order, hot, end] = [random.pick([0.5, random.order(0.4)]), random.decades(1e-2, 2e3), random.between(1, 10)];
    const surroundings = rounded(hot * random.between(0, 0.8));
    const rhs = ([y]: readonly number[]): number[] => [(surroundings ** 4 - y ** 4) / hot ** 3];
    return {
      input: { equations: [`y = ${hot} - I[${order}](y^4 - ${surroundings}^4)/${hot}^3`] },
      time: [0, end],
      names: ['y'],
      exact: collocate({ order, rhs, initial: [hot], end, step: 0.15 ** (1 / order) }),
    };
  },
};
