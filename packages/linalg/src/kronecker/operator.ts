import { hasStructure, sparseOperator, type LinearOperator, type SparseOperator } from '@fracsolve/core';
import { spend } from '@fracsolve/core/internal';
import { checkCount } from '../checks.js';
import { multiplyInto, transposeInto } from '../dense/multiply.js';
import { forEachEntry, isSparseSum, toDense } from '../structured/entries.js';

/** A ⊗ I + I ⊗ B on a grid of nx × ny points, where the value at (x_i, y_j) has the index i · ny + j. */
export interface KroneckerSum extends LinearOperator {
  readonly structure: 'kronecker-sum';
  readonly nx: number;
  readonly ny: number;
  readonly alongX?: LinearOperator;
  readonly alongY?: LinearOperator;
  readonly directions: readonly LinearOperator[];
}

declare module '@fracsolve/core' {
  interface OperatorStructures {
    'kronecker-sum': KroneckerSum;
  }
}

type GridProduct = (grid: Float64Array, out: Float64Array) => void;

/** Up to this size, one matrix product is quicker than an operator's own product on each line, such as an FFT. */
const LARGEST_DENSE_FACTOR = 1024;

/** Measured: a matrix product is quicker than a band, up to a size of this many times the number of its diagonals. */
const DENSE_PER_DIAGONAL = 10;

/** The most entries that are listed for a direct solver. */
const MOST_ENTRIES = 2 ** 21;

/** Adds the product with a sparse factor, entry by entry along x and line by line along y. */
function sparseProduct(factor: LinearOperator, nx: number, ny: number, alongX: boolean): GridProduct {
  const list: number[][] = [];
  forEachEntry(factor, (...entry) => list.push(entry));
  const rows = Int32Array.from(list, (entry) => entry[0]);
  const columns = Int32Array.from(list, (entry) => entry[1]);
  const values = Float64Array.from(list, (entry) => entry[2]);
  if (alongX) {
    return (grid, out) => {
      for (let k = 0; k < values.length; k++) {
        const value = values[k];
        spend(ny);
        for (let j = 0, to = rows[k] * ny, from = columns[k] * ny; j < ny; j++) out[to + j] += value * grid[from + j];
      }
    };
  }
  return (grid, out) => {
    for (let line = 0; line < nx * ny; line += ny) {
      spend(values.length);
      for (let k = 0; k < values.length; k++) out[line + rows[k]] += values[k] * grid[line + columns[k]];
    }
  };
}

/** Adds the product with a factor that is known by its own product alone. */
function lineProduct(factor: LinearOperator, nx: number, ny: number, alongX: boolean): GridProduct {
  const { size } = factor;
  const product = new Float64Array(size);
  const transposed = new Float64Array(alongX ? nx * ny : 0);
  return (grid, out) => {
    if (alongX) transposeInto(transposed, grid, nx, ny);
    for (let line = 0; line * size < nx * ny; line++) {
      factor.apply((alongX ? transposed : grid).subarray(line * size, (line + 1) * size), product);
      for (let k = 0; k < size; k++) out[alongX ? k * ny + line : line * ny + k] += product[k];
    }
  };
}

/** A function that adds the product with one direction to `out`. */
function gridProduct(factor: LinearOperator, nx: number, ny: number, alongX: boolean): GridProduct {
  const isWide = hasStructure(factor, 'banded') && factor.size <= DENSE_PER_DIAGONAL * (factor.lower + factor.upper);
  if (isSparseSum(factor) && !isWide) return sparseProduct(factor, nx, ny, alongX);
  if (!hasStructure(factor, 'dense') && factor.size > LARGEST_DENSE_FACTOR) return lineProduct(factor, nx, ny, alongX);
  const values = hasStructure(factor, 'dense') ? factor.values : toDense(factor);
  if (alongX) return (grid, out) => multiplyInto(out, values, grid, nx, nx, ny, { accumulate: true });
  return (grid, out) => multiplyInto(out, grid, values, nx, ny, ny, { accumulate: true, transposeB: true });
}

/** The entries of A ⊗ I + I ⊗ B. Nothing, where a factor is not sparse or they are too many. */
function entriesOf(
  nx: number,
  ny: number,
  factors: readonly (LinearOperator | undefined)[],
): SparseOperator | undefined {
  const [rows, columns, values]: number[][] = [[], [], []];
  for (const [axis, factor] of factors.entries()) {
    if (!factor) continue;
    if (!isSparseSum(factor)) return undefined;
    const [lines, along, across] = axis ? [nx, 1, ny] : [ny, ny, 1];
    forEachEntry(factor, (i, j, value) => {
      for (let line = 0; line < lines && values.length <= MOST_ENTRIES; line++) {
        rows.push(i * along + line * across);
        columns.push(j * along + line * across);
        values.push(value);
      }
    });
  }
  if (values.length > MOST_ENTRIES) return undefined;
  return sparseOperator(nx * ny, Int32Array.from(rows), Int32Array.from(columns), Float64Array.from(values));
}

/**
 * The operator on a rectangle that acts by `alongX` in x and by `alongY` in y. For a direction in which nothing acts,
 * pass its number of points. The factors must not change afterwards, since their eigenbases are cached.
 */
export function kroneckerSum(alongX: LinearOperator | number, alongY: LinearOperator | number): KroneckerSum {
  const [x, y] = [alongX, alongY].map((factor) => (typeof factor === 'number' ? undefined : factor));
  const [nx, ny] = [alongX, alongY].map((factor) => (typeof factor === 'number' ? factor : factor.size));
  checkCount(nx, 'The number of points in x');
  checkCount(ny, 'The number of points in y');
  let addX: GridProduct | undefined;
  let addY: GridProduct | undefined;

  function part(first?: LinearOperator, second?: LinearOperator): KroneckerSum {
    function apply(grid: Float64Array, out: Float64Array): void {
      out.fill(0);
      if (first) (addX ??= gridProduct(first, nx, ny, true))(grid, out);
      if (second) (addY ??= gridProduct(second, nx, ny, false))(grid, out);
    }
    let entries: [SparseOperator | undefined] | undefined;
    const toSparse = (): SparseOperator | undefined => (entries ??= [entriesOf(nx, ny, [first, second])])[0];
    return {
      structure: 'kronecker-sum',
      size: nx * ny,
      nx,
      ny,
      alongX: first,
      alongY: second,
      directions: [],
      apply,
      toSparse,
    };
  }
  return { ...part(x, y), directions: [part(x, undefined), part(undefined, y)] };
}
