import { InputError } from '@fracsolve/core';
import fc from 'fast-check';
import { expect } from 'vitest';

/** The message of the InputError that `action` has to throw. */
export function refusal(action) {
  try {
    action();
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
  throw new Error('The input was accepted.');
}

/** Passes on a result, and on our own error where it names a place. */
export function resultOrRefusal(action, placed = true) {
  try {
    action();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    if (placed) expect(Math.min(error.location.line, error.location.column)).toBeGreaterThan(0);
  }
}

export const WORDS =
  "x t u y alpha pi 0 1 2.5 1e308 e ( ) [ ] , + - * / ^ < <= == = ' D D[ sin( log( sqrt( gamma( if( mod( max( beta( ² − . α 𝛼 \ud835".split(
    ' ',
  );
export const soup = fc.array(fc.constantFrom(...WORDS, ' '), { maxLength: 14 }).map((words) => words.join(''));
