import { expect, test } from 'vitest';
import { gamma, mittagLeffler, ode } from 'fracsolve';
import { errorOf, failureOf, solveKeys, solver } from './support.js';

test.each([
  ['0.6 + 0.3*sin(3*t)', 0.95, [1]],
  ['0.02 + 0.01*t', 0.5, [1]],
  ['1 - (t - 1)^2/2', 1.5, [1]],
  ['if(t < 1, 0.3, 0.8)', 0.9, [1]],
  ['1.5 + 0.4*cos(t)', 2.2, [1, 0]],
])('the order %s gives the derivative of a power at the order of each time', (order, p, initial) => {
  const equations = [`a = ${order}`, 'D[a] y = gamma(p + 1)/gamma(p + 1 - a)*t^(p - a) + (1 + t^p)^2 - y^2'];
  const solution = solveKeys({ parameters: { p }, equations, initial });
  expect(errorOf(solution, 'y', (t) => 1 + t ** p, [0.01, 0.99, 1.01, 2])).toBeLessThan(5e-9);
});

test('the closed forms of a power law agree with the path that any type takes', () => {
  const [power, general] = [{ type: 'caputo' }, { type: 'tempered', rate: 1e-14 }].map((type) =>
    solveKeys({
      derivatives: { d: { ...type, order: '0.1 + 0.4*t' } },
      equations: 'D[d] y = cos(5*t) - y',
      initial: 1,
    }),
  );
  expect(errorOf(power, 'y', (t) => general.at(t)[0], [1e-3, 1, 2])).toBeLessThan(1e-10);
});

test('a bounded kernel may vary too', () => {
  // The Caputo–Fabrizio derivative of t is (1 − exp(−αt/(1 − α)))/α.
  const derivatives = { d: { type: 'caputo-fabrizio', order: '0.3 + t/4' } };
  const equations = ['a = 0.3 + t/4', 'D[d] y = (1 - exp(-a*t/(1 - a)))/a + t - y'];
  expect(errorOf(solveKeys({ derivatives, equations, initial: 0 }), 'y', (t) => t, [0.5, 2])).toBeLessThan(1e-8);
});

test('an integral of varying order', () => {
  const exact = (t) => t ** (1.5 + 0.2 * t) / gamma(2.5 + 0.2 * t);
  expect(errorOf(solveKeys({ equations: 'y = I[0.5 + 0.2*t] t' }), 'y', exact, [0.1, 2])).toBeLessThan(1e-8);
});

test('a program gives the order as a function', () => {
  const problem = ode({ order: () => 0.7, initial: [1], time: [0, 1], rhs: (_, [y], out) => void (out[0] = -y) });
  expect(solver.solve(problem, { rtol: 1e-11 }).at(1)[0]).toBeCloseTo(mittagLeffler(-1, 0.7), 11);
});

test.each([
  ['0.8 + 0.5*sin(t)', 'the order crosses 1 at t = 0.4115'],
  ['0.8 + 0.25*exp(-((t - 1.3)/0.001)^2)', 'the order crosses 1 at t = 1.299'],
  ['0.5 - t', 'reaches or crosses 0 at t = 0.5'],
])('the order %s is refused', (order, message) => {
  expect(failureOf({ equations: `D[${order}] y = -y`, initial: 1 }).message).toContain(message);
});

test('an order cannot be both varying and distributed', () => {
  const derivatives = { d: { order: { over: [0, '0.5 + t/10'] } } };
  expect(failureOf({ derivatives, equations: 'D[d] y = -y', initial: 1 }).message).toContain(
    'both varying and distributed',
  );
});
