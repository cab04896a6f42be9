import { describe, expect, test } from 'vitest';
import { ode, solve } from 'fracsolve';

const scalar = (order, f, initial, end) =>
  ode({ order, rhs: (t, [y], out) => out.fill(f(t, y)), initial: [initial], time: [0, end] });
const prabhakar = (gamma, omega) => ({ type: 'prabhakar', order: 0.6, rho: 1, gamma, omega });

describe('imex with corrections and few steps', () => {
  const time = { scheme: 'imex', order: 1, steps: 15, corrections: 'auto' };

  test.each([
    ['a wall', (t, y) => 1 - t - 1e9 * Math.max(0, y - 0.25), 0],
    ['an exponential', (_, y) => 1 - Math.exp(5 * y), 1],
  ])('is caught when one step throws it far off %s, to where nothing is stiff', (_, f, initial) => {
    for (const order of [0.5, 0.7])
      expect(() => solve(scalar(order, f, initial, 2), { time })).toThrow(/gone unstable/);
  });

  test('is caught when the leap is among its starting values', () => {
    const problem = scalar(0.7, (_, y) => 1 - Math.exp(5 * y), 1, 2);
    expect(() => solve(problem, { time: { ...time, corrections: [0.7, 1.4] } })).toThrow(/gone unstable/);
  });

  test('warns of a runaway whose square overflows', () => {
    const problem = scalar(0.5, (_, y) => 10 * y * (1 - y), 0.1, 2);
    expect(solve(problem, { time: { ...time, steps: 10 } }).warnings.join()).toMatch(/may blow up/);
  });
});

describe.each(['lagrange', 'imex', 'adams-moulton'])('%s on a kernel that grows', (scheme) => {
  test.each([-1, -0.5])('exponentially, with gamma = %d, is not called unstable', (gamma) => {
    const problem = scalar(prabhakar(gamma, 1), (_, y) => -y, 1, 12);
    const [y] = solve(problem, { time: { scheme, steps: 1000 } }).at(12);
    expect(y / solve(problem).at(12)[0]).toBeCloseTo(1, 2);
  });

  test('like t^7 warns where rounding spoils it, and so does verify', () => {
    const solveTo = (end) =>
      solve(
        scalar(prabhakar(8, -1), (_, y) => -y, 1, end),
        { time: { scheme, steps: 3000 }, verify: true },
      );
    // The memory holds y at 1, but for a term in t^−7.4.
    const [early, late] = [solveTo(100), solveTo(500)];
    expect(early.at(100)[0]).toBeCloseTo(1, 3);
    expect(early.warnings).toEqual([]);
    expect(late.warnings).toEqual([expect.stringMatching(/rounding may spoil/), expect.stringMatching(/y is off by/)]);
    expect(late.errorEstimate).toBeGreaterThan(Math.abs(late.at(500)[0] - 1));
  });
});

test('a scheme that is unstable on a growing kernel is still caught', () => {
  const time = { scheme: 'imex', steps: 100 };
  expect(() =>
    solve(
      scalar(prabhakar(-1, 1), (_, y) => -20 * y, 1, 12),
      { time },
    ),
  ).toThrow(/gone unstable/);
  expect(() =>
    solve(
      scalar(prabhakar(8, -1), (_, y) => -y, 1, 100),
      { time },
    ),
  ).toThrow(/gone unstable/);
});
