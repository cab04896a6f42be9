import fc from 'fast-check';
import { InputError, riemannLiouvilleDiffusion, rieszDiffusion, solve, twoSidedDiffusion } from 'fracsolve';
import { describe, expect, test } from 'vitest';
import { fitExponentials } from '../src/space-fractional/exponential-fit.js';
import { bump, gap, INTERVAL, leftDerivative, SQUARE, WEIGHTED } from './space-fractional-support.js';

/** The error of the steady state whose exact value is the bump. `operator` is L applied to the bump. */
function steadyError(model, keys, operator, scheme, cells) {
  const exact = ({ x }) => bump(x);
  const source = ({ x }) => -operator(x);
  const problem = model({
    ...keys,
    domain: INTERVAL,
    initial: 0,
    source,
    exact,
    time: [0, 1e6],
    output: { times: [1e6] },
  });
  return solve(problem, { time: { scheme: 'implicit-euler', steps: 3 }, space: { scheme, cells } }).error();
}

describe('orders of convergence', () => {
  const riesz = (order) => (x) =>
    -(leftDerivative(order, x) + leftDerivative(order, 1 - x)) / (2 * Math.cos((Math.PI * order) / 2));
  const twoSided = (x) =>
    (2 - x) * leftDerivative(1.6, x) -
    leftDerivative(0.6, x) +
    (1 + x * x) * leftDerivative(1.6, 1 - x) -
    2 * x * leftDerivative(0.6, 1 - x);
  const sides = { order: 0.6, diffusion: { left: ({ x }) => 2 - x, right: ({ x }) => 1 + x * x } };
  const varying = ({ x }) => 1 + x;

  test.each([
    ['fractional-centered', 2, rieszDiffusion, { order: 0.4 }, riesz(0.4)],
    ['fractional-centered', 2, rieszDiffusion, { order: 2 }, riesz(2)],
    ['fractional-centered', 2, rieszDiffusion, { order: 1.5, diffusion: varying }, (x) => (1 + x) * riesz(1.5)(x)],
    ['shifted-grunwald', 1, riemannLiouvilleDiffusion, { order: 1.3 }, (x) => leftDerivative(1.3, x)],
    ['shifted-grunwald', 1, twoSidedDiffusion, sides, twoSided],
    [
      WEIGHTED,
      2,
      riemannLiouvilleDiffusion,
      { order: 1.3, diffusion: varying },
      (x) => (1 + x) * leftDerivative(1.3, x),
    ],
    [WEIGHTED, 2, twoSidedDiffusion, sides, twoSided],
  ])('%s has order %i (case %#)', (scheme, order, model, keys, operator) => {
    const [coarse, fine] = [400, 800].map((cells) => steadyError(model, keys, operator, scheme, cells));
    expect(Math.abs(Math.log2(coarse / fine) - order)).toBeLessThan(0.1);
  });

  test('a flux stays continuous across a jump of its coefficient', () => {
    // −(2k u′)′ = 1 with k = 1 on the left and 5 on the right has u(1/2) = 1/48.
    const problem = twoSidedDiffusion({
      order: 1,
      diffusion: ({ x }) => (x < 0.5 ? 1 : 5),
      source: 1,
      initial: 0,
      domain: INTERVAL,
      time: [0, 1e6],
    });
    const solution = solve(problem, {
      time: { scheme: 'implicit-euler', steps: 3 },
      space: { scheme: WEIGHTED, cells: 50 },
    });
    expect(solution.value({ t: 1e6, x: 0.5 })).toBeCloseTo(1 / 48, 12);
  });
});

