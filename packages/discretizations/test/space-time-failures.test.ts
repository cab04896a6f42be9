import {
  createDefaultSolver,
  gamma,
  InputError,
  rayleighStokes,
  readProblem,
  solve,
  SolveError,
  timeFractionalDiffusion,
  type SolveOptions,
} from 'fracsolve';
import { describe, expect, test } from 'vitest';
import { relaxation, SCHEMES, smoothSobolev } from './space-time-problems.js';

const { sin, exp, PI } = Math;
const unit = { derivative: 0.5, domain: { x: [0, 1] }, time: [0, 1], initial: 0 } as const;

function failureOf(...input: Parameters<typeof solve>) {
  try {
    solve(...input);
  } catch (error) {
    return error as SolveError;
  }
  throw new Error('The solve succeeded.');
}

describe('the error estimate', () => {
  test.each(['bernoulli-tau', 'bernoulli-collocation'] as const)('%s owns up to a singular start', (scheme) => {
    for (const [order, degree] of [
      [0.2, 12],
      [0.5, 24],
      [0.9, 32],
    ]) {
      const solution = solve(relaxation(order), { spaceTime: { scheme, degree: { x: 16, t: degree } } });
      expect(solution.warnings.join()).toMatch(/decay slowly.*fractional basis.*adaptive/);
      expect(solution.errorEstimate! / solution.error()!).toBeGreaterThan(0.8);
      expect(solution.errorEstimate! / solution.error()!).toBeLessThan(20);
    }
  });

  test('raising ends at the limit, with the reason', () => {
    const { warnings } = solve(relaxation(0.5), { spaceTime: 'bernoulli-collocation' });
    expect(warnings.join()).toMatch(/degree 128 in t.*decay slowly/);
  });

  test.each([0.1, 0.5, 0.7, 0.95])('the fractional basis meets the tolerance there at order %f', (order) => {
    const solution = solve(relaxation(order), { rtol: 1e-10, spaceTime: 'bernoulli-legendre' });
    expect(solution.warnings).toEqual([]);
    expect(solution.error()).toBeLessThan(1e-10);
  });

  test('the fractional basis follows the memory of an initial value', () => {
    const problem = rayleighStokes({ order: 0.7, domain: { x: [0, PI] }, time: [0, 1], initial: ({ x }) => sin(x) });
    const stepped = solve(problem, { rtol: 1e-10, space: { scheme: 'chebyshev', points: 20 } });
    const solution = solve(problem, { rtol: 1e-8, spaceTime: 'bernoulli-legendre' });
    expect(solution.warnings).toEqual([]);
    for (const t of [1e-3, 1]) expect(solution.value({ x: 1, t })).toBeCloseTo(stepped.value({ x: 1, t }), 7);
  });

  test.each(SCHEMES)('%s owns up to a memory that acts before its first node', (scheme) => {
    // Near order 1 the memory halves the initial value at once, and then u_t + u + u_t = 0.
    const problem = rayleighStokes({
      order: 0.99999,
      domain: { x: [0, PI] },
      time: [0, 1],
      initial: ({ x }) => sin(x),
    });
    const solution = solve(problem, { rtol: 1e-3, spaceTime: { scheme, degree: 12 } });
    expect(solution.errorEstimate).toBeGreaterThan(Math.abs(solution.value({ x: PI / 2, t: 1 }) - exp(-0.5) / 2));
    expect(solution.warnings).not.toEqual([]);
  });

  test.each(SCHEMES)('%s is close to the error of a smooth solution', (scheme) => {
    const solution = solve(smoothSobolev(), { spaceTime: { scheme, degree: 5 } });
    expect(solution.errorEstimate! / solution.error()!).toBeGreaterThan(0.9);
    expect(solution.errorEstimate! / solution.error()!).toBeLessThan(10);
    expect(solution.warnings.join()).toMatch(/Raise the degree/);
  });

  test('each axis is raised as far as it needs', () => {
    const problem = timeFractionalDiffusion({
      ...unit,
      source: ({ x, t }) => sin(20 * PI * x) * (t ** 0.5 / gamma(1.5) + 400 * PI * PI * t),
      exact: ({ x, t }) => t * sin(20 * PI * x),
    });
    const [loose, tight] = [1e-2, 1e-10].map((rtol) => solve(problem, { rtol, spaceTime: 'bernoulli-tau' }));
    expect(tight.error()).toBeLessThan(1e-10);
    expect(loose.error()).toBeLessThan(1e-2);
    expect(loose.nodes!.x.length).toBeLessThan(tight.nodes!.x.length);
  });

  test('data that fall between the nodes do not pass in silence', () => {
    const options: SolveOptions = { spaceTime: { scheme: 'bernoulli-collocation', degree: 6 } };
    const peak = ({ x }: { x: number }) => exp(-1e4 * (x - 0.4) ** 2);
    expect(solve(timeFractionalDiffusion({ ...unit, source: peak }), options).warnings).not.toEqual([]);
    const needle = timeFractionalDiffusion({ ...unit, initial: ({ x }) => exp(-1e6 * (x - 0.43) ** 2) });
    expect(solve(needle, options).errorEstimate).toBeGreaterThan(0.5);
    const switches = [(t: number) => t - 0.51, (t: number) => t - 0.511];
    const pulse = Object.assign(({ t }: { t: number }) => Number(t > 0.51 && t < 0.511), { switches });
    expect(solve(timeFractionalDiffusion({ ...unit, source: pulse }), options).warnings.join()).toMatch(
      /jumps.*t = 0.51/,
    );
  });
});

