import { denseOperator, largestMagnitude, SolveError, type Factorization, type LinearOperator } from '@fracsolve/core';
import { factorize } from '../factorize.js';
import { checkStopping, norm } from './krylov.js';

export interface NonlinearSystem {
  /** Writes F(x) into `out`. */
  residual(x: Float64Array, out: Float64Array): void;
  /** F′(x), as an operator or already factored. Without it, forward differences give a dense one. */
  jacobian?(x: Float64Array): LinearOperator | Factorization;
}

export interface NewtonOptions {
  /**
   * The iteration ends when no entry of a correction exceeds atol + rtol · max |x|, and F bears out that a root is about
   * that near. The defaults are 1e-12 and 1e-14.
   */
  readonly rtol?: number;
  readonly atol?: number;
  /** The default is 50. */
  readonly maxIterations?: number;
}

export interface NewtonResult {
  readonly solution: Float64Array;
  readonly iterations: number;
}

const SMALLEST_DAMPING = 2 ** -30;
const DIFFERENCE_STEP = 2 ** -26;
/** The probes, in multiples of the correction. The second is for an equation in which noise hid the first. */
const PROBES = [64, 2048];
/** A correction is probed as if it were at least this share of x, so that the probe is not lost in rounding. */
const LEAST_PROBED = 1e-15;
/** This crosses the decades from rounding to the step of a difference within a few iterations. */
const ESCAPE_GROWTH = 8;

function differenceJacobian(system: NonlinearSystem, x: Float64Array, residual: Float64Array): LinearOperator {
  const size = x.length;
  const values = new Float64Array(size * size);
  const moved = x.slice();
  const column = new Float64Array(size);
  const typical = largestMagnitude(x);
  for (let j = 0; j < size; j++) {
    // A step in proportion to a tiny x may vanish in the rounding of F. The column is then taken again with a longer one.
    for (const scale of [Math.max(Math.abs(x[j]), 1e-3 * typical), Math.max(typical, 1)]) {
      moved[j] = x[j] + DIFFERENCE_STEP * scale;
      system.residual(moved, column);
      for (let i = 0; i < size; i++) values[i * size + j] = (column[i] - residual[i]) / (moved[j] - x[j]);
      if (column.some((value, i) => Math.abs(value - residual[i]) > 1e-12 * Math.abs(residual[i]))) break;
    }
    moved[j] = x[j];
  }
  return denseOperator(size, values);
}

/**
 * A Jacobian that is far steeper than the secant makes a correction small however far the root is. So this goes a few
 * times as far as the correction, where each equation must change by at least its residual. It returns nothing if all
 * do, and else the last point that it tried.
 */
function refute(
  system: NonlinearSystem,
  x: Float64Array,
  residual: Float64Array,
  correction: Float64Array,
): Float64Array | undefined {
  const length = largestMagnitude(correction);
  const stretch = length > 0 ? Math.max(1, (LEAST_PROBED * largestMagnitude(x)) / length) : 0;
  const values = new Float64Array(x.length);
  let open = [...x.keys()].filter((i) => residual[i] !== 0);
  let probe = x;
  for (const multiple of PROBES) {
    if (open.length === 0) break;
    // Where the probe leaves the domain of F, the other side serves.
    for (const side of [1, -1]) {
      probe = x.map((value, i) => value - side * multiple * stretch * correction[i]);
      system.residual(probe, values);
      if (Number.isFinite(largestMagnitude(values))) break;
    }
    open = open.filter((i) => !(Math.abs(values[i] - residual[i]) >= Math.abs(residual[i])));
  }
  return open.length > 0 ? probe : undefined;
}

function failure(what: string): SolveError {
  return new SolveError(
    'no-convergence',
    `Newton's method ${what}. The equations may have no solution nearby: start closer to one, or loosen the tolerance.`,
  );
}

/**
 * Solves F(x) = 0 by damped Newton steps from `initial`, which is not changed, or throws a `SolveError`.
 * A step is halved until the next correction, with the same Jacobian, is shorter: the natural monotonicity test of
 * Deuflhard (1974), which does not depend on the scales of the equations.
 */
export function newton(system: NonlinearSystem, initial: ArrayLike<number>, options: NewtonOptions = {}): NewtonResult {
  const { rtol = 1e-12, atol = 1e-14, maxIterations = 50 } = options;
  checkStopping(Math.min(rtol, atol) < 0 ? Math.min(rtol, atol) : rtol + atol, maxIterations);
  const x = Float64Array.from(initial);
  const [residual, correction, trial, next] = Array.from({ length: 4 }, () => new Float64Array(x.length));
  const negligible = (change: Float64Array): boolean => largestMagnitude(change) <= atol + rtol * largestMagnitude(x);
  const finish = (change: Float64Array, iterations: number): NewtonResult => ({
    solution: x.map((value, i) => value - change[i]),
    iterations,
  });

  system.residual(x, residual);
  if (!Number.isFinite(largestMagnitude(residual))) {
    throw new SolveError(
      'not-finite',
      "The equations are NaN or infinite at the first guess of Newton's method. Start elsewhere.",
    );
  }
  for (let iterations = 1, escape = 1; iterations <= maxIterations; iterations++) {
    if (largestMagnitude(residual) === 0) return { solution: x, iterations: iterations - 1 };
    const jacobian = system.jacobian?.(x) ?? differenceJacobian(system, x, residual);
    const factors = 'solve' in jacobian ? jacobian : factorize([{ operator: jacobian, re: 1 }]);
    correction.set(residual);
    factors.solve(correction);
    if (negligible(correction)) {
      const further = refute(system, x, residual, correction);
      if (!further) return finish(correction, iterations);
      // Each move that is in vain is followed by a longer one, to get out of the place where the Jacobian is so steep.
      for (let i = 0; i < x.length; i++) x[i] += escape * (further[i] - x[i]);
      escape *= ESCAPE_GROWTH;
      system.residual(x, residual);
      continue;
    }

    const length = norm(correction);
    let damping = 1;
    for (; ; damping /= 2) {
      if (damping < SMALLEST_DAMPING)
        throw failure(`stalled in iteration ${iterations}, at a correction of ${length.toExponential(1)}`);
      for (let i = 0; i < x.length; i++) trial[i] = x[i] - damping * correction[i];
      system.residual(trial, residual);
      if (!Number.isFinite(largestMagnitude(residual))) continue;
      next.set(residual);
      factors.solve(next);
      if (norm(next) <= (1 - damping / 4) * length) break;
    }
    x.set(trial);
    if (damping === 1 && negligible(next) && !refute(system, x, residual, next)) return finish(next, iterations);
  }
  throw failure(`did not converge in ${maxIterations} iterations`);
}
