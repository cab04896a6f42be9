import type { System } from '../contracts/system.js';
import { FracsolveError, SolveError } from '../common/errors.js';
import { formatNumber } from '../common/text.js';

function describeState({ names }: System, state: Float64Array): string {
  if (!names || names.length > 4) return '';
  return `, where ${names.map((name, i) => `${name} = ${formatNumber(state[i])}`).join(', ')}`;
}

/** The error for a right-hand side that is NaN or infinite at a finite state. */
export function notFiniteError(system: System, t: number, state: Float64Array): SolveError {
  let cause = system.explain?.(t, state);
  if (cause === undefined) {
    const values = new Float64Array(system.size);
    system.rhs(t, state, values);
    const index = values.findIndex((value) => !Number.isFinite(value));
    const name = system.names?.[index];
    cause = `the right-hand side${name ? ` of ${name}` : ''} is ${index < 0 ? 'not finite' : values[index]}`;
  }
  const place = `At t = ${formatNumber(t)}${describeState(system, state)}`;
  const remedy = 'Keep it inside its domain, for instance with max() or abs(), or end the time span earlier.';
  return new SolveError('not-finite', `${place}: ${cause.replace(/\.$/, '')}. ${remedy}`, { t });
}

/** Passes our own errors on, and wraps any other, so that it too can carry the solution so far. */
export function asOwnError(error: unknown, t: number): FracsolveError {
  if (error instanceof FracsolveError) return error;
  const text = error instanceof Error ? error.message : String(error);
  const message = `A function of the problem or of a plugin threw at t = ${formatNumber(t)}: ${text}`;
  return new SolveError('user-function', message, { t, cause: error });
}
