import { spend } from '@fracsolve/core/internal';
import {
  bandedOperator,
  complexSchur,
  factorDense,
  factorize,
  gmres,
  multiplyInto,
  symmetricEigen,
} from '@fracsolve/linalg';
import {
  createDefaultSolver,
  implicitEuler,
  ode,
  rieszDiffusion,
  SolveError,
  timeFractionalDiffusion,
} from 'fracsolve';
import { afterEach, describe, expect, test, vi } from 'vitest';

const solver = createDefaultSolver();
const decay = ode({ order: 1, rhs: (_, [y], out) => void (out[0] = -y), initial: [1], time: [0, 1] });

/** A clock that moves on by a second whenever it is read, so that `maxSeconds` counts checkpoints. */
function countingClock() {
  let now = 0;
  vi.spyOn(performance, 'now').mockImplementation(() => (now += 1000));
}
afterEach(() => vi.restoreAllMocks());

function failureOf(work) {
  try {
    work();
  } catch (error) {
    expect(error).toBeInstanceOf(SolveError);
    return error;
  }
  throw new Error('Nothing was thrown.');
}

/** Solves in two steps, the second of which does `work`. */
function solveWith(work, options = {}) {
  const start = ({ initial }) => ({
    t: 0,
    state: initial[0].slice(),
    step() {
      if (this.t > 0) work();
      this.t += 0.5;
    },
  });
  return solver.solve(decay, { time: { scheme: { ...implicitEuler, start } }, ...options });
}

const matrix = (size) =>
  Float64Array.from({ length: size * size }, (_, at) => Math.sin((Math.floor(at / size) + 1) * ((at % size) + 1)));
const band = (size, reach) => {
  const width = 2 * reach + 1;
  const values = Float64Array.from({ length: size * width }, (_, at) => (at % width === reach ? 2 * reach : -1));
  return bandedOperator(size, reach, reach, values);
};

describe('one long step', () => {
  test.each([
    ['a dense LU', () => factorDense(500, matrix(500))],
    ['a band LU', () => factorize([{ operator: band(5000, 40), re: 1 }])],
    ['a symmetric eigenbasis', () => symmetricEigen(200, matrix(200))],
    ['a Schur form', () => complexSchur(100, matrix(100))],
    ['an iteration', () => gmres(band(5000, 1), new Float64Array(5000).fill(1))],
  ])('ends inside %s, and keeps the steps before', (_, work) => {
    countingClock();
    const { code, solution } = failureOf(() => solveWith(work, { maxSeconds: 6 }));
    expect([code, solution.time]).toEqual(['limit', [0, 0.5]]);
  });

  test('ends between the slices of one product', () => {
    const size = 800;
    const [ones, out] = [1, 0].map((value) => new Float64Array(size * size).fill(value));
    const product = () => multiplyInto(out, ones, ones, size, size, size);
    product();
    expect(out.every((value) => value === size)).toBe(true);
    countingClock();
    expect(failureOf(() => solveWith(product, { maxSeconds: 4 })).code).toBe('limit');
  });

  test('reports progress, from which it can be cancelled', () => {
    countingClock();
    const controller = new AbortController();
    let rounds = 0;
    const work = () => {
      for (; rounds < 100; rounds++) spend(1e6);
    };
    const onProgress = () => rounds === 10 && controller.abort();
    expect(failureOf(() => solveWith(work, { signal: controller.signal, onProgress })).code).toBe('cancelled');
    expect(rounds).toBe(11);
  });

  test('is not disturbed by dense work in onProgress', () => {
    const expected = symmetricEigen(120, matrix(120)).values;
    countingClock();
    let found;
    solveWith(() => (found = symmetricEigen(120, matrix(120)).values), {
      onProgress: () => factorDense(60, matrix(60)),
    });
    expect(found).toEqual(expected);
  });

  test('has no hold on work outside it', () => {
    const controller = new AbortController();
    const steps = solver.steps(decay, { signal: controller.signal });
    steps.next();
    controller.abort();
    expect(() => spend(1e9)).not.toThrow();
    expect(failureOf(() => steps.next()).code).toBe('cancelled');
    expect(() => spend(1e9)).not.toThrow();
  });
});

describe('a large grid', () => {
  const keys = { domain: { x: [0, 1], y: [0, 1] }, time: [0, 1], output: { times: [1] } };

  test.each([
    [timeFractionalDiffusion, { derivative: 0.5 }, { scheme: 'chebyshev', points: 1000 }],
    [timeFractionalDiffusion, { derivative: 0.5 }, { scheme: 'ldg', cells: 250 }],
    [timeFractionalDiffusion, { derivative: 0.5 }, { scheme: 'central-difference', cells: 1000 }],
    [rieszDiffusion, { order: 1.5 }, { scheme: 'fractional-centered', cells: 1000 }],
  ])('meets maxSeconds before its data are all read: %#', (model, own, space) => {
    let reads = 0;
    const problem = model({ ...keys, ...own, initial: () => ++reads });
    countingClock();
    expect(failureOf(() => solver.solve(problem, { space, maxSeconds: 20 })).code).toBe('limit');
    expect(reads).toBeLessThan(200_000);
  });
});