describe('line solvers', () => {
  const initial = ({ x, y }) => Math.sin(3 * x) * x * (1 - x) * (1 + y);
  const coefficients = [1, ({ x }) => 1 + x, ({ x, y, alpha }) => Math.exp(x * (1 + y) * alpha) * x];
  const models = [
    [rieszDiffusion, 'fractional-centered', 0, 2],
    [riemannLiouvilleDiffusion, 'shifted-grunwald', 1, 2],
    [riemannLiouvilleDiffusion, WEIGHTED, 1, 2],
    [twoSidedDiffusion, WEIGHTED, 0, 1],
  ];
  const cases = fc.record({
    model: fc.constantFrom(...models),
    shares: fc.array(fc.integer({ min: 1, max: 100 }), { minLength: 1, maxLength: 3 }),
    diffusion: fc.constantFrom(...coefficients),
    source: fc.constantFrom(1, ({ u }) => -u * u),
    lineSolver: fc.constantFrom('semiseparable', 'fft', 'bicgstab'),
  });

  function agreesWithDense(
    { model: [model, scheme, lowest, highest], shares, diffusion, source, lineSolver },
    domain,
    cells,
    time,
  ) {
    const order = shares.map((share) => ({ order: lowest + ((highest - lowest) * share) / 100, weight: 1 }));
    const problem = model({ order, diffusion, source, initial, domain, time: [0, 0.05] });
    const [dense, other] = ['dense', lineSolver].map((each) =>
      solve(problem, { time: { ...time, steps: 3 }, space: { scheme, cells, lineSolver: each } }).at(0.05),
    );
    expect(gap(dense, other)).toBeLessThan(1e-9);
  }

  test('agree with dense matrices on an interval', () => {
    const times = fc.constantFrom({ scheme: 'pade' }, { scheme: 'implicit-euler' });
    const property = fc.property(cases, fc.constantFrom(2, 3, 21, 70, 230), times, (given, cells, time) =>
      agreesWithDense(given, INTERVAL, cells, time),
    );
    fc.assert(property, { seed: 4, numRuns: 50 });
  });

  test('agree with dense matrices on a rectangle', () => {
    const times = fc.constantFrom(
      { scheme: 'pade' },
      { scheme: 'crank-nicolson', adi: true },
      { scheme: 'implicit-euler', adi: true },
    );
    const grids = fc.constantFrom({ x: 26, y: 8 }, { x: 2, y: 31 }, { x: 11, y: 23 });
    fc.assert(
      fc.property(cases, grids, times, (given, cells, time) => agreesWithDense(given, SQUARE, cells, time)),
      { seed: 5, numRuns: 40 },
    );
  });

  test('a long interval converges to the same solution by FFT and by semiseparable factors', () => {
    const problem = rieszDiffusion({ order: 1.5, initial: ({ x }) => bump(x), domain: INTERVAL, time: [0, 0.01] });
    const middle = (cells, lineSolver) =>
      solve(problem, {
        time: { scheme: 'implicit-euler', steps: 2 },
        space: { scheme: 'fractional-centered', cells, lineSolver },
      }).value({ t: 0.01, x: 0.5 });
    const reference = middle(4096, 'semiseparable');
    expect(Math.abs(middle(2 ** 15 + 2, 'auto') / reference - 1)).toBeLessThan(1e-6);
    expect(Math.abs(middle(4096, 'fft') / reference - 1)).toBeLessThan(1e-11);
  });

  test('the fit by exponentials declines a sequence of another kind', () => {
    expect(fitExponentials([Float64Array.from({ length: 300 }, (_, k) => Math.sin(k))], 1)).toBeUndefined();
  });
});

describe('sums over orders', () => {
  const base = { initial: ({ x }) => 256 * bump(x), domain: INTERVAL, time: [0, 0.1] };
  const run = (keys) =>
    solve(rieszDiffusion({ ...base, ...keys }), {
      rtol: 1e-9,
      time: { scheme: 'pade', steps: 5 },
      space: { scheme: 'fractional-centered', cells: 32 },
    });

  test.each([
    ['is constant', 1, [1, 2]],
    ['changes quickly with the order and the place', ({ x, alpha }) => 1.5 + Math.sin(25 * x * alpha), [1, 2]],
    ['jumps with the order', ({ x, alpha }) => (1 + x) * (alpha < 1.3 ? 1 : 0), [1, 1.3]],
  ])('meet the tolerance with no rule when the coefficient %s', (_name, diffusion, over) => {
    const solution = run({ diffusion, order: { weight: 1, over: [1, 2] } });
    expect(gap(solution.at(0.1), run({ diffusion, order: { weight: 1, over, points: 60 } }).at(0.1))).toBeLessThan(
      1e-9,
    );
    expect(solution.warnings).toEqual([]);
  });

  test('warn when no rule can follow the coefficient', () => {
    const { warnings } = run({
      diffusion: ({ x, alpha }) => (alpha < 1 + x ? 1 : 2),
      order: { weight: 1, over: [1, 2] },
    });
    expect(warnings.join()).toMatch(/not smooth in alpha/);
  });

  test('leave the source alone where there is no diffusion', () => {
    expect(run({ order: 1.5, diffusion: 0, source: 2 }).value({ t: 0.1, x: 0.5 })).toBeCloseTo(1.2, 12);
  });
});

describe('refusals', () => {
  const base = { order: 1.5, initial: 0, domain: SQUARE, time: [0, 1] };
  const attempt = (keys, space) => () =>
    solve(rieszDiffusion({ ...base, ...keys }), { space: { scheme: 'fractional-centered', ...space } });

  test('a grid or its matrices past the limits', () => {
    expect(attempt({}, { cells: 1e6 })).toThrow(/grid points are past the limit/);
    expect(attempt({ domain: INTERVAL }, { cells: 1e5, lineSolver: 'dense' })).toThrow(
      /past the limit of 4 GiB.* remove lineSolver/,
    );
    const diffusion = Object.assign(({ x, y }) => 1 + x * y, { text: '1 + x*y', variables: ['x', 'y'] });
    expect(attempt({ diffusion }, { cells: 2000 })).toThrow(/GiB for fractional-centered/);
  });

  test('a coefficient that is negative at one node alone', () => {
    const run = attempt(
      { domain: INTERVAL, diffusion: ({ x }) => (Math.abs(x - 0.337) < 1e-9 ? -1 : 1) },
      { cells: 1000 },
    );
    expect(run).toThrow(InputError);
    expect(run).toThrow(/-1 at x = 0.337/);
  });
});
