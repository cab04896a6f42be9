import { checkLimit, LIMITS, type Interval, type SpaceTimeResult } from '@fracsolve/core';
import { checkingDegrees, firstDegrees, footprintAt, givenDegrees, RANGES, type Degrees } from './degrees.js';
import type { Design } from './design.js';
import { errorEstimate } from './error-estimate.js';
import { denseSolver, kroneckerSolver } from './kronecker-solver.js';
import type { SpectralOptions } from './scheme.js';
import { assess, resultOf, type Series } from './series.js';
import { solveSeries, type Task } from './solve-series.js';
import { accuracyWarning, ROUNDING, switchWarning } from './warnings.js';

/** `checking` asks for the most stable form of the scheme, with the same functions, to judge another solution by. */
export type Designer = (degrees: Degrees, span: Interval, checking: boolean) => Design;

const PATH = ['solver', 'spaceTime', 'degree'];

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
  const { last } = RANGES[given.length - 2];
  const solver = options.linearSolver === 'dense' ? denseSolver : kroneckerSolver;
  let degrees = firstDegrees(options, equation);
  let latest: Series | undefined;

  for (;;) {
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
    // The core has planned for the first degrees alone.
    const { bytes, remedy } = footprintAt(degrees, options);
    checkLimit(bytes, LIMITS.bytes, 'bytes of space-time matrices', remedy, PATH);
  }
}
