import {
  createDefaultSolver,
  erf,
  erfc,
  gamma,
  mittagLeffler,
  solve,
  timeFractionalDiffusion,
  toDense,
} from 'fracsolve';
import { describe, expect, test } from 'vitest';
import { errorOf, field, series, solveField } from './fields.js';

const { PI, sin, exp, sqrt, abs } = Math;
const insulated = { left: { gradient: 0 }, right: { gradient: 0 } };

function expectAccurate(solution, exact, size, within?) {
  expect(solution.warnings).toEqual([]);
  expect(errorOf(solution, exact, within)).toBeLessThan(3e-6 * size);
}

describe('on an even mesh', () => {
  test.each([1, 2, 4])('degree %i has its order, with advection and a Robin end', (degree) => {
    const keys = {
      diffusion: '1 + x',
      velocity: 2,
      initial: 'sin(3*x)',
      exact: 'sin(3*x)',
      source: '3*cos(3*x) + 9*(1 + x)*sin(3*x)',
      boundary: { right: { robin: [2, 1], value: '2*sin(3) + 3*cos(3)' } },
    };
    const [coarse, fine] = [16, 32].map((cells) =>
      errorOf(solveField(keys, { rtol: 1e-12, space: { scheme: 'elements', cells, degree } }), (x) => sin(3 * x)),
    );
    // At degree 1 the stabilisation is plain upwinding, which is of first order.
    expect(Math.log2(coarse / fine)).toBeGreaterThan(degree === 1 ? 0.9 : degree + 0.8);
  });

  test.each([0.1, 0.9995, 1, 1.0002, 1.5, 2])('the Riesz matrix of order %d is symmetric and negative', (order) => {
    const mesh = { x: { faces: [0, 0.001, 0.3, 1], degrees: [2, 2, 2] } };
    const problem = field({ model: 'riesz-diffusion', order, initial: 0 });
    const matrix = toDense(createDefaultSolver().system(problem, { space: { scheme: 'elements', mesh } }).linear);
    const weights = [0.004, 0.3, 1.196, 0.999, 2.8];
    for (let i = 0; i < 5; i++) {
      expect(matrix[6 * i]).toBeLessThan(0);
      for (let j = 0; j < i; j++)
        expect(abs(weights[i] * matrix[5 * i + j] - weights[j] * matrix[5 * j + i])).toBeLessThan(-1e-9 * matrix[12]);
    }
  });
});

