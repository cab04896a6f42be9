import { createDefaultSolver, defineProblem, fieldSetEquation, constantFunction, pde, schema, solve } from 'fracsolve';
import { describe, expect, test } from 'vitest';

const output = { times: [0.2, 1], x: [0.15, 0.5, 0.9] };
const line = { domain: { x: [0, 1] }, time: [0, 1], initial: 'sin(pi*x)^4', output };
const square = {
  domain: { x: [0, 1], y: [0, 2] },
  time: [0, 1],
  initial: 'sin(pi*x)^4*sin(pi*y/2)^4',
  output: { ...output, y: [0.4, 1.1] },
};
const valuesOf = (definition, options) =>
  Object.values(solve(defineProblem(definition).problem, options).toResult().values)[0].flat(2);
const distance = (a, b) => Math.max(...a.map((value, i) => Math.abs(value - b[i])));

/** A named model with its keys, and the same equation as text. */
const TWINS = [
  [
    'time-fractional-diffusion',
    { derivative: 0.6, diffusion: '0.1 + x*t', velocity: 'cos(x)', source: 'u*(1 - u)' },
    'D[0.6] c = dx((0.1 + x*t)*c_x) - cos(x)*c_x + c*(1 - c)',
    { ...line, boundary: { left: 't', right: { robin: [2, 1], value: 0 } } },
  ],
  [
    'time-fractional-diffusion',
    { derivative: 1.6 },
    'D[1.6] u = u_xx',
    { ...line, initial: ['sin(pi*x)', 'sin(2*pi*x)'] },
  ],
  ['time-fractional-diffusion', { derivative: 0.5, diffusion: 0.1 }, 'D[0.5] u = 0.1*laplacian(u)', square],
  [
    'rayleigh-stokes',
    { order: 0.4, viscosity: 0.1, memory: 0.05 },
    'u_t = 0.1*u_xx + 0.05*D[past](u_xx)',
    line,
    { derivatives: { past: { type: 'riemann-liouville', order: 0.4 } } },
  ],
  [
    'sobolev',
    { order: 0.7, lambda: 0.2, sigma: 0.3 },
    'D[0.7] u - 0.2*u_xxt = 0.3*u_xx',
    { ...line, boundary: { left: 1 } },
  ],
  ['riesz-diffusion', { order: 1.4, diffusion: '0.1*(1 + x)' }, 'u_t = 0.1*(1 + x)*riesz(u, 1.4)', line],
  [
    'two-sided-diffusion',
    { order: 0.7, diffusion: { left: '0.1*(1 + x)', right: 0.05 } },
    'u_t = dx(0.1*(1 + x)*leftDerivative(u, 0.7) - 0.05*rightDerivative(u, 0.7))',
    line,
  ],
  ['riemann-liouville-diffusion', { order: 1.7, diffusion: 0.1 }, 'u_t = 0.1*leftDerivative(u, 1.7)', line],
];

describe.each(TWINS)('%s with %j', (model, keys, equations, shared, extra) => {
  const written = { model: 'pde', equations, ...shared, ...extra };
  const named = (options) => valuesOf({ model, ...keys, ...shared }, options);

  test('agrees with the same equation as a pde', () => {
    expect(distance(valuesOf(written), named())).toBeLessThan(1e-5);
  });

  // A factor that is 1 but not known to be takes every term out of the assembler's hands, and into a formula.
  test('and with that equation as formulas', () => {
    const [, name] = /(\w)_[tx]/.exec(equations) ?? [0, 'u'];
    const [left, right] = equations.split(' = ');
    const hidden = right.includes('D[') ? equations : `${left} = (${right})*(cos(${name})^2 + sin(${name})^2)`;
    expect(distance(valuesOf({ ...written, equations: hidden }, { rtol: 1e-5 }), named())).toBeLessThan(1e-4);
  });
});

