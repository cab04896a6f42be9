import { mittagLeffler, type Complex } from 'fracsolve';
import { describe, expect, test } from 'vitest';
import { breaches, isSilentlyWrong, readClaim } from '../src/tolerance/claim.js';
import { FLOOR, type KnownProblem } from '../src/tolerance/known-problem.js';
import { targets } from '../src/tolerance/measure.js';
import { seeded } from '../src/tolerance/random.js';
import { collocate } from '../src/tolerance/reference/collocation.js';
import { plus, power, real } from '../src/tolerance/reference/complex.js';
import { invertLaplace } from '../src/tolerance/reference/laplace.js';
import { accumulate } from '../src/tolerance/reference/quadrature.js';
import { allCases, attempt, PUBLISHED_SEED, quickCases, trial } from '../src/tolerance/study.js';
import type { Outcome, Trial } from '../src/tolerance/study.js';

test("one problem of each family bears out the README's statement", () => {
  const trials = quickCases(PUBLISHED_SEED).map(trial);
  expect(breaches(readClaim(), trials, allCases(PUBLISHED_SEED).length)).toEqual([]);
});

describe('the references', () => {
  test.each([0.6, 0.95, 1])('collocation gives the Mittag-Leffler function at order %f', (order) => {
    const y = collocate({ order, rhs: ([u]) => [-u], initial: [1], end: 5, step: 0.1 });
    for (const t of [1e-5, 0.37, 5]) expect(y(t)[0]).toBeCloseTo(mittagLeffler(-(t ** order), order), 11);
  });

  test('the Laplace inversion passes poles on the imaginary axis, and a branch cut', () => {
    const sine = (s: Complex): Complex => power(plus(power(s, 2), real(9)), -1, 3);
    expect(invertLaplace(sine, 3, 20)).toBeCloseTo(Math.sin(60), 12);
    expect(invertLaplace((s) => power(s, -1.5), 0, 7)).toBeCloseTo(2 * Math.sqrt(7 / Math.PI), 12);
  });

  test('the quadrature takes a singular kernel', () => {
    const pieces = [
      [0, 1],
      [1, 3],
    ] as const;
    expect(accumulate(0.2, Math.exp, pieces, 2)).toBeCloseTo(2 ** 0.2 * mittagLeffler(2, 1, 1.2), 12);
  });
});

describe('the measure', () => {
  const TOLERANCE = 1e-6;
  const decay: KnownProblem = {
    input: { equations: ["y' = -y"], initial: { y: 1 } },
    time: [0, 5],
    exact: (t) => [Math.exp(-t)],
  };
  const outcome = (problem: KnownProblem): Outcome =>
    attempt(problem, targets(problem, TOLERANCE, seeded('test')), TOLERANCE, false);

  test('holds an unknown to its present size, or to its peak if it changes sign', () => {
    const exact = (t: number): number[] => [Math.exp(-t), 3 * Math.cos(t)];
    const wanted = targets({ ...decay, time: [0, 20], exact, floor: FLOOR.deep }, 1, seeded('test'));
    for (const { t, allowed } of wanted) expect(allowed).toEqual([Math.exp(-t), 3]);
  });

  test('sees a wrong value, a NaN and a missing event', () => {
    expect(outcome(decay).ratio).toBeLessThan(1);
    expect(outcome({ ...decay, exact: (t) => [Math.exp(-t) * (1 + 50 * TOLERANCE)] }).ratio).toBeCloseTo(50, 0);
    expect(outcome({ ...decay, exact: (t) => [t === 5 ? NaN : Math.exp(-t)] }).ratio).toBe(Infinity);
    expect(outcome({ ...decay, events: { times: [1], timeScale: 1 } }).ratio).toBe(Infinity);
  });

  test('finds unknowns by name, and sees one that is missing', () => {
    const input = { equations: ['twice = 2*y', "y' = -y"], initial: { y: 1 } };
    const named = { ...decay, input, exact: (t: number) => [Math.exp(-t), 2 * Math.exp(-t)] };
    expect(outcome({ ...named, names: ['y', 'twice'] }).ratio).toBeLessThan(1);
    expect(outcome({ ...named, names: ['y', 'thrice'] }).ratio).toBe(Infinity);
  });

  test('sees a wrong or a missing parameter', () => {
    const conditions = { rate: 'y(1) = exp(-1)' };
    const input = { parameters: { rate: 2 }, conditions, equations: ["y' = -rate*y"], initial: { y: 1 } };
    expect(outcome({ ...decay, input, parameters: { rate: 1 + 50 * TOLERANCE } }).ratio).toBeCloseTo(50, -1);
    expect(outcome({ ...decay, parameters: { rate: 1 } }).ratio).toBe(Infinity);
  });

  test('compares nothing on a jump', () => {
    const exact = (t: number): number[] => [t === 0 ? 7 : Math.exp(-t)];
    expect(outcome({ ...decay, exact, isOnJump: (t) => t === 0 }).ratio).toBeLessThan(1);
  });

  test('lets no expected warning excuse an error', () => {
    const derivatives = { kernel: { type: 'caputo-fabrizio', order: 0.5 } };
    const wrong = { ...decay, input: { derivatives, equations: ['D[kernel] y = -y'], initial: { y: 1 } } };
    expect(isSilentlyWrong(outcome(wrong))).toBe(false);
    expect(isSilentlyWrong(outcome({ ...wrong, expectedWarning: /jumps at the start/ }))).toBe(true);
  });

  test.each(["y' = y^2", "y' = unknown"])('counts %s, which fails or is refused, as a miss', (equation) => {
    const input = { equations: [equation], initial: { y: 1 } };
    expect(outcome({ ...decay, input })).toMatchObject({ failed: true, ratio: Infinity });
  });
});

describe('the statement', () => {
  const claim = readClaim(
    '- On 4 awkward problems with independent answers, at least 75% are within ten times the\n  tolerance; with `verify`, none is wrong in silence.',
  );
  const right: Outcome = { ratio: 9, where: '', failed: false, warnings: [] };
  const wrong: Outcome = { ...right, ratio: 11 };
  const warned: Outcome = { ...wrong, warnings: ['The tolerance was not met.'] };
  const study = (plain: Outcome[], verified: Outcome[]): Trial[] =>
    [0, 1, 2, 3].map((draw) => ({
      ...{ seed: 0, family: 'made up', draw, tolerance: 1, text: '' },
      plain: plain[draw] ?? right,
      verified: verified[draw] ?? right,
    }));

  test('holds at the stated share, with a warning for what verify gets wrong', () => {
    expect(breaches(claim, study([wrong], [warned]))).toEqual([]);
  });

  test.each([
    ['too many misses', claim, study([wrong, warned], []), 'Only 2 of 4 plain'],
    ['a verify that only warns', claim, study([], [warned, warned]), 'Only 2 of 4 verified'],
    ['a silent error', claim, study([], [wrong]), 'wrong in silence'],
    ['another count', claim, study([], []).slice(1), 'counts 4 problems'],
    ['other words', readClaim('The error is at most 1.2 times the tolerance.'), study([], []), 'must say'],
  ])('fails on %s', (_name, stated, trials, words) => {
    expect(breaches(stated, trials)).toEqual([expect.stringContaining(words)]);
  });
});
