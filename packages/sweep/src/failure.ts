import { InputError, SolveError } from 'fracsolve';
import type { CaseFailure } from './folder.js';

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** What a case's file records of an error. */
export function failureOf(error: unknown): CaseFailure {
  if (error instanceof InputError) return { code: 'refused', message: error.reason };
  return { code: error instanceof SolveError ? error.code : 'crashed', message: messageOf(error) };
}
