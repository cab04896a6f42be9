import { createDefaultSolver, evenPoints, fit, gamma, InputError, mittagLeffler, ode } from 'fracsolve';
import { readProblem, readTable, SolveError } from 'fracsolve';
import { describe, expect, test } from 'vitest';

const solver = createDefaultSolver();
const file = (text, set?) => readProblem(text, { solver, set });

function gaussian(seed) {
  const uniform = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  // The first number from a small seed is tiny, and would make an outlier.
  uniform();
  return () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
}

const DECAY = `model: ode
parameters: { alpha: 0.5, k: 1, y0: 1, c: 1, idle: 3 }
equations: ['D[alpha] y = -c*k*y']
initial: { y: y0 }
time: [0, 6]`;
const t = evenPoints([0.2, 5], 25);
function decay(alpha, k, sigma = 0, noise = gaussian(77), y0 = 1) {
  return { t, y: t.map((at) => y0 * mittagLeffler(-k * at ** alpha, alpha) + sigma * noise()) };
}
const vary = ['alpha', 'k'];

function expectWithin(result, truth, errors = 3.5) {
  for (const [name, value] of Object.entries(truth)) {
    const { value: found, standardError } = result.parameters[name];
    expect(Math.abs(found - value), name).toBeLessThan(errors * standardError);
    expect(standardError, name).toBeLessThan(0.1 * Math.abs(value));
  }
}

describe('recovers known parameters', () => {
  test.each([
    [0.7, 1.5],
    [0.2, 0.3],
    [0.95, 4],
    [0.6, 40],
    [0.9, 0.02],
  ])('alpha = %d and k = %d from exact data, in at most 60 solves', (alpha, k) => {
    let solves = 0;
    const counting = Object.assign(createDefaultSolver(), { solve: (...args) => (solves++, solver.solve(...args)) });
    const result = fit(file(DECAY), decay(alpha, k), { solver: counting, vary });
    expect(result.parameters.alpha.value).toBeCloseTo(alpha, 5);
    expect(result.parameters.k.value / k).toBeCloseTo(1, 5);
    expect(result.warnings).toEqual([]);
    expect(result.stats.solves).toBe(solves);
    expect(solves).toBeLessThanOrEqual(60);
  });

  test('an initial value that is tiny, huge, of the other sign, or starts from 0', () => {
    for (const [y0, start] of [
      [2e-9, 1e-9],
      [3e6, 1e4],
      [-2, 1],
      [5, 0],
    ]) {
      const data = decay(0.7, 1.5, 0.002 * y0, gaussian(5), y0);
      expectWithin(fit(file(DECAY), data, { solver, vary: [...vary, 'y0'], start: { y0: start } }), {
        alpha: 0.7,
        k: 1.5,
        y0,
      });
    }
  });

  test('a system from a function, with gaps, other letter cases and weights', () => {
    const noise = gaussian(11);
    const chain = ({ alpha, k }) =>
      ode({
        order: alpha,
        rhs: (_, [a], out) => out.set([-k * a, 100 * k * a]),
        initial: [1, 0],
        names: ['a', 'b'],
        time: [0, 5],
      });
    const a = decay(0.8, 0.6).y;
    const data = {
      B: a.map((value, i) => (i % 3 ? 100 * (1 - value) + 2 * noise() : null)),
      Time: t,
      a: a.map((value) => value + 0.005 * noise()),
    };
    const options = { solver, start: { alpha: 0.5, k: 1 } };
    const result = fit(chain, data, { ...options, sigma: { a: 0.005, b: 2 } });
    expectWithin(result, { alpha: 0.8, k: 0.6 });
    expect([result.warnings, result.degreesOfFreedom]).toEqual([[], 25 + 16 - 2]);
    expect(result.residuals.b[0]).toBeNaN();
    expect(result.residuals.b[1]).toBe(data.B[1] - result.fitted.b[1]);
    const byColumn = fit(chain, { ...data, a_sigma: t.map(() => 0.005) }, { ...options, weights: { b: 0.25 } });
    expect(byColumn.parameters.k.value).toBeCloseTo(result.parameters.k.value, 6);
    expect(fit(chain, data, options).warnings[0]).toMatch(/residuals of b are .* times those of a/);
  });

  test.each([1, 2])('a PDE in %i dimensions', (dimensions) => {
    const plane = dimensions === 2;
    const model = file(`model: time-fractional-diffusion
parameters: { alpha: 0.9, D: 0.2 }
derivative: { type: caputo, order: alpha }
diffusion: D
domain: { x: [0, 1]${plane ? ', y: [0, 1]' : ''} }
initial: sin(pi*x)${plane ? '*sin(pi*y)' : ''}
time: [0, 2]
${plane ? 'solver: { space: { scheme: chebyshev, points: 9 } }' : ''}`);
    const noise = gaussian(3);
    const rows = [0.2, 0.45, 0.7].flatMap((x) =>
      [0.1, 0.3, 0.6, 1, 1.5].map((at) => {
        const shape = Math.sin(Math.PI * x) * (plane ? Math.sin(0.4 * Math.PI) : 1);
        const u = mittagLeffler(-0.05 * dimensions * Math.PI ** 2 * at ** 0.6, 0.6) * shape + 0.003 * noise();
        return [x, ...(plane ? [0.4] : []), at, u];
      }),
    );
    const table = readTable([plane ? 'x,y,t,u' : 'X,t,U', ...rows].join('\n'));
    const result = fit(model, table, { solver, vary: ['alpha', 'D'] });
    expectWithin(result, { alpha: 0.6, D: 0.05 });
    expect(result.stats.solves).toBeLessThanOrEqual(60);
    expect(() => fit(model, { t, u: t }, { solver, vary: ['D'] })).toThrow('need a column x');
  });

  test('past trial values at which the solve blows up', () => {
    const model = file(
      "model: ode\nparameters: { k: 0.1 }\nequations: ['D[1] y = k*y^2']\ninitial: { y: 1 }\ntime: [0, 2]",
    );
    const times = evenPoints([0.1, 1.9], 10);
    const result = fit(model, { t: times, y: times.map((at) => 1 / (1 - 0.5 * at)) }, { solver, vary: ['k'] });
    expect(result.parameters.k.value).toBeCloseTo(0.5, 6);
  });
});

