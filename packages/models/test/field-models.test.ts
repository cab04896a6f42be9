import { createPoint, InputError } from '@fracsolve/core';
import { mittagLeffler, solve } from 'fracsolve';
import { describe, expect, test } from 'vitest';
import * as models from '../src/index.js';

const { sin, cos, exp, PI } = Math;
const interval = { domain: { x: [0, 1] }, initial: ({ x }) => sin(PI * x), time: [0, 0.1] };
const rectangle = { ...interval, domain: { x: [0, 1], y: [0, 2] }, initial: 0 };
const cells = {
  derivative: 0.5,
  diffusion: 1,
  chemotaxis: 0,
  orders: { flux: 1, gradient: 1, diffusion: 2, attractant: 2 },
};

const diffusion = (keys) => models.timeFractionalDiffusion({ derivative: 0.5, ...interval, ...keys });
const riesz = (keys) => models.rieszDiffusion({ order: 1.5, ...interval, ...keys });
const twoSided = (keys) => models.twoSidedDiffusion({ order: 0.5, ...interval, ...keys });

function formulate(model, problem) {
  const warnings = [];
  const context = {
    derivative: ({ type, order }) => ({ order, subtractsInitial: type === 'caputo' }),
    warn: (message) => warnings.push(message),
  };
  return { ...model.formulate(problem, context).equation, warnings };
}

// sin(πx) is an eigenfunction of each model here, so the amplitude at t = 0.1 has a closed form.
test.each([
  ['timeFractionalDiffusion', { derivative: 0.5, diffusion: 2 }, mittagLeffler(-2 * PI ** 2 * 0.1 ** 0.5, 0.5)],
  ['rayleighStokes', { order: 0.3, viscosity: 0, memory: 2 }, mittagLeffler(-2 * PI ** 2 * 0.1 ** 0.7, 0.7)],
  ['rayleighStokes', { order: 0.3, viscosity: 2, memory: 0 }, exp(-0.2 * PI ** 2)],
  ['sobolev', { order: 1, lambda: 0.5, sigma: 3 }, exp((-0.3 * PI ** 2) / (1 + 0.5 * PI ** 2))],
  ['rieszDiffusion', { order: 2, diffusion: ({ alpha }) => alpha }, exp(-0.2 * PI ** 2)],
  ['rieszDiffusion', { order: 2, derivative: 0.5 }, mittagLeffler(-(PI ** 2) * 0.1 ** 0.5, 0.5)],
  ['twoSidedDiffusion', { order: 1, diffusion: { left: 0.5, right: 1.5 } }, exp(-0.2 * PI ** 2)],
  ['riemannLiouvilleDiffusion', { order: [{ order: 2, weight: 2 }] }, exp(-0.2 * PI ** 2)],
  ['kellerSegel', cells, mittagLeffler(-(PI ** 2) * 0.1 ** 0.5, 0.5)],
])('%s %o states its equation, and solves with its defaults', (name, keys, amplitude) => {
  const problem = models[name]({ ...interval, ...keys });
  expect(Object.isFrozen(problem)).toBe(true);
  expect(models[name](problem)).toEqual(problem);
  const solution = solve(problem);
  expect(solution.value({ x: 0.5, t: 0.1 })).toBeCloseTo(amplitude, 4);
});

test('the velocity carries the field along', () => {
  const problem = diffusion({
    derivative: 1,
    diffusion: 0.1,
    velocity: 2,
    boundary: 'periodic',
    initial: ({ x }) => sin(2 * PI * x),
  });
  expect(solve(problem).value({ x: 0.3, t: 0.1 })).toBeCloseTo(exp(-0.04 * PI ** 2) * sin(0.2 * PI), 5);
});

test('each axis gets its own order and coefficients', () => {
  const problem = twoSided({ ...rectangle, order: { x: 0.3, y: 0.8 }, diffusion: { x: 2, y: { left: 3, right: 4 } } });
  const { operators } = formulate(models.twoSidedDiffusionModel, problem);
  const stated = operators.map(({ axis, order, left, right }) => [
    axis,
    order,
    left(createPoint()),
    right(createPoint()),
  ]);
  expect(stated).toEqual([
    ['x', 0.3, 2, 2],
    ['y', 0.8, 3, 4],
  ]);
});

test('each side gets its own condition, and one that is left out is 0', () => {
  const boundary = { left: { robin: [2, 3], value: 4 }, right: { gradient: 5 }, top: 6 };
  const { x, y } = formulate(models.timeFractionalDiffusionModel, diffusion({ ...rectangle, boundary })).boundary;
  const stated = [x.lower, x.upper, y.lower, y.upper].map((side) => [
    side.valueWeight,
    side.gradientWeight,
    side.data(createPoint()),
  ]);
  expect(stated).toEqual([
    [2, 3, 4],
    [0, 1, 5],
    [1, 0, 0],
    [1, 0, 6],
  ]);
});

