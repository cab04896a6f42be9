import { constantFunction } from '@fracsolve/core';
import { fractionalCollocation, gamma, kellerSegel, mittagLeffler, solve } from 'fracsolve';
import { expect, test } from 'vitest';
import { discretize, largestDistance } from './local-support.js';

const orders = { flux: 0.7, gradient: 0.4, diffusion: 1.6, attractant: 1.75 };
const base = {
  derivative: 0.6,
  orders,
  diffusion: 0.2,
  chemotaxis: 0.8,
  attractantDiffusion: 2,
  domain: { x: [1, 4] },
  time: [0, 1],
};

// Sums of powers of s = x − 1, as [factor, power]
const derivative = (sum, order) => sum.map(([c, p]) => [(c * gamma(p + 1)) / gamma(p + 1 - order), p - order]);
const at = (sum, x) => sum.reduce((total, [c, p]) => total + c * (x - 1) ** p, 0);

test.each(['lobatto', 'gauss'])('on %s nodes, a solution in the basis is exact, and so is its attractant', (nodes) => {
  const shape = [
    [0.3, 1.6],
    [-0.1, 2.6],
  ];
  const flux = shape.flatMap(([a, p]) => derivative(shape, 0.4 - 1.75).map(([b, q]) => [a * b, p + q]));
  const source = ({ x, t }) =>
    (t ** 0.4 / gamma(1.4)) * at(shape, x) -
    0.2 * t * at(derivative(shape, 1.6), x) -
    0.4 * t * t * at(derivative(flux, 0.7), x);
  const solution = solve(kellerSegel({ ...base, initial: 0, source }), {
    rtol: 1e-10,
    space: { scheme: 'fractional-collocation', points: 12, nodes },
  });
  const x = [1, 1.01, 2.5, 3.9, 4];
  expect(solution.names).toEqual(['u', 'attractant']);
  expect(
    largestDistance(
      solution.field(1, { x }),
      x.map((place) => at(shape, place)),
    ),
  ).toBeLessThan(1e-8);
  const attractant = x.map((place) => -at(derivative(shape, -1.75), place) / 2);
  expect(largestDistance(solution.field(1, { x }, 'attractant'), attractant)).toBeLessThan(1e-8);
  expect(solution.warnings).toEqual([]);
});

test('the default exponent suits the true behaviour at the lower end', () => {
  // D^α u = −u has the solution s^(α−1) E_(α,α)(−s^α), which is an eigenfunction up to its first zero.
  const mode = (s) => s ** 0.6 * mittagLeffler(-(s ** 1.6), 1.6, 1.6);
  let [low, high] = [2, 4];
  for (let k = 0; k < 60; k++)
    [low, high] = mode((low + high) / 2) > 0 ? [(low + high) / 2, high] : [low, (low + high) / 2];
  const exact = ({ x, t }) => mode(x) * mittagLeffler(-0.2 * t ** 0.6, 0.6);
  const problem = kellerSegel({ ...base, chemotaxis: 0, domain: { x: [0, low] }, initial: ({ x }) => mode(x), exact });
  const error = (options) =>
    solve(problem, { rtol: 1e-9, space: { scheme: 'fractional-collocation', ...options } }).error({
      times: [1],
      x: [0.5, 1, 2],
    });
  expect(Math.log2(error({ points: 12 }) / error({ points: 24 }))).toBeGreaterThan(4);
  expect(error({ points: 24 })).toBeLessThan(error({ points: 24, exponent: 0.6 }) / 100);
});

test.each([
  [undefined, Math.sqrt(3 / 7)],
  ['lobatto', Math.sqrt(3 / 7)],
  ['gauss', Math.sqrt(3 / 5)],
])('nodes: %s takes the roots of its polynomial, and both ends', (nodes, root) => {
  const { layout } = discretize(kellerSegel({ ...base, initial: 0 }), {
    scheme: 'fractional-collocation',
    points: 5,
    nodes,
  });
  const wanted = [-1, -root, 0, root, 1].map((x) => 2.5 + 1.5 * x);
  expect(largestDistance(wanted, layout.nodes.x)).toBeLessThan(1e-14);
});

