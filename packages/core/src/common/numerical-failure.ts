import { SolveError } from './errors.js';

/** Whether an error is a failure of the numbers, which another step, guess or method may avoid. */
export function isNumericalFailure(error: unknown): error is SolveError {
  return error instanceof SolveError && ['no-convergence', 'singular', 'not-finite'].includes(error.code);
}
