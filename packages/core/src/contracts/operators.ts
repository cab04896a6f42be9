/** A real square matrix that knows its structure. Packages add structures; the core has the four plainest. */
export interface LinearOperator {
  readonly structure: string;
  readonly size: number;
  /** Writes the product with `vector` into `out`, which is another array. */
  apply(vector: Float64Array, out: Float64Array): void;
  /**
   * Factors a sum that holds this operator, such as a shifted copy of it, in a way that keeps the structure.
   * Returns nothing when another term of the sum does not fit. Callers use `factorize` of the linalg package, which
   * asks each term and has general methods to fall back on.
   */
  factorSum?(terms: readonly ScaledOperator[]): Factorization | undefined;
  /** On a rectangle: the parts that act along x and along y, and sum to this operator. */
  readonly directions?: readonly LinearOperator[];
  /**
   * A nearby operator whose sums have a direct solver, such as the same equation with its coefficients averaged.
   * It preconditions the iteration on a sum that has none.
   */
  readonly approximation?: LinearOperator;
  /** In the Jacobian of coupled fields: the part that holds no derivative in space. It need only be applied. */
  readonly pointwise?: LinearOperator;
  /** On an uneven mesh: the share of the domain that each unknown stands for. An inner product should count it so. */
  readonly weights?: Float64Array;
  /** The entries in a new array, row by row, where that is quicker than one product for each column. */
  toDense?(): Float64Array;
  /** The entries of an operator that is applied with no matrix, where they are few enough to list. */
  toSparse?(): SparseOperator | undefined;
}

/** An operator times the number re + i·im. */
export interface ScaledOperator {
  readonly operator: LinearOperator;
  readonly re: number;
  readonly im?: number;
}

export interface Factorization {
  /** Overwrites the right-hand side with the solution. `im` is given exactly when a term of the sum had an `im`. */
  solve(re: Float64Array, im?: Float64Array): void;
  /** Where a solve is an iteration: how many steps the last one took. */
  readonly iterations?: number;
}

export interface IdentityOperator extends LinearOperator {
  readonly structure: 'identity';
}

export interface DiagonalOperator extends LinearOperator {
  readonly structure: 'diagonal';
  readonly values: Float64Array;
}

export interface DenseOperator extends LinearOperator {
  readonly structure: 'dense';
  /** The entries, row by row. */
  readonly values: Float64Array;
}

/** A list of entries in any order. Entries at one place add up. */
export interface SparseOperator extends LinearOperator {
  readonly structure: 'sparse';
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
}
