import { checkLimit, denseOperator, hasStructure, InputError, LIMITS, type LinearOperator } from '@fracsolve/core';
import { spend } from '@fracsolve/core/internal';

/** What a call for one entry costs, in multiplications. */
const VISIT_WORK = 10;

export type EntryVisitor = (row: number, column: number, value: number) => void;

/** Whether the operator stores a list of entries that is about as long as its size. */
export function isSparse({ structure }: LinearOperator): boolean {
  return structure === 'identity' || structure === 'diagonal' || structure === 'banded' || structure === 'sparse';
}

export function isSparseSum(operator: LinearOperator): boolean {
  return (
    isSparse(operator) || (hasStructure(operator, 'sum') && operator.terms.every((term) => isSparseSum(term.operator)))
  );
}

/** Visits the entries of any operator, leaving out most zeros. Entries at one place add up. */
export function forEachEntry(operator: LinearOperator, visit: EntryVisitor): void {
  const { size } = operator;
  if (operator.structure === 'identity') {
    for (let i = 0; i < size; i++) visit(i, i, 1);
  } else if (hasStructure(operator, 'diagonal')) {
    for (let i = 0; i < size; i++) visit(i, i, operator.values[i]);
  } else if (hasStructure(operator, 'sparse')) {
    const { rows, columns, values } = operator;
    spend(VISIT_WORK * values.length);
    for (let k = 0; k < values.length; k++) {
      if (!(rows[k] >= 0 && rows[k] < size && columns[k] >= 0 && columns[k] < size))
        throw outsideError(rows[k], columns[k], size);
      if (values[k] !== 0) visit(rows[k], columns[k], values[k]);
    }
  } else if (hasStructure(operator, 'banded')) {
    const { lower, upper, values, periodic } = operator;
    for (let i = 0, at = 0; i < size; i++) {
      spend(VISIT_WORK * (lower + upper + 1));
      for (let j = i - lower; j <= i + upper; j++, at++) {
        if (values[at] === 0) continue;
        if (j >= 0 && j < size) visit(i, j, values[at]);
        else if (periodic) visit(i, ((j % size) + size) % size, values[at]);
      }
    }
  } else if (hasStructure(operator, 'dense')) {
    const { values } = operator;
    for (let i = 0, at = 0; i < size; i++)
      for (let j = 0; j < size; j++, at++) if (values[at] !== 0) visit(i, j, values[at]);
  } else if (hasStructure(operator, 'sum')) {
    for (const { operator: term, re } of operator.terms) forEachEntry(term, (i, j, value) => visit(i, j, re * value));
  } else if (operator.toDense) {
    forEachEntry(denseOperator(size, operator.toDense()), visit);
  } else {
    const unit = new Float64Array(size);
    const column = new Float64Array(size);
    for (let j = 0; j < size; j++) {
      unit[j] = 1;
      operator.apply(unit, column);
      unit[j] = 0;
      for (let i = 0; i < size; i++) if (column[i] !== 0) visit(i, j, column[i]);
    }
  }
}

export function outsideError(row: number, column: number, size: number): InputError {
  return new InputError(`The entry (${row}, ${column}) lies outside a matrix of size ${size}. Indices count from 0.`);
}

/** The entries of any operator in a new array, row by row. */
export function toDense(operator: LinearOperator): Float64Array {
  if (hasStructure(operator, 'dense')) return operator.values.slice();
  const { size } = operator;
  checkLimit(8 * size * size, LIMITS.bytes, 'bytes for a dense matrix', 'Use fewer unknowns.');
  if (operator.toDense) return operator.toDense();
  const values = new Float64Array(size * size);
  forEachEntry(operator, (i, j, value) => {
    values[i * size + j] += value;
  });
  return values;
}
