import { expect, test } from 'vitest';
import { gamma, mittagLeffler, ode } from 'fracsolve';
import { failureOf, solveKeys, solver } from './support.js';

const twoPoint = { parameters: { slope: 0 }, equations: 'D[1.5] y = -y', initial: [0, 'slope'], time: [0, 1] };

test.each([
  ['y(1) = 5', 5 / mittagLeffler(-1, 1.5, 2)],
  ["y'(1) = 1", 1 / mittagLeffler(-1, 1.5, 1)],
  ['D[0.5] y(1) = 1', 1 / mittagLeffler(-1, 1.5, 1.5)],
  ['I[1](2*y)(1) + y(0) = 1', 0.5 / mittagLeffler(-1, 1.5, 3)],
])('%s fixes the slope, from a guess whose solution is 0', (slope, exact) => {
  const solution = solveKeys({ ...twoPoint, conditions: { slope } }, { verify: true });
  expect(solution.parameters.slope / exact).toBeCloseTo(1, 8);
  expect(solution.warnings).toEqual([]);
});

test('an eigenvalue is a zero of the Mittag-Leffler function', () => {
  const keys = {
    parameters: { lambda: 8 },
    conditions: { lambda: 'y(1) = 0' },
    equations: 'D[1.8] y = -lambda*y',
    initial: [0, 1],
    time: [0, 1],
  };
  expect(mittagLeffler(-solveKeys(keys).parameters.lambda, 1.8, 2)).toBeCloseTo(0, 10);
});

test('two conditions fix two parameters, with a delay, and those defined by them follow', () => {
  const keys = { parameters: { a: 1, b: 1, c: '2*b' }, conditions: { a: 'y(0) + y(1) = 3', b: 'y(1) = 2' } };
  const { a, b } = solveKeys({ ...keys, equations: 'D[0.5] y = c*y(t - 1)', initial: 'a' }).parameters;
  expect(a).toBeCloseTo(1, 9);
  expect(b).toBeCloseTo(gamma(1.5) / 2, 9);
});

test('a program gives the problem as a function of the parameters', () => {
  const withSlope = ({ slope }, conditions?) =>
    ode({ order: 2, initial: [[0, slope]], time: [0, 1], conditions, rhs: (_, [y], out) => void (out[0] = -y) });
  const conditions = { guess: { slope: 1 }, problem: (values) => withSlope(values), residuals: (at) => [at(1)[0] - 1] };
  expect(solver.solve(withSlope(conditions.guess, conditions), { rtol: 1e-9 }).parameters.slope).toBeCloseTo(
    1 / Math.sin(1),
    9,
  );
});

test.each([
  [{ slope: 'y(1)^2 = -1' }, 'Shooting does not converge for the conditions on slope'],
  [{ slope: 'y(2) = 1' }, 'lies outside the time span'],
  [{ slope: 'y = 1' }, 'Write it as: y(1)'],
  [{ slop: 'y(1) = 1' }, 'Did you mean slope?'],
  [{ slope: 'slope = 1' }, 'no condition reads the solution'],
])('%j is refused', (conditions, message) => expect(failureOf({ ...twoPoint, conditions }).message).toContain(message));

test.each([
  [
    'the span is far longer than the transient',
    { equations: "x' = k*(1 - x)", initial: 0, time: [0, 240] },
    'x(1) = 0.5',
    Math.LN2,
  ],
  ['the parameter stands in the condition alone', { equations: "x' = -x", initial: 1 }, 'k^2 = x(1)', Math.exp(-0.5)],
  [
    'another unknown is far larger',
    { equations: ["x' = -k*x", "p' = 0"], initial: { x: 1e-3, p: 1e9 } },
    'x(1) = 5e-4',
    Math.LN2,
  ],
  ['the answer is 0', { equations: "x' = k - x", initial: 1 }, 'x(1) = exp(-1)', 0],
  ['the answer is far from the guess', { equations: "x' = -k*x/1e9", initial: 1 }, 'x(1) = 0.5', 1e9 * Math.LN2],
])('a parameter is found where %s', (_, keys, k, exact) => {
  const { parameters } = solveKeys({ ...keys, parameters: { k: 1 }, conditions: { k } });
  expect(Math.abs(parameters.k - exact)).toBeLessThan(1e-8 * Math.max(1, exact));
});
