import { RunningConvolution } from '@fracsolve/fast-toeplitz';
import {
  centralDifference,
  createDefaultSolver,
  implicitEuler,
  InputError,
  LIMITS,
  ode,
  rieszDiffusion,
  timeFractionalDiffusion,
} from 'fracsolve';
import { describe, expect, test, vi } from 'vitest';

const solver = createDefaultSolver();
const SQUARE = { x: [0, 1], y: [0, 1] };
const field = (change = {}) =>
  timeFractionalDiffusion({ derivative: 1, domain: { x: [0, 1] }, initial: 1, time: [0, 1], ...change });

/** Schemes that claim these shares of the limit, or say nothing of their memory. */
function claiming(ofSpace?: number, ofTime?: number) {
  const discretize = vi.fn(centralDifference.discretize);
  const start = vi.fn(implicitEuler.start);
  const space = {
    ...centralDifference,
    name: 'greedy-grid',
    discretize,
    footprint: ofSpace && (() => ({ unknowns: 7, bytes: ofSpace * LIMITS.bytes })),
  };
  const time = {
    ...implicitEuler,
    name: 'greedy-steps',
    start,
    footprint: ofTime && vi.fn(() => ({ bytes: ofTime * LIMITS.bytes })),
  };
  return { discretize, start, time, options: { space: { scheme: space, cells: 8 }, time: { scheme: time, steps: 4 } } };
}

describe('the plan of memory', () => {
  test('adds up schemes that fit one by one, before either starts', () => {
    const { discretize, options } = claiming(0.5, 0.75);
    expect(() => solver.solve(field(), options)).toThrow(
      /^solver.space: .*7 unknowns .*limit of 4 GiB: 3 GiB for greedy-steps and 2 GiB for greedy-grid. Use a coarser grid.$/,
    );
    expect(discretize).not.toHaveBeenCalled();
    expect(solver.system(field(), options).size).toBe(7);
  });

  test.each([
    [0.4, 0.5],
    [undefined, 0.9],
    [0.9, undefined],
    [undefined, undefined],
  ])('lets the shares %s and %s pass', (ofSpace, ofTime) => {
    expect(solver.solve(field(), claiming(ofSpace, ofTime).options).complete).toBe(true);
  });

  test('goes by the system where the space scheme says nothing', () => {
    const { start, time, options } = claiming(undefined, 1.1);
    expect(() => solver.solve(field(), options)).toThrow(/for greedy-steps/);
    expect(time.footprint.mock.calls[0][0]).toMatchObject({ unknowns: 7, terms: [{ order: 1, hasMemory: false }] });
    expect(start).not.toHaveBeenCalled();
  });

  test('keeps steps only in the room that is left', () => {
    const { options } = claiming(1 - 10_000 / LIMITS.bytes);
    const many = { ...options, time: { ...options.time, steps: 1000 } };
    expect(solver.solve(field(), options).at(0.123)).toHaveLength(7);
    expect(() => solver.solve(field(), many).at(0.123)).toThrow(/output times alone/);
    expect(() => solver.solve(field(), { ...many, keep: 'steps' })).toThrow(/past the limit of 4 GiB/);
  });

  test('refuses a footprint that is no number', () => {
    expect(() => solver.solve(field(), claiming(-1).options)).toThrow(/greedy-grid .* fault of the scheme/);
  });
});

describe('the built-in schemes', () => {
  const slow = field({ derivative: 0.5, domain: SQUARE });
  const heat = field({ domain: SQUARE });
  const riesz = (diffusion) => rieszDiffusion({ order: 1.5, diffusion, domain: SQUARE, initial: 0, time: [0, 1] });
  const cells = (count) => ({ scheme: 'central-difference', cells: count });
  const lines = {
    space: { scheme: 'fractional-centered', cells: 2000 },
    time: { scheme: 'crank-nicolson', adi: true },
  };

  /** The refusal, or "fits" for a solve that came as far as to discretize. */
  function verdict(problem, options) {
    const scheme = {
      ...solver.plugin('space', options.space.scheme),
      discretize() {
        throw new InputError('fits');
      },
    };
    try {
      solver.solve(problem, { ...options, space: { ...options.space, scheme } });
    } catch (error) {
      return error instanceof InputError ? error.message : error;
    }
  }

  test.each([
    [
      slow,
      { space: { scheme: 'ldg', cells: 600 } },
      /^solver.space: .*for adaptive.* Use fewer cells or a lower degree/,
    ],
    [slow, { space: { scheme: 'ldg', cells: 300 } }, /^fits/],
    [heat, { space: { scheme: 'ldg', cells: 600 }, time: 'crank-nicolson' }, /^fits/],
    [slow, { space: { scheme: 'chebyshev', points: 1000 } }, /^fits/],
    [slow, { space: cells(1000) }, /^fits/],
    [slow, { space: cells(1000), rtol: 1e-13 }, /for adaptive/],
    [slow, { space: cells(500), time: { scheme: 'bdf2', steps: 1000 } }, /^fits/],
    [slow, { space: cells(500), time: { scheme: 'bdf2', steps: 5000 } }, /^solver.time: .*Take fewer steps/],
    [heat, { space: cells(1000), time: 'pade', keep: 'output' }, /^fits/],
    [heat, { space: cells(1000), time: 'implicit-euler', keep: 'steps' }, /^solver.keep: .*Use keep: output/],
    [field({ domain: SQUARE, output: { times: { count: 900 } } }), { space: cells(1000), time: 'pade' }, /fewer times/],
    [riesz(({ x }) => 1 + x * x), { ...lines, space: { ...lines.space, cells: 1200 } }, /^fits/],
    [riesz(() => 1), lines, /^fits/],
    [riesz(({ x, y }) => 1 + x * y), lines, /for fractional-centered/],
  ])('case %#', (problem, options, expected) => {
    expect(verdict(problem, options)).toMatch(expected);
  });

  test('all have a footprint', () => {
    const schemes = ['time', 'space', 'spaceTime'].flatMap((kind) => solver.plugins(kind));
    expect(schemes.filter((scheme) => !scheme.footprint && scheme.name !== 'elements')).toEqual([]);
  });

  test('extrapolation plans its finer solve before it takes a step', () => {
    const onProgress = vi.fn();
    const options = { space: cells(1000), time: { scheme: 'lagrange', steps: 100_000 }, extrapolate: true, onProgress };
    expect(() => solver.solve(field({ derivative: 0.5 }), options)).toThrow(/1,999 unknowns/);
    expect(onProgress.mock.calls.filter(([{ steps }]) => steps > 0)).toEqual([]);
  });

  test('ordinary equations are planned too', () => {
    const problem = ode({
      order: 0.5,
      rhs: (_t, _y, out) => out.fill(0),
      initial: new Array(500).fill(1),
      time: [0, 1],
    });
    expect(() => solver.solve(problem, { time: { scheme: 'pece', steps: 1e6 } })).toThrow(/GiB for pece/);
  });

  test.each([
    [100, 1],
    [5000, 3],
    [1000, 40],
    [3000, 20],
    [9000, 16],
  ])('a history of %i steps and %i unknowns takes what it says', (steps, size) => {
    const convolution = new RunningConvolution(new Float64Array(steps), size);
    for (let n = 0; n < steps; n++) convolution.push(new Float64Array(size));
    const { recent, levels } = convolution;
    const arrays = [
      recent,
      ...levels.flatMap(({ pending, spectra = [], kernels = [] }) => [pending, ...spectra, ...kernels]),
    ];
    expect(RunningConvolution.bytesFor(steps, size)).toBe(arrays.reduce((sum, array) => sum + array.byteLength, 0));
  });
});
