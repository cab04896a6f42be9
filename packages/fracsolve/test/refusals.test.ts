import { readProblem } from '@fracsolve/problem-file';
import { createDefaultSolver } from 'fracsolve';
import { expect, it } from 'vitest';

const solver = createDefaultSolver();
const riesz = { model: 'riesz-diffusion', order: 1.5, domain: { x: [0, 1], y: [0, 1] }, initial: 0, time: [0, 1] };

it.each([
  [{ order: { x: 1.5, y: 2.5 } }, 'order.y must be a number above 0 and up to 2'],
  [{ order: { weight: 1, over: [2, 1] } }, 'order.over must run forwards'],
  [{ domain: { x: [1, 0] } }, 'domain.x must run forwards'],
  [{ output: { x: [2] } }, 'widen the domain'],
  [{ solver: { spaceTime: { scheme: 'bernoulli-tau' } } }, 'For solver.space it takes elements or fractional-centered'],
])('names what is wrong with %o', (change, words) => {
  expect(() => {
    const { problem, options } = readProblem(JSON.stringify({ ...riesz, ...change }), { solver });
    solver.solve(problem, options);
  }).toThrow(words);
});
