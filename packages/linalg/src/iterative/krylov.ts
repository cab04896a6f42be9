import { InputError, SolveError, type Factorization, type LinearOperator } from '@fracsolve/core';
import { dot, largestMagnitude } from '@fracsolve/core/internal';
import { checkLength } from '../checks.js';

/** All that a Krylov method needs of a matrix. */
export type MatrixProduct = Pick<LinearOperator, 'size' | 'apply'>;

export interface KrylovOptions {
  /** The norm of the residual to reach, relative to that of the right-hand side. The default is 1e-12. */
  readonly tolerance?: number;
  /** The default is 1000. */
  readonly maxIterations?: number;
  /** The factors of a nearby matrix. */
  readonly preconditioner?: Factorization;
  /** The first guess. The default is zero. */
  readonly initial?: Float64Array;
}

export interface KrylovResult {
  readonly solution: Float64Array;
  readonly iterations: number;
  /** The relative residual, computed anew from the solution. */
  readonly residual: number;
}

/** The Euclidean norm, also where the squares overflow or underflow. */
export function norm(x: Float64Array): number {
  const squares = dot(x, x);
  if (squares > 1e-280 && squares < 1e280) return Math.sqrt(squares);
  const largest = largestMagnitude(x);
  if (largest === 0 || !Number.isFinite(largest)) return largest;
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += (x[i] / largest) ** 2;
  return largest * Math.sqrt(sum);
}

export function checkStopping(tolerance: number, maxIterations: number): void {
  if (!(tolerance > 0 && tolerance < Infinity))
    throw new InputError(`The tolerance must be positive, not ${tolerance}.`);
  if (!Number.isInteger(maxIterations) || maxIterations < 1) {
    throw new InputError(`maxIterations must be a positive whole number, not ${maxIterations}.`);
  }
}

/** Checks the arguments of a Krylov method and fills in the defaults. `solution` is a copy of the first guess. */
export function startKrylov(
  { size }: MatrixProduct,
  rhs: Float64Array,
  { tolerance = 1e-12, maxIterations = 1000, initial }: KrylovOptions,
): { tolerance: number; maxIterations: number; solution: Float64Array } {
  checkLength(rhs, size, 'The right-hand side');
  if (initial) checkLength(initial, size, 'The first guess');
  checkStopping(tolerance, maxIterations);
  return { tolerance, maxIterations, solution: initial ? Float64Array.from(initial) : new Float64Array(size) };
}

export function krylovFailure(method: string, iterations: number, residual: number): SolveError {
  if (!Number.isFinite(residual)) {
    return new SolveError(
      'not-finite',
      `${method} met a number that is NaN or infinite. Check the matrix and the right-hand side.`,
    );
  }
  return new SolveError(
    'no-convergence',
    `${method} did not converge: the relative residual is ${residual.toExponential(1)} after ${iterations} iterations. ` +
      'The matrix may be singular or far from its preconditioner. Take shorter steps, a coarser grid or a looser tolerance.',
  );
}
