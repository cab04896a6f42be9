import type { Graph } from './graph.js';
import { hubDegree, type Elimination } from './minimum-degree.js';

/** The places of a sparse matrix's entries, row by row with rising columns, once the unknowns are put in another order. */
export interface RowPattern {
  /** The unknown of each row, and the row of each unknown. */
  readonly order: Int32Array;
  readonly ranks: Int32Array;
  /** The first entry of each row, and then the count of all. */
  readonly starts: Int32Array;
  /** The diagonal entry of each row. */
  readonly diagonals: Int32Array;
  readonly columns: Int32Array;
}

function ranksOf(order: Int32Array): Int32Array {
  const ranks = new Int32Array(order.length);
  order.forEach((node, rank) => (ranks[node] = rank));
  return ranks;
}

/** The pattern of L and U together. It is symmetric. */
export function rowPattern({ order, later }: Pick<Elimination, 'order' | 'later'>): RowPattern {
  const size = order.length;
  const ranks = ranksOf(order);
  const diagonals = new Int32Array(size);
  const starts = new Int32Array(size + 1);
  for (let row = 0; row < size; row++) {
    const list = later[order[row]];
    for (let k = 0; k < list.length; k++) diagonals[ranks[list[k]]]++;
    diagonals[row] += starts[row];
    starts[row + 1] = diagonals[row] + 1 + list.length;
  }
  // Each part of a row is filled by going through the other index in rising order, so nothing need be sorted.
  const columns = new Int32Array(starts[size]);
  const next = starts.slice();
  for (let row = 0; row < size; row++) {
    const list = later[order[row]];
    columns[next[row]++] = row;
    for (let k = 0; k < list.length; k++) columns[next[ranks[list[k]]]++] = row;
    for (let at = starts[row]; at < diagonals[row]; at++) columns[next[columns[at]]++] = row;
  }
  return { order, ranks, starts, diagonals, columns };
}

/** The pattern of the matrix itself, for an incomplete LU. Its order is the given one, but with the hubs last. */
export function unfilledPattern(graph: Graph): RowPattern {
  const isHub = (node: number): number => Number(graph[node].length > hubDegree(graph.length));
  const order = Int32Array.from([...graph.keys()].sort((a, b) => isHub(a) - isHub(b)));
  const ranks = ranksOf(order);
  return rowPattern({ order, later: graph.map((list, node) => list.filter((other) => ranks[other] > ranks[node])) });
}

/** The place of a column among the rising ones from `first` to before `end`, or -1. */
export function findColumn(columns: Int32Array, first: number, end: number, column: number): number {
  for (let last = end - 1; first < last;) {
    const middle = (first + last) >> 1;
    if (columns[middle] < column) first = middle + 1;
    else last = middle;
  }
  return columns[first] === column ? first : -1;
}

/** The entry that holds row i and column j of the matrix in its given order, or -1. */
export function placeOf({ ranks, starts, columns }: RowPattern, i: number, j: number): number {
  return findColumn(columns, starts[ranks[i]], starts[ranks[i] + 1], ranks[j]);
}
