import { denseOperator, SolveError, type Factorization, type LinearOperator } from '@fracsolve/core';
import { largestMagnitude } from '@fracsolve/core/internal';
import { factorize } from '../factorize.js';
import { checkStopping } from '../iterative/krylov.js';
import { ROUNDING, type NewtonEquations } from './iterate.js';
import { NewtonIteration } from './iteration.js';
import { halvingSearch } from './search.js';

export interface NonlinearSystem {
  /** Writes F(x) into `out`. */
  residual(x: Float64Array, out: Float64Array): void;
  /** F′(x), as an operator or already factored. Without it, forward differences give a dense one. */
  jacobian?(x: Float64Array): LinearOperator | Factorization;
}

export interface NewtonOptions {
  /**
   * The iteration ends when no entry of a correction exceeds atol + rtol · max |x|, and F bears out that a root is
   * about that near. The defaults are 1e-12 and 1e-14.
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

/** The square root of the rounding unit, at which the errors of rounding and of curvature in a difference balance. */
const DIFFERENCE_STEP = 2 ** -26;

function differenceJacobian(system: NonlinearSystem, x: Float64Array): LinearOperator {
  const size = x.length;
  const residual = new Float64Array(size);
  system.residual(x, residual);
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

/** Solves F(x) = 0 by damped Newton steps from `initial`, which is not changed, or throws a `SolveError`. */
export function newton(system: NonlinearSystem, initial: ArrayLike<number>, options: NewtonOptions = {}): NewtonResult {
  const { rtol = 1e-12, atol = 1e-14, maxIterations = 50 } = options;
  checkStopping(Math.min(rtol, atol) < 0 ? Math.min(rtol, atol) : rtol + atol, maxIterations);
  const x = Float64Array.from(initial);
  // The iteration takes one share of one scale for each unknown. Their product is the tolerance.
  const target = Math.max(rtol, ROUNDING);
  const least = new Float64Array(x.length);
  let isRoot = false;
  let iterations = 0;
  const equations: NewtonEquations = {
    residual(at, out, slack) {
      system.residual(at, out);
      for (let i = 0; i < out.length; i++) out[i] = -out[i];
      slack.fill(0);
      least.fill((atol + rtol * largestMagnitude(at)) / target);
      isRoot = largestMagnitude(out) === 0;
    },
    linearize(at) {
      // At an exact root the Jacobian is not needed, and may be singular.
      if (isRoot) return { solve: () => {} };
      iterations++;
      const jacobian = system.jacobian?.(at) ?? differenceJacobian(system, at);
      return 'solve' in jacobian ? jacobian : factorize([{ operator: jacobian, re: 1 }]);
    },
  };
  // The correction that ends the iteration needs no Jacobian of its own, so it is not counted.
  const settings = { least, target, noise: { stale: target, fresh: target }, mostIterations: maxIterations + 1 };
  const outcome = new NewtonIteration({ ...settings, predicts: false, search: halvingSearch() }).solve(
    equations,
    x,
    true,
  );
  if (outcome === 'solved') return { solution: x, iterations };
  if (outcome === 'not-finite-at-guess') {
    const fault = "The equations are NaN or infinite at the first guess of Newton's method.";
    throw new SolveError('not-finite', `${fault} Start elsewhere.`);
  }
  const remedy = 'The equations may have no solution nearby: start closer to one, or loosen the tolerance.';
  throw new SolveError('no-convergence', `Newton's method did not converge in ${iterations} iterations. ${remedy}`);
}
