import { InputError } from '@fracsolve/core';

export { checkLength } from '@fracsolve/linalg/internal';

export function checkPositiveCount(value: number, what: string): void {
  if (!Number.isInteger(value) || value < 1)
    throw new InputError(`${what} must be a positive whole number, not ${value}.`);
}

/** The values as a `Float64Array`, which is not a copy if they are one already. */
export function asFloats(values: ArrayLike<number>): Float64Array {
  return values instanceof Float64Array ? values : Float64Array.from(values);
}
