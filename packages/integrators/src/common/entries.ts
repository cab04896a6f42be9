import type { LinearOperator } from '@fracsolve/core';
import { forEachEntry } from '@fracsolve/linalg/internal';

/** Visits the entries of an operator that are not 0. One that can list itself is not written out densely for that. */
export function forEachNonzero(
  operator: LinearOperator,
  visit: (row: number, column: number, value: number) => void,
): void {
  forEachEntry(operator.toSparse?.() ?? operator, (row, column, value) => {
    if (value !== 0) visit(row, column, value);
  });
}
