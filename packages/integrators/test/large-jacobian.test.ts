// Systems with no Jacobian of their own, and too many unknowns for a dense one.
import { toDense, sumOperator } from '@fracsolve/linalg';
import { ode, solve } from 'fracsolve';
import { expect, test } from 'vitest';
import { adaptive, implicitEuler } from '../src/index.js';
import { jacobianOf } from '../src/jacobian/jacobian.js';
import { fieldSystem, largestError, stepThrough } from './systems.js';

const SIZE = 2100;
const start = (size) => Array.from({ length: size }, (_, i) => 1 + Math.sin(i) / 2);
const slopes = (system) => {
  const context = { rtol: 1e-6, atol: 1e-9, stats: { evaluations: 0, jacobians: 0 }, checkpoint() {} };
  const jacobian = jacobianOf(system, context);
  return { stats: context.stats, at: (state) => toDense(sumOperator(jacobian(0, Float64Array.from(state)))) };
};

test.each([
  [adaptive, {}, 1e-7],
  [implicitEuler, { steps: 20 }, 1e-6],
])('a stiff source is solved in few steps: %#', (scheme, options, error) => {
  // The solution u = 1 + t is a line, which both schemes follow exactly.
  const source = (t, u, out) => u.forEach((value, i) => (out[i] = 1 - 1e6 * (value ** 3 - (1 + t) ** 3)));
  const system = fieldSystem({ order: 1, initial: [new Array(SIZE).fill(1)], source });
  const { state, stats, warnings } = stepThrough(scheme, options, system);
  expect(largestError(state, () => 2)).toBeLessThan(error);
  expect([stats.steps < 50, stats.evaluations < SIZE, warnings]).toEqual([true, true, []]);
});

test('couplings are found, those that set in later too, and then cost few evaluations', () => {
  const partner = (i) => (7 * i + 3) % SIZE;
  const source = (_, u, out) => u.forEach((value, i) => (out[i] = -(value ** 2) + Math.max(0, u[partner(i)] - 2) ** 2));
  const { stats, at } = slopes(fieldSystem({ order: 1, initial: [start(SIZE)], source }));
  for (const [lift, searches] of [
    [0, false],
    [2, true],
    [3, false],
  ]) {
    const u = start(SIZE).map((value) => value + lift);
    const before = stats.evaluations;
    const exact = new Float64Array(SIZE * SIZE);
    u.forEach((value, i) => {
      exact[i * SIZE + i] -= 2 * value;
      exact[i * SIZE + partner(i)] += 2 * Math.max(0, u[partner(i)] - 2);
    });
    expect(largestError(at(u), (k) => exact[k])).toBeLessThan(1e-5);
    expect(stats.evaluations - before > 10).toBe(searches);
  }
});

test('stiff equations of order 2 are solved, where their derivatives take them past the size of a dense Jacobian', () => {
  const rhs = (t, y, out) => y.forEach((value, i) => (out[i] = -1e8 * (value - t)));
  const initial = Array.from({ length: SIZE / 2 }, () => [0, 1]);
  const solution = solve(ode({ order: 2, rhs, initial, time: [0, 1] }), {
    time: { scheme: 'lagrange', steps: 10 },
    verify: false,
  });
  expect(largestError(solution.at(1), () => 1)).toBeLessThan(1e-9);
});

test('a field that is 1e-12 of another is shifted on its own scale', () => {
  const unitOf = (i) => (i < SIZE / 2 ? 1 : 1e-12);
  const source = (_, u, out) => u.forEach((value, i) => (out[i] = -(value ** 2) / unitOf(i)));
  const blocks = ['u', 'v'].map((name, k) => ({
    name,
    range: [(k * SIZE) / 2, ((k + 1) * SIZE) / 2],
    order: 1,
    algebraic: false,
  }));
  const state = Array.from({ length: SIZE }, (_, i) => unitOf(i));
  expect(
    slopes(fieldSystem({ order: 1, initial: [state], source, blocks }))
      .at(state)
      .at(-1),
  ).toBeCloseTo(-2, 6);
});

test('a stiff source that also couples everything is still solved, with a warning', () => {
  function source(_, u, out) {
    const mean = u.reduce((sum, value) => sum + value) / u.length;
    u.forEach((value, i) => (out[i] = -99 * value - mean));
  }
  const system = fieldSystem({ order: 1, initial: [new Array(40_000).fill(1)], source });
  const { state, warnings } = stepThrough(implicitEuler, { steps: 4 }, system);
  expect(state[0] * 26 ** 4).toBeCloseTo(1, 8);
  expect(warnings).toEqual([expect.stringMatching(/40000 unknowns and no Jacobian.*Give the system a jacobian/)]);
});
