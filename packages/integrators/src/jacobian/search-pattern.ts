// Finds which unknowns each equation uses, from the values of the right-hand side alone.
import { scatter } from '../adaptive/newton/rounding.js';
import { colourColumns } from './colouring.js';
import { groupBy, listAt, type Pattern } from './pattern.js';
import type { Probe } from './probe.js';
import { RELATIVE_SHIFT } from './shifts.js';

/** A search shifts each unknown by about this share of its size. That shows weak couplings, and seldom leaves the domain. */
const SEARCH_SHIFT = 1e-3;
/** So many single unknowns are shifted for a first idea of the density. A few hubs among them do not move the median. */
const SAMPLED = 5;
/** The golden ratio. Its multiples, modulo 1, spread evenly and share no period with any stencil. */
const GOLDEN = 0.618033988749895;
/**
 * To follow a row costs an evaluation for each range that it uses. Past so many `ranges`, and past this `work` in ranges
 * times unknowns, it is taken to use all of their unknowns.
 */
const CROWDED = { ranges: 64, work: 2 ** 22 };
/** The most evaluations times unknowns in one round, which then takes some seconds. */
const MOST_WORK = 2 ** 30;

/** Each shift leads away from 0. Their sizes are irregular, so that no two cancel in a difference of neighbours. */
function searchShifts(probe: Probe): Float64Array {
  const { size, state, sizes } = probe;
  const irregular = scatter(size);
  const shifts = sizes.map((own, j) => (state[j] < 0 ? -1 : 1) * SEARCH_SHIFT * own * Math.abs(irregular[j]));
  try {
    probe.shift([...state.keys()], shifts);
    return shifts;
  } catch {
    // A function may refuse a state that no solution reaches. Any other cause will throw again.
    return shifts.map((shift) => (shift * RELATIVE_SHIFT) / SEARCH_SHIFT);
  }
}

/** A state nearby at which no slope is 0 by chance, as that of x · y along x is at y = 0. */
export function nudged(probe: Probe): Float64Array {
  return searchShifts(probe).map((shift, j) => probe.state[j] + shift);
}

/** A rough count of the Jacobian's entries, from a handful of evaluations. */
export function guessEntries(probe: Probe): number {
  const shifts = searchShifts(probe);
  const counts = Array.from({ length: SAMPLED }, (_, k) => {
    const changed = probe.shift([Math.floor((((k + 1) * GOLDEN) % 1) * probe.size)], shifts);
    return changed.reduce((count, _value, i) => count + Number(probe.hasChanged(i)), 0);
  });
  return probe.size * counts.sort((a, b) => a - b)[SAMPLED >> 1];
}

/**
 * Each row starts with one range of all the unknowns. A round halves the ranges, and keeps the halves whose shift changes the
 * row. Ranges that share no row are shifted together, so a chain takes about six evaluations for each doubling of its length.
 * Nothing, where there are more than `mostEntries`, or the search would take too long.
 */
export function searchPattern(probe: Probe, searched: ArrayLike<number>, mostEntries: number): Pattern | undefined {
  const { size } = probe;
  const shifts = searchShifts(probe);
  const mostRanges = Math.max(CROWDED.ranges, CROWDED.work / size);
  const found = { rows: new Array<number>(), columns: new Array<number>() };
  const moved = new Int32Array(size);
  // Here a column stands for the range of `width` unknowns from column · width on.
  let [rows, columns] = [Int32Array.from(searched), new Int32Array(searched.length)];
  for (let width = 2 ** Math.ceil(Math.log2(size)); ; width /= 2) {
    const counts = new Int32Array(size);
    for (let k = 0; k < rows.length; k++) counts[rows[k]]++;
    for (let k = 0; k < rows.length; k++) {
      if (width > 1 && counts[rows[k]] <= mostRanges) continue;
      for (let j = columns[k] * width; j < Math.min(size, (columns[k] + 1) * width); j++) {
        found.rows.push(rows[k]);
        found.columns.push(j);
      }
      if (found.rows.length > mostEntries) return undefined;
      rows[k] = -1;
    }
    if (width === 1) return { rows: new Int32Array(found.rows), columns: new Int32Array(found.columns) };

    const { colours, count } = colourColumns({ rows, columns }, size, Math.ceil(size / width));
    if (rows.length > mostEntries || 2 * count * size > MOST_WORK) return undefined;
    const entryColours = new Int32Array(rows.length);
    for (let k = 0; k < rows.length; k++) entryColours[k] = rows[k] < 0 ? -1 : colours[columns[k]];
    const [ranges, entries] = [groupBy(colours, count), groupBy(entryColours, count)];
    const [nextRows, nextColumns] = [0, 0].map(() => new Int32Array(2 * rows.length));
    let kept = 0;
    for (let round = 0; round < 2 * count; round++) {
      const [colour, half] = [round >> 1, round & 1];
      let length = 0;
      for (const range of listAt(ranges, colour)) {
        const first = ((2 * range + half) * width) / 2;
        for (let j = first; j < Math.min(size, first + width / 2); j++) moved[length++] = j;
      }
      probe.shift(moved.subarray(0, length), shifts);
      for (let at = entries.starts[colour]; at < entries.starts[colour + 1]; at++) {
        const k = entries.items[at];
        if (!probe.hasChanged(rows[k])) continue;
        nextRows[kept] = rows[k];
        nextColumns[kept++] = 2 * columns[k] + half;
      }
    }
    [rows, columns] = [nextRows.subarray(0, kept), nextColumns.subarray(0, kept)];
  }
}