test('standard errors and the correlation match the scatter over seeded trials', () => {
  const [noise, model, clean] = [gaussian(2024), file(DECAY), decay(0.7, 1.5).y];
  const results = Array.from({ length: 120 }, () =>
    fit(model, { t, y: clean.map((y) => y + 0.01 * noise()) }, { solver, vary, start: { alpha: 0.7, k: 1.5 } }),
  );
  const mean = (of) => results.reduce((sum, result) => sum + of(result), 0) / results.length;
  const miss = { alpha: (r) => r.parameters.alpha.value - 0.7, k: (r) => r.parameters.k.value - 1.5 };
  const scatter = (name) => Math.sqrt(mean((r) => miss[name](r) ** 2));
  // The scatter of 120 trials is itself uncertain by 6.5%.
  for (const name of vary) {
    expect(Math.abs(scatter(name) / mean((r) => r.parameters[name].standardError) - 1)).toBeLessThan(0.15);
  }
  const correlation = mean((r) => miss.alpha(r) * miss.k(r)) / scatter('alpha') / scatter('k');
  expect(Math.abs(correlation - mean((r) => r.correlations.alpha.k))).toBeLessThan(0.15);
  expect(results.flatMap(({ warnings }) => warnings)).toEqual([]);
});

describe('edges', () => {
  test('an order whose best value is 1, or past it, ends on 1', () => {
    expect(fit(file(DECAY), decay(1, 0.8), { solver, vary }).parameters.alpha.value).toBeCloseTo(1, 6);
    const { parameters, warnings } = fit(file(DECAY), decay(1.1, 0.8), { solver, vary });
    expect(parameters.alpha).toMatchObject({ value: 1, bound: 'upper' });
    expect(warnings[0]).toMatch(/alpha stopped at 1, the upper end.*two initial values/);
  });

  test('an order with two initial values stays above 1', () => {
    const model = file(DECAY, ['parameters.alpha=1.5', 'initial.y=[1, 0]']);
    const { parameters, stats } = fit(model, decay(0.9, 0.8, 0.002), { solver, vary });
    expect(parameters.alpha.bound).toBe('lower');
    expect(parameters.alpha.value).toBeGreaterThan(1);
    expect(parameters.alpha.value).toBeLessThan(1.001);
    expect(stats.solves).toBeLessThanOrEqual(60);
  });

  test('no solve leaves the bounds, and the other parameter is the best for the bound', () => {
    const tried = [];
    const data = decay(0.7, 1.5);
    const onProgress = ({ parameters }) => tried.push(parameters.k);
    const { parameters } = fit(file(DECAY), data, { solver, vary, bounds: { k: [1.1, 1.3] }, onProgress });
    expect(parameters.k).toMatchObject({ value: 1.3, bound: 'upper' });
    expect([Math.min(...tried), Math.max(...tried)]).toEqual([1.1, 1.3]);
    const alone = fit(file(DECAY), data, { solver, vary: ['alpha'], start: { k: 1.3 } });
    expect(parameters.alpha.value).toBeCloseTo(alone.parameters.alpha.value, 3);
  });
});

