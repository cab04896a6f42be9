// The equations of a long step may have several solutions. A scheme must take the right one, or fail.
import { describe, expect, test } from 'vitest';
import { createDefaultSolver, ode, readProblem, solve } from 'fracsolve';

const solver = createDefaultSolver();
const written = (equations, initial, end = 2) =>
  readProblem(JSON.stringify({ model: 'ode', equations, initial, time: [0, end] }), { solver }).problem;
const closure = (f, initial) =>
  ode({ order: 1, rhs: (t, [y], out) => out.fill(f(y)), initial: [initial], time: [0, 2] });

const WITH_MEMORY = ['bdf2', 'trapezoidal', 'lagrange', 'grunwald-letnikov', 'adams-moulton'];
const SCHEMES = [...WITH_MEMORY, 'implicit-euler', 'crank-nicolson', 'pade'];

describe.each(SCHEMES)('%s', (scheme) => {
  const last = (problem, steps) => solve(problem, { time: { scheme, steps } }).at(2)[0];

  // y runs out near t = 1 and stays at 0. Beyond the pole at −K, it would go on falling to −1.
  test.each([1e-3, 1e-6])('does not pass the pole of Michaelis–Menten kinetics with K = %d', (K) => {
    for (const problem of [written([`y' = -y/(${K} + y)`], { y: 1 }), closure((y) => -y / (K + y), 1)]) {
      for (const steps of [15, 33]) expect(() => last(problem, steps)).toThrow(/over a pole|does not converge/);
    }
  });

  test('solves them with steps that are short enough', () => {
    // The closed form is K ln y + y = 1 − t.
    const y = last(written(["y' = -y/(0.1 + y)"], { y: 1 }), 2000);
    expect(0.1 * Math.log(y) + y).toBeCloseTo(-1, 1);
  });

  test('passes a denominator whose zero is no pole', () => {
    const smooth = (y) => -1 - Math.sin(y) / y;
    const expected = solve(closure(smooth, 1)).at(2)[0];
    expect(last(written(["y' = -1 - sin(y)/y"], { y: 1 }), 200)).toBeCloseTo(expected, 1);
  });
});

test("pade keeps to the branch of shorter steps on Robertson's kinetics", () => {
  const equations = ["a' = -0.04*a + 1e4*b*c", "b' = 0.04*a - 1e4*b*c - 3e7*b^2", "c' = 3e7*b^2"];
  const error = (end, steps, expected) =>
    Math.abs(
      solve(written(equations, { a: 1, b: 0, c: 0 }, end), { time: { scheme: 'pade', steps } }).at(end)[0] - expected,
    );
  for (const steps of [8, 10]) expect(error(40, steps, 0.7158270687)).toBeLessThan(2e-5);
  for (let steps = 250; steps <= 400; steps += 10) expect(error(40, steps, 0.7158270687)).toBeLessThan(1e-6);
  expect(error(1000, 200, 0.3368745306)).toBeLessThan(5e-5);
});
