// Equations that are not solved for the derivative of an unknown.
import { atRest, type Families } from '../known-problem.js';
import { decay } from '../reference/closed-forms.js';
import { collocate } from '../reference/collocation.js';
import { manufacture } from '../reference/manufactured.js';

export const IMPLICIT_DERIVATIVES: Families = {
  /** A store whose content is a nonlinear function of its level. The content relaxes as in a linear equation. */
  'derivative of an expression'(random) {
    const [order, start, final] = [random.order(0.2, 1.5), random.between(1.5, 2.5), random.between(3, 6)];
    const rate = random.decades(0.1, order > 1 ? 5 : 1e5);
    const [content, level] = random.pick<[string, (content: number) => number]>([
      ['y^3', Math.cbrt],
      ['exp(y)', Math.log],
      ['sqrt(y)', (root) => root ** 2],
      ['1/y', (reciprocal) => 1 / reciprocal],
    ]);
    return {
      input: {
        equations: [`D[${order}](${content}) = ${rate}*(${final} - ${content})`],
        initial: { y: atRest(order, level(start)) },
      },
      time: [0, random.decades(1, 30)],
      names: ['y'],
      exact: (t) => [level(final + (start - final) * decay(order, rate, t))],
    };
  },

  /** The damping of a Van der Pol oscillator, on a lower derivative. */
  'factor on a lower derivative'(random) {
    const [order, lower] = [random.pick([2, random.between(1.3, 2)]), random.between(0.2, 0.95)];
    const mu = random.decades(0.3, 10);
    return manufacture(
      random,
      order,
      random.between(2, 10),
      (y) => `${y.derivative(order, 2)} + ${mu}*(${y.now}^2 - 0.5)*${y.derivative(lower, 1)} + ${y.now}`,
    );
  },

  /** A capacity that depends on the state, or a rate that saturates. */
  'factor on the highest derivative'(random) {
    const [order, strength] = [random.order(0.4), random.decades(0.3, 30)];
    const [start, end] = [random.between(1.5, 4), random.between(3, 20)];
    const [left, slope] = random.pick<[string, (y: number) => number]>([
      [`(1 + ${strength}*y^2)*D[${order}] y`, (y) => (1 - y) / (1 + strength * y * y)],
      [`sinh(${strength}*D[${order}] y)/${strength}`, (y) => Math.asinh(strength * (1 - y)) / strength],
    ]);
    return {
      input: { equations: [`${left} = 1 - y`], initial: { y: start } },
      time: [0, end],
      names: ['y'],
      exact: collocate({ order, rhs: ([y]) => [slope(y)], initial: [start], end, step: 0.02 }),
    };
  },
};