describe('ordinary derivatives, with no grid given', () => {
  test.each([1e-2, 1e-6, 1e-9])('a membrane %d wide halves the flow', (width) => {
    const keys = { diffusion: `if(0.3 < x < 0.3 + ${width}, ${width}, 1)`, initial: 0, boundary: { left: 1 } };
    const solution = solveField({ ...keys, time: [0, 20], output: { times: [20] } });
    const flux = 1 / (2 - width);
    expectAccurate(solution, (x) => 1 - flux * x, 1, [0, 0.3]);
    expectAccurate(solution, (x) => flux * (1 - x), 1, [0.32, 1]);
  });

  test('a closure has its thin layer listed under breaks, and a wide one found', () => {
    const steady = (diffusion, breaks?) =>
      solveField({ diffusion, breaks, initial: 0, boundary: { left: 1 }, time: [0, 20], output: { times: [20] } });
    const thin = steady(({ x }) => (x > 0.3 && x < 0.30001 ? 1e-5 : 1), [0.3, 0.30001]);
    expectAccurate(thin, (x) => 1 - x / (2 - 1e-5), 1, [0, 0.3]);
    expectAccurate(
      steady(({ x }) => (x < 0.37 ? 1 : 0.5)),
      (x) => 1 - x / (0.37 + 1.26),
      1,
      [0, 0.37],
    );
  });

  test('a layer of a ten-thousandth is found in a closure', () => {
    const diffusion = ({ x }) => (x > 0.4121 && x < 0.4122 ? 1e-4 : 1);
    const keys = { derivative: 1, domain: { x: [0, 1] }, time: [0, 50], initial: 0, boundary: { left: 1 } };
    const solution = solve(timeFractionalDiffusion({ ...keys, diffusion }));
    expect(solution.value({ t: 50, x: 0.25 })).toBeCloseTo(1 - 0.25 / 1.9999, 6);
  });

  test.each(['t > 0.51', 't >= 0.5'])('a side that is switched on by %s needs no more than a few layers', (left) => {
    const { warnings, nodes, errorEstimate } = solveField({ initial: 0, boundary: { left } });
    expect([warnings, nodes.x.length < 150, errorEstimate < 3e-6]).toEqual([[], true, true]);
  });

  test.each([
    ['exp(-t/1e-9)/1e-9', 1],
    ['t^-0.8', 5],
  ])('the source %s brings all of its heat, however early', (source, heat) => {
    const solution = solveField({ source, initial: 0, boundary: insulated, output: { times: [1] } });
    expectAccurate(solution, () => heat, heat);
  });

  test('with no output times, an early one is resolved too', () => {
    const solution = solveField({ initial: 0, boundary: { left: 1 } });
    for (const x of [0.003, 0.01, 0.05]) expect(solution.value({ t: 1e-3, x })).toBeCloseTo(erfc(x / sqrt(4e-3)), 5);
  });

  test.each([
    ['-u^1.5', (u) => u],
    ['(1 - u)^1.5', (u) => 1 - u],
  ])('the source %s survives the overshoots beside a jump', (source, shown) => {
    const initial = source.startsWith('-') ? 'x < 0.5' : 'x > 0.5';
    const boundary = { left: { gradient: 0 }, right: { gradient: 0 } };
    const solution = solveField({ source, initial, boundary, diffusion: 1e-4 }, { rtol: 1e-5 });
    // Far from the jump, u' = −u^1.5.
    expect(shown(solution.value({ t: 1, x: 0.1 }))).toBeCloseTo(1 / 1.5 ** 2, 5);
  });

  test('a field that really leaves the domain of its source is an error', () => {
    expect(() => solveField({ initial: 'sin(pi*x)', source: '-sqrt(u) - 5' })).toThrow(/sqrt\(u\) is NaN/);
  });

  test('initial data that do not match the ends give the sine series, with no warning', () => {
    const solution = solveField({ initial: 1, time: [0, 1e-4] });
    expectAccurate(solution, (x) => erf(x / 0.02) - erfc((1 - x) / 0.02), 1);
    expect(Array.from(solution.field(0, { x: [0, 0.001, 1] }))).toEqual([1, 1, 1]);
  });

  test('a narrow bump in SI units, far from 0, is found', () => {
    const keys = { diffusion: 1e-14, domain: { x: [1, 1.001] }, initial: '1e-12*exp(-((x - 1.0003)/2e-7)^2)' };
    const solution = solveField({ ...keys, output: { times: [1] } });
    const exact = (x) => 1e-12 * sqrt(0.5) * exp(-((x - 1.0003) ** 2) / 8e-14);
    expectAccurate(solution, exact, 1e-12, [1.000299, 1.000301]);
  });

  test('an outflow layer at a Péclet number of 1e5 leaves no wiggles', () => {
    const solution = solveField({ diffusion: 1e-5, velocity: 1, source: 1, initial: 'x', output: { times: [1] } });
    for (const within of [
      [0, 1],
      [0.9999, 1],
    ])
      expectAccurate(solution, (x) => x - exp((x - 1) / 1e-5), 1, within);
  });

  test('a point mass has its weight, in every scheme', () => {
    const keys = { initial: { point: 0.4, mass: -2.5 }, time: [0, 0.02], output: { times: [0.02] } };
    const exact = (x) => -5 * series(30, (n) => sin(0.4 * n * PI) * sin(n * PI * x) * exp(-0.02 * (n * PI) ** 2));
    expectAccurate(solveField(keys), exact, 5);
    for (const space of ['ldg', 'chebyshev', 'central-difference'])
      expect(errorOf(solveField(keys, { space }), exact)).toBeLessThan(0.05);
  });

  test('a field that has died away keeps its digits', () => {
    const solution = solveField({ initial: 'sin(pi*x)', output: { times: [1] } });
    expectAccurate(solution, (x) => exp(-(PI ** 2)) * sin(PI * x), exp(-(PI ** 2)));
  });

  test('a periodic axis carries a box round, and keeps its mass', () => {
    const keys = { diffusion: 0.01, velocity: 1, boundary: 'periodic', initial: 'abs(x - 0.8) < 0.1' };
    const box = (x) => (erf((x + 0.1) / sqrt(0.02)) - erf((x - 0.1) / sqrt(0.02))) / 2;
    const solution = solveField({ ...keys, time: [0, 0.5], output: { times: [0.5] } });
    expectAccurate(solution, (x) => box(x - 0.3) + box(x - 1.3) + box(x + 0.7), 1);
  });

  test('with no diffusion a jump stays, and nothing is warned of', () => {
    const solution = solveField({ diffusion: 0, source: '-u', initial: 'x < 0.4', boundary: insulated });
    expectAccurate(solution, (x) => (x < 0.4 ? exp(-1) : 0), 1);
  });

  test.each([undefined, { scheme: 'chebyshev', points: 24 }])(
    'a Sobolev side is the limit of ramps, by %o',
    (space) => {
      // With no Laplacian of u itself and order 1, u = sinh(1 − x)/sinh 1 from the first instant on.
      const keys = { model: 'sobolev', derivative: undefined, order: 1, sigma: 0, initial: 0, boundary: { left: 1 } };
      expect(errorOf(solveField(keys, { space }), (x) => Math.sinh(1 - x) / Math.sinh(1))).toBeLessThan(1e-6);
    },
  );
});