describe('failures', () => {
  test('a blow-up names Newton and the time', () => {
    // With no flux, u′ = u² from u = 1 blows up at t = 1.
    const boundary = { left: { gradient: 0 }, right: { gradient: 0 } };
    const problem = timeFractionalDiffusion({
      ...unit,
      derivative: 1,
      time: [0, 2],
      initial: 1,
      boundary,
      source: ({ u }) => u * u,
    });
    const error = failureOf(problem, { spaceTime: { scheme: 'bernoulli-legendre', degree: 12 } });
    expect(error).toBeInstanceOf(SolveError);
    expect(error.message).toMatch(/Newton's method did not converge.*blow up/);
    expect(error.t).toBeCloseTo(1, 0);
  });

  test('a long nonlinear run is reached through shorter spans', () => {
    const problem = timeFractionalDiffusion({
      ...{ ...unit, derivative: 1, time: [0, 30], initial: 0.01, boundary: 'periodic' },
      source: ({ u }) => u * (1 - u),
      exact: ({ t }) => 1 / (1 + 99 * exp(-t)),
    });
    expect(solve(problem, { spaceTime: 'bernoulli-collocation' }).error()).toBeLessThan(1e-6);
  });

  test('growth by nine powers of ten is solved to the accuracy that is left', () => {
    const text = `{ model: time-fractional-diffusion, derivative: 1, domain: { x: [0, 1] }, time: [0, 1],
      initial: sin(pi*x), source: 30*u }`;
    const { problem } = readProblem(text, { solver: createDefaultSolver() });
    const solution = solve(problem, { spaceTime: 'bernoulli-collocation' });
    expect(solution.value({ x: 0.5, t: 1 }) / exp(30 - PI * PI)).toBeCloseTo(1, 5);
  });

  test('a singular system is named', () => {
    // At degree 0 in time the one node is t = 3/4, where u′ = 4u/3 holds for u = t whatever its factor.
    const source = Object.assign(({ u }: { u: number }) => (4 * u) / 3 + 1, { derivative: () => () => 4 / 3 });
    const problem = timeFractionalDiffusion({ ...unit, derivative: 1, diffusion: 0, source });
    const error = failureOf(problem, { spaceTime: { scheme: 'bernoulli-legendre', degree: 0 } });
    expect(error.code).toBe('singular');
    expect(error.message).toMatch(/is singular/);
  });

  test('the Legendre zeros give way where they leave no digits, and are blamed when they were asked for', () => {
    const problem = timeFractionalDiffusion({ ...unit, source: ({ t, u }) => t * t + u * u });
    const options = { scheme: 'bernoulli-legendre', degree: 8, exponent: 0.1, lowestPower: 1 } as const;
    const [chosen, mapped] = (['auto', 'mapped'] as const).map((nodes) =>
      solve(problem, { spaceTime: { ...options, nodes } }),
    );
    expect(chosen.at(1)).toEqual(mapped.at(1));
    expect(failureOf(problem, { spaceTime: { ...options, nodes: 'legendre' } }).message).toMatch(
      /singular.*nodes: mapped/,
    );
  });

  test('a source that is not finite is named', () => {
    const problem = timeFractionalDiffusion({ ...unit, source: ({ t }) => Math.sqrt(0.5 - t) });
    expect(failureOf(problem, { spaceTime: 'bernoulli-tau' }).message).toMatch(/source is not finite at t = 0\.5/);
  });

  test('a solve can be cancelled', () => {
    const controller = new AbortController();
    const problem = timeFractionalDiffusion({ ...unit, source: ({ t }) => (t > 0.2 && controller.abort(), 1) });
    expect(failureOf(problem, { spaceTime: 'bernoulli-tau', signal: controller.signal }).code).toBe('cancelled');
  });

  test.each([
    [timeFractionalDiffusion(unit), { degree: 129 }, /degree.*128/],
    [timeFractionalDiffusion(unit), { degree: { y: 4 } }, /domain has no y/],
    [smoothSobolev(), { degree: 128 }, /past the limit of 4 GiB.*Lower the degree/],
    [smoothSobolev(), { degree: 32, linearSolver: 'dense' }, /remove linearSolver/],
    [timeFractionalDiffusion({ ...unit, initial: { point: 0.5 } }), {}, /point mass/],
    [timeFractionalDiffusion({ ...unit, diffusion: ({ x }) => 1 + Number(x > 0.4) }), {}, /coefficient has a jump/],
    [timeFractionalDiffusion({ ...unit, diffusion: ({ x }) => 1 + x, boundary: 'periodic' }), {}, /periodic ends/],
  ] as const)('bad input %# is refused with its cause', (problem, options, message) => {
    const error = failureOf(problem, { spaceTime: { scheme: 'bernoulli-tau', ...options } });
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
  });
});
