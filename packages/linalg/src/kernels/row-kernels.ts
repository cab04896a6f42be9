/**
 * The inner loops of the LU of `count` complex sparse matrices that share one pattern. As for `Kernels`, every list is an
 * offset in the heap. `starts`, `diagonals`, `columns` and `places` hold 32-bit indices, the first three as in a
 * `RowPattern`. An entry of `matrix` or of a vector is a group of 2 · count numbers: re and im for each matrix in turn.
 */
export interface RowKernels {
  /** Adds `values[k]` times the group `factors` to the entry `places[k]`, for each k below `length`. */
  addEntries(count: number, length: number, places: number, values: number, factors: number, matrix: number): void;
  /**
   * Turns the rows from `first` to before `last` into those of L and U, with the reciprocal of each pivot on the diagonal.
   * It exchanges no rows, and drops what falls outside the pattern. Returns false where elimination changes the size of a
   * diagonal entry by a factor outside the two bounds, or where the square of a pivot is out of range.
   * `places` has room for an index for each row, and `work` for a group.
   */
  factorRows(
    count: number,
    first: number,
    last: number,
    starts: number,
    diagonals: number,
    columns: number,
    matrix: number,
    places: number,
    work: number,
    leastChange: number,
    mostChange: number,
  ): boolean;
  /** Overwrites x with the solutions, given the factors. */
  solveRows(
    count: number,
    size: number,
    starts: number,
    diagonals: number,
    columns: number,
    matrix: number,
    x: number,
  ): void;
  /** out = matrix · x */
  multiplyRows(
    count: number,
    size: number,
    starts: number,
    columns: number,
    matrix: number,
    x: number,
    out: number,
  ): void;
}