describe('fractional derivatives, with no grid given', () => {
  const outside = [-0.998, 0.998];

  test.each([0.2, 1, 1.0001, 1.9])("Riesz order %d reaches Getoor's steady state", (order) => {
    const keys = { model: 'riesz-diffusion', order, source: 1, domain: { x: [-1, 1] }, initial: 0 };
    const solution = solveField({ ...keys, time: [0, 30], output: { times: [30] } });
    expectAccurate(solution, (x) => (1 - x * x) ** (order / 2) / gamma(1 + order), 1, outside);
  });

  test('a place that is asked for is accurate, however near the end', () => {
    const keys = { model: 'riesz-diffusion', order: 1, source: 1, domain: { x: [-1, 1] }, initial: 0, time: [0, 30] };
    const x = 1 - 1e-6;
    const solution = solveField({ ...keys, output: { times: [30], x: [x] } });
    expect(abs(solution.value({ t: 30, x }) - sqrt(1 - x * x))).toBeLessThan(3e-6);
  });

  test.each([1.2, 1.8])('the one-sided order %d has its steady state, under a coefficient that jumps', (order) => {
    const keys = { model: 'riemann-liouville-diffusion', order, diffusion: 'if(x < 0.4, 1, 3)', initial: 0 };
    const solution = solveField({ ...keys, source: keys.diffusion, time: [0, 20], output: { times: [20] } });
    expectAccurate(solution, (x) => (x ** (order - 1) - x ** order) / gamma(1 + order), 0.5, [0.002, 0.998]);
  });

  test('a left flux alone is the one-sided derivative of one order more, near order 1 too', () => {
    const keys = { initial: 'exp(-50*(x - 0.6)^2)', time: [0, 0.2], output: { times: [0.2] } };
    const flux = solveField({ ...keys, model: 'two-sided-diffusion', order: 0.1, diffusion: { left: 1, right: 0 } });
    const plain = solveField({ ...keys, model: 'riemann-liouville-diffusion', order: 1.1 });
    expectAccurate(flux, (x) => plain.value({ t: 0.2, x }), 1, [0.002, 0.998]);
  });

  test('a point mass at order 1.1 sends no false wave off the far end', () => {
    const keys = { model: 'riemann-liouville-diffusion', order: 1.1, initial: { point: 0.7 }, time: [0, 0.3] };
    const solution = solveField(keys, { space: { scheme: 'elements', cells: 20, degree: 10 } });
    // By a Jacobi-weighted spectral Galerkin method with 700 modes, exact in time.
    expect(solution.value({ t: 0.3, x: 0.6 })).toBeCloseTo(0.4428352, 5);
  });

  test('orders whose coefficient changes shape with the order are summed one by one', () => {
    // Each D₊^α takes x² − x³ to powers of x, which these coefficients turn back into a polynomial.
    const keys = {
      model: 'riemann-liouville-diffusion',
      order: { weight: 1, over: [1.2, 1.8] },
      diffusion: 'gamma(4 - alpha)*x^alpha',
      initial: 'x^2 - x^3',
      source: '-0.6*(3*x^2 - 6*x^3)',
    };
    expectAccurate(solveField(keys), (x) => x ** 2 - x ** 3, 0.15, [0.002, 0.998]);
  });
});

