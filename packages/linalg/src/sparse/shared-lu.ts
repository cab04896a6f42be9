import type { SparseOperator } from '@fracsolve/core';
import { spend } from '@fracsolve/core/internal';
import { ownKernels } from '../kernels/backend.js';
import type { Kernels } from '../kernels/kernels.js';
import { placeOf, type RowPattern } from './row-pattern.js';

/** One operator of several sums, with its factor in each: re and im in turn. */
export interface SharedTerm {
  readonly operator: SparseOperator;
  readonly factors: readonly number[];
}

/**
 * No rows are exchanged, so a small pivot shows as a later diagonal entry that elimination makes far larger, at the loss of
 * as many digits. One that becomes far smaller shows a matrix near a singular one. Neither test depends on units.
 */
const CHANGE_OF_DIAGONAL = { least: 1e-11, most: 1e5 };
/** Entries are added, and rows factored, so many at a time. A solve can be stopped between two batches. */
const BATCH = { entries: 2 ** 12, rows: 2 ** 7 };

function isSameList(first: Int32Array, second: Int32Array): boolean {
  if (first === second) return true;
  if (first.length !== second.length) return false;
  for (let k = 0; k < first.length; k++) if (first[k] !== second[k]) return false;
  return true;
}

/**
 * The LU of `count` complex matrices with one pattern, side by side on the kernels. They share all reading of indices, and
 * none waits for its own last result, which makes this several times as fast as one band after another.
 * It is incomplete where the pattern has no room for new entries.
 */
export class SharedLu {
  readonly kernels: Kernels;
  /** The numbers in one vector of all the systems, and the offsets of the vectors that the caller may use. */
  readonly length: number;
  readonly vectors: readonly number[];

  private readonly size: number;
  /** The numbers in the entries of all the matrices. */
  private readonly numbers: number;
  private readonly at: Readonly<
    Record<'starts' | 'diagonals' | 'columns' | 'places' | 'values' | 'group' | 'factors' | 'matrix', number>
  >;
  private readonly indices: Int32Array;
  /** For each term of the last sums, where its entries lie in the pattern. */
  private readonly located: { readonly operator: SparseOperator; readonly places: Int32Array }[] = [];

  /** With `keepsMatrix` it can `multiply` too. */
  constructor(
    private readonly pattern: RowPattern,
    private readonly count: number,
    vectors: number,
    keepsMatrix: boolean,
  ) {
    const { order, starts, diagonals, columns } = pattern;
    const size = (this.size = order.length);
    this.length = 2 * count * size;
    this.numbers = 2 * count * columns.length;
    let used = 0;
    const take = (numbers: number): number => {
      const offset = used;
      used += 2 * Math.ceil(numbers / 2);
      return offset;
    };
    const factors = take(this.numbers);
    this.at = {
      factors,
      matrix: keepsMatrix ? take(this.numbers) : factors,
      starts: take(starts.length / 2),
      diagonals: take(size / 2),
      columns: take(columns.length / 2),
      places: take(Math.max(size, BATCH.entries) / 2),
      values: take(BATCH.entries),
      group: take(2 * count),
    };
    this.vectors = Array.from({ length: vectors }, () => take(this.length));
    const { heap } = (this.kernels = ownKernels(used));
    this.indices = new Int32Array(heap.buffer, heap.byteOffset, 2 * used);
    this.indices.set(starts, 2 * this.at.starts);
    this.indices.set(diagonals, 2 * this.at.diagonals);
    this.indices.set(columns, 2 * this.at.columns);
  }

  /** Adds up the terms. Returns false where an entry lies outside the pattern. */
  assemble(terms: readonly SharedTerm[]): boolean {
    const { kernels, at, count, indices } = this;
    const { heap } = kernels;
    heap.fill(0, at.matrix, at.matrix + this.numbers);
    return terms.every(({ operator, factors }, k) => {
      const places = this.placesOf(operator, k);
      heap.set(factors, at.group);
      for (let first = 0; places && first < places.length; first += BATCH.entries) {
        const batch = places.subarray(first, first + BATCH.entries);
        indices.set(batch, 2 * at.places);
        heap.set(operator.values.subarray(first, first + batch.length), at.values);
        kernels.addEntries(count, batch.length, at.places, at.values, at.group, at.matrix);
        spend(count * batch.length);
      }
      return places !== undefined;
    });
  }

  /** Factors what was assembled. Returns false where that needs an exchange of rows. */
  factor(): boolean {
    const { kernels, count, size } = this;
    const { starts, diagonals, columns, matrix, factors, places, group } = this.at;
    const { least, most } = CHANGE_OF_DIAGONAL;
    if (matrix !== factors) kernels.heap.copyWithin(factors, matrix, matrix + this.numbers);
    this.indices.fill(-1, 2 * places, 2 * places + size);
    for (let first = 0; first < size; first += BATCH.rows) {
      const last = Math.min(size, first + BATCH.rows);
      if (!kernels.factorRows(count, first, last, starts, diagonals, columns, factors, places, group, least, most))
        return false;
      const entries = this.pattern.starts[last] - this.pattern.starts[first];
      spend(count * entries * Math.min(size, entries / (last - first) / 2));
    }
    return true;
  }

  /** Overwrites a vector with the solutions. */
  solve(x: number): void {
    const { starts, diagonals, columns, factors } = this.at;
    this.kernels.solveRows(this.count, this.size, starts, diagonals, columns, factors, x);
    spend(this.numbers);
  }

  multiply(x: number, out: number): void {
    const { starts, columns, matrix } = this.at;
    this.kernels.multiplyRows(this.count, this.size, starts, columns, matrix, x, out);
    spend(this.numbers);
  }

  /** Fills a vector from `parts`, which holds each real and imaginary part whole, in the given order of the unknowns. */
  load(parts: Float64Array, x: number): void {
    const { size, length } = this;
    const [{ heap }, { order }] = [this.kernels, this.pattern];
    for (let row = 0; row < size; row++) for (let k = order[row]; k < length; k += size) heap[x++] = parts[k];
  }

  /** The reverse of `load`. */
  store(x: number, parts: Float64Array): void {
    const { size, length } = this;
    const [{ heap }, { order }] = [this.kernels, this.pattern];
    for (let row = 0; row < size; row++) for (let k = order[row]; k < length; k += size) parts[k] = heap[x++];
  }

  private placesOf(operator: SparseOperator, term: number): Int32Array | undefined {
    const { rows, columns } = operator;
    const last = this.located.at(term);
    if (last && isSameList(last.operator.rows, rows) && isSameList(last.operator.columns, columns)) return last.places;
    const places = rows.map((row, k) => placeOf(this.pattern, row, columns[k]));
    if (places.includes(-1)) return undefined;
    this.located[term] = { operator, places };
    return places;
  }
}
