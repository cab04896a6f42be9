import type { LinearOperator } from '@fracsolve/core';
import { forEachEntry } from '../structured/entries.js';

/** The neighbours of each unknown: those that share an entry with it, in its row or in its column. */
export type Graph = readonly Int32Array[];

export function graphOf(size: number, operators: readonly LinearOperator[]): Graph {
  const lists = Array.from({ length: size }, (): number[] => []);
  for (const operator of operators) {
    forEachEntry(operator, (i, j) => {
      lists[i].push(j);
      lists[j].push(i);
    });
  }
  const seenBy = new Int32Array(size).fill(-1);
  return lists.map((list, node) => {
    seenBy[node] = node;
    const distinct: number[] = [];
    for (const other of list) {
      if (seenBy[other] !== node) distinct.push(other);
      seenBy[other] = node;
    }
    return new Int32Array(distinct);
  });
}
