import { checkLimit, LIMITS, type FieldEquation, type Interval, type SpaceTimeResult } from '@fracsolve/core';
import { AXIS_NAMES, type Design } from './design.js';
import { errorEstimate } from './error-estimate.js';
import { denseSolver, kroneckerSolver } from './kronecker-solver.js';
import type { SpectralOptions } from './scheme.js';
import { assess, resultOf, type Series } from './series.js';
import { solveSeries, type Task } from './solve-series.js';
import { accuracyWarning, ROUNDING, switchWarning } from './warnings.js';

/** In the order t, x, y. */
export type Degrees = readonly number[];

/** `checking` asks for the most stable form of the scheme, with the same functions, to judge another solution by. */
export type Designer = (degrees: Degrees, span: Interval, checking: boolean) => Design;

const PATH = ['solver', 'spaceTime', 'degree'];

/** By the number of space axes: where raising starts and ends, and the least degree of the solve that checks. */
const RANGES = [
  { first: 16, last: [LIMITS.spectralDegree, LIMITS.spectralDegree], check: 32 },
  { first: 12, last: [64, 48, 48], check: 18 },
];

function checkingDegrees(degrees: Degrees): Degrees {
  const { check } = RANGES[degrees.length - 2];
  return degrees.map((degree) => Math.max(check, degree + Math.max(4, Math.ceil(degree / 4))));
}

function checkMemory(degrees: Degrees, { linearSolver }: SpectralOptions): void {
  const count = (each: Degrees): number => each.reduce((total, degree) => total * (degree + 1), 1);
  const finer = checkingDegrees(degrees);
  // The blocks in time, and the Krylov vectors and grids of samples.
  const structured = 8 * count(finer) * (2 * finer[0] + 200);
  const dense = linearSolver === 'dense' ? 16 * count(degrees) ** 2 : 0;
  const remedy = dense > structured ? 'Lower the degree, or remove linearSolver.' : 'Lower the degree.';
  checkLimit(Math.max(structured, dense), LIMITS.bytes, 'bytes of space-time matrices', remedy, PATH);
}

export function givenDegrees({ degree }: SpectralOptions, { domain }: FieldEquation): (number | undefined)[] {
  return AXIS_NAMES.slice(0, domain.y ? 3 : 2).map((name) => (typeof degree === 'object' ? degree[name] : degree));
}

/**
 * Solves at the given degrees, and raises the others until the coefficients decay below the tolerance and a finer solution
 * confirms it. `slowStart` is the scheme's remedy for a solution that is singular at the start.
 */
export function solveSpectral(
  task: Task,
  options: SpectralOptions,
  designer: Designer,
  slowStart?: string,
): SpaceTimeResult {
  const { equation, context } = task;
  const given = givenDegrees(options, equation);
  const free = given.map((each) => each === undefined);
  const { first, last } = RANGES[given.length - 2];
  const solver = options.linearSolver === 'dense' ? denseSolver : kroneckerSolver;
  let degrees: Degrees = given.map((each) => each ?? first);
  let latest: Series | undefined;

  for (;;) {
    checkMemory(degrees, options);
    const series = (latest = solveSeries(task, (span) => designer(degrees, span, false), solver, latest?.change));
    const { scale, tails } = assess(series, equation);
    // The default atol is meant for a field of size 1, and would excuse any error in a far smaller one.
    const tolerance = context.atol * (context.atolIsDefault ? Math.min(1, scale) : 1) + context.rtol * scale;
    const open = degrees.map((each, i) => free[i] && each < last[i]);
    // No axis is worth resolving far beyond the worst one.
    const wanted = Math.max(tolerance / tails.length, ...tails.map(({ size }) => size / 20));
    let raise = open.map((can, i) => can && tails[i].size > wanted);

    if (!raise.includes(true)) {
      const finer = checkingDegrees(degrees);
      const check = (latest = solveSeries(task, (span) => designer(finer, span, true), kroneckerSolver, series.change));
      const assessment = assess(check, equation);
      const estimate = errorEstimate(task, series, check, assessment);
      const stuck = tails.some(({ size }, i) => !open[i] && size > estimate / 20);
      raise = open.map((can) => can && estimate > tolerance && !stuck && estimate > ROUNDING * scale);
      if (!raise.includes(true)) {
        const warning = switchWarning(equation);
        if (warning) context.warn(warning);
        const outcome = { estimate, tolerance, degrees, free, own: { scale, tails }, finer: assessment };
        if (!(estimate <= tolerance)) context.warn(accuracyWarning(outcome, slowStart));
        return resultOf(series, estimate);
      }
    }
    degrees = degrees.map((each, i) => (raise[i] ? Math.min(last[i], Math.ceil(1.5 * each)) : each));
  }
}