describe('refusals', () => {
  test.each([
    [diffusion, { diffusion: -1 }, 'diffusion: diffusion must not be negative, but it is -1'],
    [diffusion, { diffusion: ({ x }) => 0.999 - x }, 'at x = 1'],
    [diffusion, { diffusion: ({ t }) => 0.099 - t }, 't = 0.1'],
    [diffusion, { ...rectangle, diffusion: { x: 1, y: ({ y }) => cos(y) } }, 'diffusion.y must not be negative'],
    [diffusion, { ...rectangle, diffusion: { x: 1 } }, 'diffusion.y is missing'],
    [diffusion, { velocity: { x: 1, y: 1 } }, 'velocity.y has no meaning'],
    [diffusion, { boundary: { top: 1 } }, 'boundary.top has no meaning'],
    [diffusion, { output: { y: [0] } }, 'no y axis'],
    [diffusion, { boundary: { left: 'periodic' } }, 'only one of left and right'],
    [diffusion, { boundary: { left: { robin: [0, 0] } } }, 'states no condition'],
    [diffusion, { derivative: 2.2 }, 'up to 2'],
    [diffusion, { derivative: 1.2 }, 'two initial values'],
    [diffusion, { initial: [0, 1] }, 'no rate'],
    [diffusion, { initial: (x) => sin(x) }, 'A function takes one point'],
    [diffusion, { initial: () => {} }, 'must return a number'],
    [diffusion, { difusion: 1 }, 'Did you mean diffusion?'],
    [riesz, { order: 2.1 }, 'up to 2'],
    [riesz, { order: { over: [1, 2] }, diffusion: ({ alpha }) => 1.5 - alpha }, 'alpha = 1.'],
    [riesz, { boundary: ({ x, t }) => x * t }, 'needs the boundary value 0'],
    [riesz, { boundary: 'periodic' }, 'boundary is periodic'],
    [riesz, { boundary: { right: { gradient: 0 } } }, 'boundary.right is a condition on the gradient'],
    [riesz, { initial: { point: 1 } }, 'not inside the domain'],
    [riesz, { ...rectangle, initial: { point: 0.5 } }, '[x, y] on a rectangle'],
    [twoSided, { order: 1.5 }, 'up to 1'],
    [twoSided, { diffusion: { left: 1, right: -1 } }, 'diffusion.right must not be negative'],
    [models.riemannLiouvilleDiffusion, { ...interval, order: 1 }, 'above 1'],
    [models.rayleighStokes, { ...interval, order: 0.5, memory: -1 }, 'memory must not be negative'],
    [models.sobolev, { ...interval, order: 0.5, lambda: -1 }, 'lambda must be'],
    [models.sobolev, { ...interval, order: { weight: 0, over: [0, 1] } }, 'weight is zero'],
    [models.kellerSegel, { ...rectangle, ...cells }, 'Remove domain.y'],
  ])('case %#', (create, keys, message) => {
    expect(() => create(keys)).toThrow(InputError);
    expect(() => create(keys)).toThrow(message);
  });

  test('a coefficient may be negative by rounding, or singular on the boundary', () => {
    expect(() => diffusion({ diffusion: ({ x }) => -sin(PI * (x + 1)) })).not.toThrow();
    expect(() => diffusion({ diffusion: ({ x }) => 1 / x })).not.toThrow();
  });

  test('a leading Riemann–Liouville derivative needs the initial value 0', () => {
    const derivative = { type: 'riemann-liouville', order: 0.5 };
    expect(() => solve(diffusion({ derivative }))).toThrow('initial: a leading Riemann–Liouville');
    expect(formulate(models.timeFractionalDiffusionModel, diffusion({ derivative, initial: 0 })).terms).toHaveLength(1);
  });
});

test.each([
  [{}, 0],
  [{ initial: 1 }, 1],
  [{ initial: 1, boundary: ({ t }) => 1 + t }, 0],
  [{ initial: 1, boundary: { left: { gradient: 3 }, right: { robin: [2, 0], value: 2 } } }, 0],
  [{ initial: ({ x }) => x, boundary: 'periodic' }, 1],
  [{ ...rectangle, boundary: { top: ({ x }) => sin(PI * x) } }, 1],
])('initial and boundary values that disagree are warned of, case %#', (keys, count) => {
  const { warnings } = formulate(models.timeFractionalDiffusionModel, diffusion(keys));
  expect(warnings).toEqual(Array(count).fill(expect.stringContaining('disagree')));
});
