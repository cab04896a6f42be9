import { addScaled } from '@fracsolve/linalg/internal';
import { schema, type Schema, type ScaledOperator, type System, type TimeTerm } from '@fracsolve/core';

/** Why a one-step scheme cannot take the system. It has no memory, so every order must be a whole number. */
export function declineMemory({ terms }: System): string | undefined {
  const whole = terms.every(({ derivative }) =>
    derivative.powers?.every(({ order }) => Number.isInteger(order) && order > 0),
  );
  return whole ? undefined : 'it has no memory, so it needs a time derivative of whole order, such as u_t';
}

export function weightOf({ derivative }: TimeTerm): number {
  return derivative.powers?.reduce((sum, { weight }) => sum + weight, 0) ?? 1;
}

/** The matrix M of a first-order system M u′ = L u + N(t, u), as a sum. */
export function massOf({ terms }: System): ScaledOperator[] {
  return terms.map((term) => ({ operator: term.mass, re: weightOf(term) }));
}

/** Writes M · vector into `out`, with the help of `work`. */
export function applyMass(
  mass: readonly ScaledOperator[],
  vector: Float64Array,
  out: Float64Array,
  work: Float64Array,
): void {
  out.fill(0);
  for (const { operator, re } of mass) {
    operator.apply(vector, work);
    addScaled(out, re, work);
  }
}

/** The `dampedSteps` key of a scheme that is A-stable but not L-stable. */
export function dampedStepsOption(replacement: string): Schema<number | undefined> {
  return schema.optional(
    schema.integer({ min: 0 }),
    `The first steps, each taken as two half steps of ${replacement} so that rough data does not ring. The default is 4 for a point mass, and else 0.`,
  );
}

export function dampedStepsFor({ roughStart }: System, given: number | undefined): number {
  return given ?? (roughStart ? 4 : 0);
}