describe('an older scheme', () => {
  const [subdiffusion, wave, , , sobolev, riesz, twoSided, oneSided] = TWINS;

  test.each([
    [{ space: { scheme: 'chebyshev', points: 20 } }, subdiffusion],
    [{ space: { scheme: 'ldg', cells: 8 } }, sobolev],
    [{ space: { scheme: 'central-difference', cells: 40 } }, wave],
    [{ space: { scheme: 'central-difference', cells: 20 }, time: { scheme: 'bdf2', steps: 50 } }, subdiffusion],
    [{ space: { scheme: 'fractional-centered', cells: 32 } }, riesz],
    [{ space: { scheme: 'weighted-shifted-grunwald', cells: 32 } }, twoSided],
    [{ space: { scheme: 'shifted-grunwald', cells: 32 } }, oneSided],
    [{ spaceTime: { scheme: 'bernoulli-tau', degree: 8 } }, subdiffusion],
  ])('gives what it gives the named model: %j', (options, [model, keys, equations, shared]) => {
    const named = valuesOf({ model, ...keys, ...shared }, options);
    expect(distance(valuesOf({ model: 'pde', equations, ...shared }, options), named)).toBeLessThan(1e-9);
  });

  test.each([
    ['chebyshev', 'u_t = dx(u*u_x)', /chebyshev cannot .* nonlinear diffusion.* Use elements/],
    ['chebyshev', ['u_t = u_xx + v', 'v_xx = u'], /does not support several fields/],
    ['chebyshev', 'u_t = riesz(u, 1.5)', /not the riesz operator\. Use elements or fractional-centered/],
    ['ldg', 'u_t = -u_xx', /not negative/],
    ['fractional-centered', 'u_t = riesz(u, 1.5) - u_x', /not the advection operator/],
    ['shifted-grunwald', 'u_t = leftDerivative(u, 1.5) + leftDerivative(u, 0.5)', /an order above 1/],
  ])('%s declines %j with the reason', (scheme, equations, reason) => {
    expect(() => solve(pde({ ...line, equations, initial: { u: 0 } }), { space: { scheme } })).toThrow(reason);
  });

  test("a third party's is offered the form that it was written for, and no other", () => {
    const solver = createDefaultSolver();
    const { supports: _supports, decline: _decline, ...trusting } = solver.plugin('space', 'central-difference');
    solver.use({ ...trusting, name: 'mine' });
    const options = { space: { scheme: 'mine', cells: 200 } };
    const heat = { ...line, initial: 'sin(pi*x)', equations: 'T_t = 0.1*T_xx', series: { mean: 'mean(T)' } };
    const solution = solver.solve(pde(heat), options);
    expect(solution.value({ t: 1, x: 0.5 }, 'T')).toBeCloseTo(Math.exp(-0.1 * Math.PI ** 2), 4);
    expect(solution.value({ t: 1 }, 'mean')).toBeCloseTo((2 / Math.PI) * Math.exp(-0.1 * Math.PI ** 2), 4);
    for (const equations of ['T_t = T_xx + riesz(T, 1.5)', 'T_t = T_xx - T(t - 1)', 'T_t = T_xx + T_x^2'])
      expect(() => solver.solve(pde({ ...heat, equations }), options)).toThrow(/mine cannot take this problem/);
  });
});

test('a plugin model with several fields gets a grid and a result file', () => {
  const zero = { valueWeight: 1, gradientWeight: 0, data: constantFunction(0) };
  const field = (name, amplitude, other, sign) => ({
    name,
    terms: [{ derivative: { type: 'caputo', order: 1 }, operators: [{ kind: 'identity', coefficient: 1 }] }],
    operators: [{ kind: 'diffusion', axis: 'x', coefficient: constantFunction(1) }],
    source: constantFunction(0),
    rest: { reads: [{ kind: 'field', field: other }], evaluate: ([value]) => sign * value },
    initial: ({ x }) => amplitude * Math.sin(x),
    boundary: { x: { lower: zero, upper: zero } },
  });
  const fields = [field('a', 1, 1, -1), field('b', 0, 0, 1)];
  const model = {
    contract: 1,
    kind: 'model',
    name: 'rotating',
    summary: 'Two fields that turn into each other',
    equation: 'a_t = a_xx - b, b_t = b_xx + a',
    accepts: { time: ['adaptive'], space: ['elements'] },
    schema: schema.map(schema.object({ time: schema.interval() }), (keys) =>
      Object.freeze({ model: 'rotating', ...keys }),
    ),
    formulate: ({ time }) => ({ equation: fieldSetEquation({ domain: { x: [0, Math.PI] }, time, fields }) }),
    defaults: () => ({ time: { scheme: 'adaptive' }, space: { scheme: 'elements' }, autoGrid: true }),
  };
  const solution = createDefaultSolver()
    .use(model)
    .solve({ model: 'rotating', time: [0, 1] });
  const { values, grid } = solution.toResult({ times: [1], x: [Math.PI / 2] });
  expect(values.a[0][0]).toBeCloseTo(Math.cos(1) / Math.E, 6);
  expect(values.b[0][0]).toBeCloseTo(Math.sin(1) / Math.E, 6);
  expect(grid.scheme).toBe('elements');
});
