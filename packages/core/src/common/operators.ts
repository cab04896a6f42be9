import type {
  DenseOperator,
  DiagonalOperator,
  IdentityOperator,
  LinearOperator,
  SparseOperator,
} from '../contracts/operators.js';

export function identityOperator(size: number): IdentityOperator {
  return { structure: 'identity', size, apply: (vector, out) => out.set(vector) };
}

/** Wraps the diagonal without copying it. */
export function diagonalOperator(values: Float64Array): DiagonalOperator {
  const size = values.length;
  function apply(vector: Float64Array, out: Float64Array): void {
    for (let i = 0; i < size; i++) out[i] = values[i] * vector[i];
  }
  return { structure: 'diagonal', size, values, apply };
}

/** Wraps the entries, row by row, without copying them. */
export function denseOperator(size: number, values: Float64Array): DenseOperator {
  function apply(vector: Float64Array, out: Float64Array): void {
    for (let i = 0; i < size; i++) {
      let sum = 0;
      for (let j = 0, at = i * size; j < size; j++) sum += values[at + j] * vector[j];
      out[i] = sum;
    }
  }
  return { structure: 'dense', size, values, apply };
}

/** Wraps a list of entries without copying it. */
export function sparseOperator(
  size: number,
  rows: Int32Array,
  columns: Int32Array,
  values: Float64Array,
): SparseOperator {
  function apply(vector: Float64Array, out: Float64Array): void {
    out.fill(0);
    for (let k = 0; k < values.length; k++) out[rows[k]] += values[k] * vector[columns[k]];
  }
  return { structure: 'sparse', size, rows, columns, values, apply };
}

/** The structures of operator, by name. A package adds its own by module augmentation. */
export interface OperatorStructures {
  identity: IdentityOperator;
  diagonal: DiagonalOperator;
  dense: DenseOperator;
  sparse: SparseOperator;
}

export function hasStructure<Name extends keyof OperatorStructures>(
  operator: LinearOperator,
  structure: Name,
): operator is OperatorStructures[Name] {
  return operator.structure === structure;
}
