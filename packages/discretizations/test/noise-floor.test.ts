import { describe, expect, test } from 'vitest';
import { kellerSegel, rieszDiffusion, solve, timeFractionalDiffusion } from 'fracsolve';

const line = { domain: { x: [0, 1] }, time: [0, 1] } as const;
const orders = { flux: 0.5, gradient: 0.5, diffusion: 1.5, attractant: 1.5 };
const narrow =
  (unit) =>
  ({ x }) =>
    unit * Math.exp(-400 * (x - 0.5) ** 2);
const isCoarse = (problem, options) => solve(problem, options).warnings.join().includes('too coarse');

describe.each([
  [
    { scheme: 'central-difference', cells: 12 },
    (unit) => timeFractionalDiffusion({ ...line, derivative: 1, diffusion: 1e-5, initial: 0, source: narrow(unit) }),
  ],
  [
    { scheme: 'fractional-centered', cells: 12 },
    (unit) => rieszDiffusion({ ...line, order: 1.5, diffusion: 1e-5, initial: narrow(unit) }),
  ],
  [
    { scheme: 'fractional-collocation', points: 11 },
    (unit) => kellerSegel({ ...line, orders, derivative: 1, diffusion: 1e-5, chemotaxis: 0, initial: narrow(unit) }),
  ],
])('the warning of a coarse grid of $scheme', (space, problemIn) => {
  test.each([1, 1e-12, 1e12])('comes in a unit of %d', (unit) => {
    expect(isCoarse(problemIn(unit), { space })).toBe(true);
  });
});

test.each([1, 1e-12, 1e12])('a field of size %d that has decayed to noise gets no warning', (unit) => {
  const initial = ({ x }) => unit * Math.sin(Math.PI * x);
  const problem = timeFractionalDiffusion({ ...line, derivative: 1, diffusion: 100, initial });
  expect(isCoarse(problem, { space: { scheme: 'central-difference', cells: 40 } })).toBe(false);
});

test('a given atol is obeyed', () => {
  const problem = rieszDiffusion({ ...line, order: 1.5, diffusion: 1e-5, initial: narrow(1e-12) });
  expect(isCoarse(problem, { atol: 1e-9, space: { scheme: 'fractional-centered', cells: 12 } })).toBe(false);
});
