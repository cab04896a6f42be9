import { expect, test } from 'vitest';
import { InputError, ode, solve } from 'fracsolve';

const rhs = (_, y, out) => y.forEach((value, i) => (out[i] = -value));
const base = { order: 0.5, rhs, initial: [1], time: [0, 1] };

test.each([
  [{ order: 1.5 }, "y has order 1.5, so it needs two initial values, y(0) and y'(0). Write: y: [1, 0]"],
  [{ initial: [[1, 2]] }, 'needs one initial value'],
  [{ order: -0.5 }, 'order must be a number above 0'],
  [{ order: NaN }, 'order must be a number above 0'],
  [{ order: [0.5, 0.6] }, 'order has 2 entries, but initial has 1'],
  [{ order: undefined }, 'order is missing'],
  [{ time: [2, 0] }, 'time must run forwards'],
  [{ initial: [Infinity] }, 'must be a number'],
  [{ initial: new Float64Array(200_001) }, 'past the limit of 200000'],
  [{ inital: [1] }, 'Did you mean initial?'],
  [{ output: { times: [0.5, 2] } }, 'outside [0, 1]'],
  [{ output: { times: [0.5, 0.2] } }, 'must rise'],
  [{ output: { x: [0.5] } }, 'no x axis'],
  [{ initial: [1, 2], names: ['a', 'a'] }, 'two unknowns are named a'],
  [{ order: undefined, terms: [{ equation: 0, derivative: 1, coefficient: 0 }] }, 'no equation has a derivative'],
  [{ order: { weight: ({ alpha }) => alpha - 0.5, over: [0, 1] } }, 'not negative'],
  [{ order: { weight: 0, over: [0, 1] } }, 'zero for all orders'],
  [{ order: { type: 'caputa', order: 0.5 } }, 'Did you mean caputo?'],
  [{ order: { type: 'riemann-liouville', order: 0.5 } }, 'leading Riemann–Liouville'],
  [{ rhs: (_, y) => [-y[0]] }, 'rhs did not write out[0]'],
])('refuses %o', (change, message) => {
  const attempt = () => solve(ode({ ...base, ...change }));
  expect(attempt).toThrow(InputError);
  expect(attempt).toThrow(message);
});

test('a problem is frozen, and does not follow later changes to its input', () => {
  const initial = [1];
  const problem = ode({ ...base, initial });
  initial[0] = 5;
  expect([problem, problem.initial, problem.time, problem.terms].every(Object.isFrozen)).toBe(true);
  expect(problem.initial).toEqual([[1]]);
});

test('a changed copy of a problem is validated when it is solved', () => {
  const problem = ode({ ...base, order: 1 });
  expect(solve({ ...problem, time: [0, 2] }).at(2)[0]).toBeCloseTo(Math.exp(-2), 7);
  expect(() => solve({ ...problem, time: [0, -2] })).toThrow('must run forwards');
});

test('terms couple the derivatives of several unknowns', () => {
  // x′ + y′ = 3 and x′ − y′ = 1
  const terms = [
    [0, 0, 1],
    [0, 1, 1],
    [1, 0, 1],
    [1, 1, -1],
  ].map(([equation, unknown, coefficient]) => ({ equation, unknown, coefficient, derivative: 1 }));
  const [x, y] = solve(ode({ terms, rhs: (_t, _y, out) => out.set([3, 1]), initial: [0, 0], time: [0, 1] })).at(1);
  expect(x).toBeCloseTo(2, 9);
  expect(y).toBeCloseTo(1, 9);
});

test('output times can be spread on a log scale', () => {
  const { output } = ode({ ...base, output: { times: { count: 3, from: 1e-4, spacing: 'log' } } });
  expect(output.times).toEqual([1e-4, expect.closeTo(1e-2, 15), 1]);
});
