import { expect, test } from 'vitest';
import { createDefaultSolver, kellerSegel, timeFractionalDiffusion } from '../src/index.js';

const line = { derivative: 0.5, domain: { x: [0, 1] }, time: [0, 1], initial: ({ x }) => Math.sin(2 * Math.PI * x) };
const square = { x: [0, 1], y: [0, 1] };
const spaceOf = (input) => gridOfFixedSteps(timeFractionalDiffusion({ ...line, ...input }));

function gridOfFixedSteps(problem) {
  const { scheme, options } = createDefaultSolver().plan(problem, { time: 'grunwald-letnikov' }).space;
  return { scheme: scheme.name, ...options };
}

test.each([
  ['smooth data', {}, 'chebyshev'],
  ['smooth periodic data', { boundary: 'periodic' }, 'chebyshev'],
  ['data that does not join up on a ring', { boundary: 'periodic', initial: ({ x }) => x }, 'ldg'],
  ['a kink', { initial: ({ x }) => Math.min(x, 1 - x) }, 'ldg'],
  ['a point mass', { initial: { point: 0.5 } }, 'ldg'],
  ['layers of two materials', { diffusion: ({ x }) => (x < 0.5 ? 1 : 10) }, 'ldg'],
  ['advection alone', { diffusion: 0, velocity: 1 }, 'ldg'],
  ['smooth data on a side', { domain: square, boundary: { left: ({ y }) => y * y } }, 'chebyshev'],
  ['a jump on a side', { domain: square, boundary: { left: ({ y }) => Number(y > 0.5) } }, 'ldg'],
])('%s gets a grid that suits it', (_name, input, scheme) => {
  expect(spaceOf(input).scheme).toBe(scheme);
});

test('a short wave gets more than π points to its length', () => {
  expect(spaceOf({ initial: ({ x }) => Math.sin(40 * Math.PI * x) }).points).toBeGreaterThan(20 * Math.PI);
});

test('keller-segel takes more points for a narrow peak', () => {
  const orders = { flux: 0.5, gradient: 0.5, diffusion: 1.5, attractant: 1.5 };
  const points = (initial) =>
    gridOfFixedSteps(kellerSegel({ ...line, orders, diffusion: 1, chemotaxis: 1, initial })).points;
  expect(points(({ x }) => Math.exp(-400 * (x - 0.5) ** 2))).toBeGreaterThan(2 * points(line.initial));
});
