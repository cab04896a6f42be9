import { spend } from '@fracsolve/core/internal';
import { groupBy, type Pattern } from './pattern.js';

/**
 * Gives columns that share a row different colours. Those of one colour can be shifted together, and each row still shows
 * the effect of one alone (Curtis, Powell and Reid, 1974). An entry whose row is -1 does not count.
 * Each column takes the first colour that is free.
 */
export function colourColumns(
  { rows, columns }: Pattern,
  rowCount: number,
  columnCount: number,
): { colours: Int32Array; count: number } {
  const byColumn = groupBy(columns, columnCount);
  // The colours that each row has met so far are kept in the room of its entries.
  const { starts, items: met } = groupBy(rows, rowCount);
  const ends = starts.slice();
  const colours = new Int32Array(columnCount);
  const barredFor = new Int32Array(columnCount + 1).fill(-1);
  let count = 0;
  for (let j = 0; j < columnCount; j++) {
    const [first, last] = [byColumn.starts[j], byColumn.starts[j + 1]];
    let work = 0;
    for (let at = first; at < last; at++) {
      const i = rows[byColumn.items[at]];
      if (i < 0) continue;
      for (let k = starts[i]; k < ends[i]; k++) barredFor[met[k]] = j;
      work += ends[i] - starts[i];
    }
    spend(work);
    while (barredFor[colours[j]] === j) colours[j]++;
    count = Math.max(count, colours[j] + 1);
    for (let at = first; at < last; at++) {
      const i = rows[byColumn.items[at]];
      if (i >= 0) met[ends[i]++] = colours[j];
    }
  }
  return { colours, count };
}