test.each([
  { nodes: 'gauss', diffusion: 1.6, stable: 0.1, unstable: 0.6 },
  { nodes: 'lobatto', diffusion: 1.1, stable: 0.19, unstable: 1 },
])('on $nodes nodes it warns of an exponent that makes diffusion grow', ({ nodes, diffusion, stable, unstable }) => {
  const initial = ({ x }) => ((x - 1) * (4 - x)) ** 2 / 5;
  const problem = kellerSegel({ ...base, derivative: 1, orders: { ...orders, diffusion }, chemotaxis: 0, initial });
  function run(exponent) {
    const space = { scheme: 'fractional-collocation', points: 32, nodes, exponent };
    const solution = solve(problem, { rtol: 1e-4, space });
    return { size: Math.max(...solution.field(1).map(Math.abs)), warnings: solution.warnings.join() };
  }
  const [damped, amplified] = [run(stable), run(unstable)];
  expect(damped.size).toBeLessThan(1);
  expect(damped.warnings).not.toMatch(/exponent/);
  expect(amplified.size).toBeGreaterThan(10);
  expect(amplified.warnings).toMatch(/Remove solver.space.exponent/);
});

test('the Jacobian is that of the right-hand side', () => {
  const problem = kellerSegel({ ...base, initial: ({ x }) => (x - 1) * (4 - x), source: ({ u }) => u * (1 - u) });
  const { system } = discretize(problem, { scheme: 'fractional-collocation', points: 10 });
  const [state] = system.initial;
  const direction = state.map((_, i) => Math.cos(3 * i));
  const [above, below, product] = [0, 1, 2].map(() => new Float64Array(system.size));
  system.rhs(
    0,
    state.map((value, i) => value + direction[i]),
    above,
  );
  system.rhs(
    0,
    state.map((value, i) => value - direction[i]),
    below,
  );
  system.jacobian(0, state)[0].apply(direction, product);
  expect(
    largestDistance(
      product,
      above.map((value, i) => (value - below[i]) / 2),
    ),
  ).toBeLessThan(1e-6);
});

test('it declines boundary data that its basis cannot hold', () => {
  const { equation } = discretize(kellerSegel({ ...base, initial: 0 }), {
    scheme: 'fractional-collocation',
    points: 4,
  });
  const upper = { valueWeight: 1, gradientWeight: 0, data: constantFunction(1) };
  const decline = (x) => fractionalCollocation.decline({ ...equation, boundary: { x } }, { points: 4 });
  expect(decline(equation.boundary.x)).toBeUndefined();
  expect(decline({ ...equation.boundary.x, upper })).toMatch(/boundary value 0/);
  expect(decline('periodic')).toMatch(/boundary value 0/);
});

test('it warns of a peak that its points cannot hold', () => {
  const problem = kellerSegel({
    ...base,
    diffusion: 1e-3,
    chemotaxis: 0,
    initial: ({ x }) => Math.exp(-40 * (x - 2.5) ** 2),
  });
  const warnings = (points) =>
    solve(problem, { rtol: 1e-4, space: { scheme: 'fractional-collocation', points } }).warnings;
  expect(warnings(11).join()).toMatch(/too coarse/);
  expect(warnings(64)).toEqual([]);
});

test('a point mass spreads as the heat kernel when every order is whole', () => {
  const input = { derivative: 1, orders: { ...orders, diffusion: 2 }, chemotaxis: 0, initial: { point: 2.2 } };
  const solution = solve(kellerSegel({ ...base, ...input }), {
    rtol: 1e-8,
    space: { scheme: 'fractional-collocation', points: 24 },
  });
  let want = 0;
  for (let k = Math.PI / 3; k < 20; k += Math.PI / 3)
    want += (2 / 3) * Math.sin(1.2 * k) * Math.sin(2 * k) * Math.exp(-0.2 * k * k);
  expect(solution.value({ x: 3, t: 1 })).toBeCloseTo(want, 6);
});

// The values are those of Grünwald differences with L1 steps, extrapolated from 800 and 1600 cells.
test('a flux of an order below 1 makes the density negative, as the equation says', () => {
  const problem = kellerSegel({
    derivative: 0.8,
    orders: { flux: 0.9, gradient: 0.9, diffusion: 1.8, attractant: 1.8 },
    diffusion: 0.03,
    chemotaxis: 1,
    domain: { x: [-1, 1] },
    initial: ({ x }) => (1 - x * x) ** 4,
    time: [0, 0.1],
  });
  const solution = solve(problem, { rtol: 1e-5 });
  expect(solution.value({ t: 0.1, x: 0 })).toBeCloseTo(1.12754, 4);
  expect(solution.value({ t: 0.1, x: 0.85 })).toBeCloseTo(-0.006748, 5);
});