describe('rectangles, with no grid given', () => {
  const domain = { x: [0, 1], y: [0, 1] };

  test('a corner whose sides disagree is exempt, and the middle is a quarter', () => {
    const keys = { domain, initial: 0, boundary: { left: 1 }, time: [0, 2], output: { times: [2] } };
    const solution = solveField(keys, { rtol: 1e-4 });
    const exact = (x, y) =>
      series(400, (k) => {
        const n = (2 * k - 1) * PI;
        return (4 / n) * sin(n * y) * exp(-n * x) * (Math.expm1(-2 * n * (1 - x)) / Math.expm1(-2 * n));
      });
    expect(solution.warnings).toEqual([]);
    for (const [x, y] of [
      [0.5, 0.5],
      [0.012, 0.011],
      [0.05, 0.97],
    ])
      expect(abs(solution.value({ t: 2, x, y }) - exact(x, y))).toBeLessThan(3e-4);
  });

  test('a thin strip along the flow conducts its share', () => {
    const diffusion = 'if(0.3 < y < 0.301, 1000, 1)';
    const boundary = { bottom: { gradient: 0 }, top: { gradient: 0 } };
    const keys = { derivative: 0.6, domain, diffusion: { x: diffusion, y: 1e6 }, boundary, initial: 'sin(pi*x)' };
    const solution = solveField({ ...keys, output: { times: [1] } }, { rtol: 1e-3 });
    expect(solution.value({ t: 1, x: 0.5, y: 0.9 }) / mittagLeffler(-1.999 * PI ** 2, 0.6)).toBeCloseTo(1, 3);
  });

  test('a small box whose edges share one comparison gets its four faces', () => {
    const problem = field({ domain, initial: 'max(abs(x - 0.31), abs(y - 0.62)) < 0.001', output: { times: [1] } });
    const { nodes, warnings } = solve(problem, { space: { scheme: 'elements', cells: 1, degree: 3 } });
    const has = (places, place) => places.some((each) => abs(each - place) < 1e-12);
    expect([has(nodes.x, 0.309), has(nodes.x, 0.311), has(nodes.y, 0.619), has(nodes.y, 0.621)]).not.toContain(false);
    expect(warnings.join()).not.toMatch(/not parallel/);
  });

  test.each([
    { domain, initial: '(x - 0.5)^2 + (y - 0.5)^2 < 1e-4' },
    { initial: 0, source: 'x < 0.2 + t/2' },
  ])('a jump that no face can follow is warned of: %o', (keys) => {
    const { warnings } = solveField(keys, { rtol: 0.03, effort: 0.01 });
    expect(warnings.join()).toMatch(/a jump that moves or is not parallel to an axis/);
  });
});
