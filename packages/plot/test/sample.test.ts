import { sampleSolution } from '@fracsolve/plot';
import { ode, solve, timeFractionalDiffusion } from 'fracsolve';
import { expect, test } from 'vitest';

test('the samples of a system catch a pulse between the output times, far shorter than the span', () => {
  // y rises to 1 over [3, 3.001], and falls back over the next 0.001.
  const slope = (t) => (t < 3 || t >= 3.002 ? 0 : t < 3.001 ? 1000 : -1000);
  const keys = {
    order: 1,
    initial: [0],
    time: [0, 1000],
    jumps: [3, 3.001, 3.002],
    output: { times: [1000] },
  } as const;
  const { t, values } = sampleSolution(solve(ode({ ...keys, rhs: (at, _y, out) => (out[0] = slope(at)) })));
  expect(Math.max(...values.y)).toBeCloseTo(1, 4);
  expect(t.every((time, k) => k === 0 || time > t[k - 1])).toBe(true);
  expect([t[0], t.at(-1)]).toEqual([0, 1000]);
});

test('the samples of a rectangle are indexed by time, x and y', () => {
  const plane = ({ x, y }) => x + 10 * y;
  const domain = { x: [0, 1], y: [0, 2] } as const;
  const derivative = { type: 'caputo', order: 0.5 };
  const problem = timeFractionalDiffusion({ derivative, domain, initial: plane, boundary: plane, time: [0, 1] });
  const solution = solve(problem, { space: { scheme: 'chebyshev', points: 6 } });
  const { t, x, y, values } = sampleSolution(solution, { compact: true });
  expect(t).toEqual([1]);
  expect(values.u[0][20][60]).toBeCloseTo(plane({ x: x![20], y: y![60] }), 6);
});

test('the samples of a chosen grid show a thin peak, and no time that the grid does not resolve', () => {
  const keys = { derivative: 1, domain: { x: [0, 1] }, initial: { point: 0.4321 }, time: [0, 1e-6] } as const;
  const { t, values } = sampleSolution(solve(timeFractionalDiffusion({ ...keys, output: { times: [1e-6] } })));
  expect(t[1]).toBeCloseTo(1e-8, 12);
  expect(Math.max(...values.u.at(-1))).toBeCloseTo(1 / Math.sqrt(4e-6 * Math.PI), 2);
});