describe('says what the data cannot give', () => {
  test('two parameters that act as one', () => {
    const { parameters, warnings, correlations } = fit(file(DECAY), decay(0.7, 1.5, 0.005), {
      solver,
      vary: [...vary, 'c'],
    });
    expect(warnings).toEqual([expect.stringContaining('cannot tell k and c apart')]);
    expect([parameters.k.standardError, parameters.c.standardError]).toEqual([Infinity, Infinity]);
    expect(correlations.k.c).toBeLessThan(-0.999);
    expect(parameters.k.value * parameters.c.value).toBeCloseTo(1.5, 1);
    expectWithin({ parameters }, { alpha: 0.7 });
  });

  test('residuals that are larger than the stated noise', () => {
    const { warnings } = fit(file(DECAY), decay(0.7, 1.5, 0.01), { solver, vary, sigma: { y: 0.002 } });
    expect(warnings).toEqual([expect.stringContaining('times the standard deviations given')]);
  });

  test('a model that misses the shape of the data', () => {
    const result = fit(file(DECAY), decay(0.4, 1, 0.001), { solver, vary: ['k', 'y0'], start: { alpha: 1 } });
    expect(result.warnings).toEqual([expect.stringContaining('follow a pattern')]);
  });

  test.each([
    ['a parameter with no effect', decay(0.7, 1.5), { vary: ['k', 'idle'] }, /do not depend on idle/],
    ['too few iterations', decay(0.9, 9), { vary, maxIterations: 1 }, /not converged/],
    ['data that the model cannot reach', { t, y: t.map((at) => -5 - at) }, { vary }, /fit failed/],
    ['a start that does not solve', decay(0.7, 1.5), { vary, start: { k: -1e4 } }, /cannot start/],
  ])('fails for %s', (_, data, options, message) => {
    const attempt = () => fit(file(DECAY), data, { solver, ...options });
    expect(attempt).toThrow(
      expect.objectContaining({ name: SolveError.name, message: expect.stringMatching(message) }),
    );
  });

  test.each([
    [{ t, z: t }, { vary }, /no column is named for an unknown/],
    [{ t: [1, 2, 7], y: [1, 1, 1] }, { vary }, /row 3, column 1 \(t\): 7 is outside/],
    [{ t: [1, 3, 2], y: [1, 1, 1] }, { vary }, /row 3, column 1 \(t\): the time falls/],
    [{ t: [1, 2], y: [1, 1] }, { vary }, /more values than parameters/],
    [{ t, y: t, y_sigma: t.with(3, 0) }, { vary }, /row 4, column 3.*above 0/],
    [{ t, y: t }, { vary: ['alfa'] }, /no parameter "alfa"/],
    [{ t, y: t }, { vary, bounds: { k: [2, 1] } }, /lower one first/],
    [{ t, y: t }, { vary, weights: { z: 1 } }, /no data for "z"/],
  ])('refuses bad input %#', (data, options, message) => {
    const attempt = () => fit(file(DECAY), data, { solver, ...options });
    expect(attempt).toThrow(InputError);
    expect(attempt).toThrow(message);
  });
});

test('a model that is linear in its parameters gives the textbook regression', () => {
  const model = file(
    "model: ode\nparameters: { a: 0, b: 0 }\nequations: ['D[0.5] y = b']\ninitial: { y: a }\ntime: [0, 5]",
  );
  const noise = gaussian(9);
  const x = t.map((at) => Math.sqrt(at) / gamma(1.5));
  const y = x.map((value) => 2 - 3 * value + 0.1 * noise());
  const sum = (of) => x.reduce((total, value, i) => total + of(value, y[i]), 0);
  const [meanX, meanY] = [sum((u) => u) / 25, sum((_, v) => v) / 25];
  const spread = sum((u) => (u - meanX) ** 2);
  const slope = sum((u, v) => (u - meanX) * (v - meanY)) / spread;
  const variance = sum((u, v) => (v - meanY - slope * (u - meanX)) ** 2) / 23;
  const { b } = fit(model, { t, y }, { solver, vary: ['a', 'b'] }).parameters;
  expect(Math.abs(b.value - slope)).toBeLessThan(0.01 * b.standardError);
  expect(b.standardError / Math.sqrt(variance / spread)).toBeCloseTo(1, 3);
});
