import { sparseOperator, type SparseOperator } from '@fracsolve/core';
import { colourColumns } from './colouring.js';
import { groupBy, listAt, type Lists, type Pattern } from './pattern.js';
import type { Probe } from './probe.js';
import { CLOSER, DISAGREEMENT, MILD_CHANGE, RELATIVE_SHIFT } from './shifts.js';

/** A row is crowded, as that of a mean or a hub is, with more `entries` than this and this many times the `mean` of all rows. */
const CROWDED = { entries: 32, mean: 8 };
/** A crowded row is measured entry by entry at first, if its entries times the unknowns are no more than this. */
const AFFORDABLE = 2 ** 23;
/** An odd number near 2³² over the golden ratio. Products with it scramble the bits of an index. */
const SCRAMBLE = 0x9e3779b1;

/** The unknowns that are shifted together, and under the same colour their entries: in crowded rows, and in the others. */
interface Groups {
  readonly unknowns: Lists;
  readonly plain: Lists;
  readonly crowded: Lists;
}

/** Rows with over `most` entries do not keep columns apart, but for the columns of such rows' own unknowns. */
function groupsOf(size: number, { rows, columns }: Pattern, counts: Int32Array, most: number): Groups {
  const isCrowded = (i: number): boolean => counts[i] > most;
  const isShared = (k: number): boolean => isCrowded(rows[k]) && !isCrowded(columns[k]);
  const colourWhere = (counted: (k: number) => boolean): ReturnType<typeof colourColumns> =>
    colourColumns({ rows: rows.map((i, k) => (counted(k) ? i : -1)), columns }, size, size);
  const usual = colourWhere((k) => !isCrowded(rows[k]) && !isCrowded(columns[k]));
  const hubs = counts.some((count) => count > most) ? colourWhere((k) => isCrowded(columns[k])) : undefined;
  const colours = usual.colours.map((colour, j) => (hubs && isCrowded(j) ? usual.count + hubs.colours[j] : colour));
  const count = usual.count + (hubs?.count ?? 0);
  const entriesWhere = (shared: boolean): Lists =>
    groupBy(
      columns.map((j, k) => (isShared(k) === shared ? colours[j] : -1)),
      count,
    );
  return { unknowns: groupBy(colours, count), plain: entriesWhere(false), crowded: entriesWhere(true) };
}

/**
 * The slopes in a known pattern, for a few evaluations for each colour of its columns. As in `denseDifferences`, one that may
 * have crossed a jump is taken backwards too, and then over a shorter shift.
 */
export class ColouredDifferences {
  /** The rows that the last call saw change with an unknown outside their pattern. */
  surprises = new Set<number>();
  private readonly operator: SparseOperator;
  /** The groups of the next call, and of those after it. */
  private groups: Groups;
  private readonly laterGroups: Groups;
  private readonly shifts: Float64Array;
  private readonly moved: Int32Array;
  /** The last shift that moved each unknown, and the last that was expected to change each row. */
  private readonly movedIn: Int32Array;
  private readonly expectedIn: Int32Array;
  private round = 0;

  /** The pattern lists its entries row by row. */
  constructor(
    private readonly probe: Probe,
    readonly pattern: Pattern,
  ) {
    const { size } = probe;
    const { rows, columns } = pattern;
    this.operator = sparseOperator(size, rows, columns, new Float64Array(rows.length));
    this.shifts = new Float64Array(size);
    [this.moved, this.movedIn, this.expectedIn] = [0, 0, 0].map(() => new Int32Array(size));
    const counts = new Int32Array(size);
    for (let k = 0; k < rows.length; k++) counts[rows[k]]++;
    const most = Math.max(CROWDED.entries, (CROWDED.mean * rows.length) / size);
    this.laterGroups = groupsOf(size, pattern, counts, most);
    const isExactAtFirst = counts.some((count) => count > most && count * size <= AFFORDABLE);
    this.groups = isExactAtFirst ? groupsOf(size, pattern, counts, AFFORDABLE / size) : this.laterGroups;
  }

  /** The slopes at the probe's state. */
  slopes(): SparseOperator {
    const { shifts, groups } = this;
    const { state, sizes } = this.probe;
    this.surprises = new Set();
    for (let j = 0; j < shifts.length; j++) shifts[j] = state[j] + RELATIVE_SHIFT * sizes[j] - state[j];
    for (let colour = 0; colour + 1 < groups.unknowns.starts.length; colour++) {
      const unknowns = listAt(groups.unknowns, colour);
      const doubtful = this.shiftInHalves(unknowns, listAt(groups.plain, colour), listAt(groups.crowded, colour));
      if (doubtful.length) this.reconsider(unknowns, doubtful);
    }
    this.groups = this.laterGroups;
    return this.operator;
  }

  /**
   * Forward differences. A group is shifted in two halves, other ones each time, which leaves rows in which a change is a
   * surprise. Returns the entries whose change was not mild.
   */
  private shiftInHalves(unknowns: Int32Array, plain: Int32Array, crowded: Int32Array): number[] {
    const { probe, shifts, moved, movedIn, expectedIn } = this;
    const { rows, columns, values } = this.operator;
    const { base, size } = probe;
    const doubtful: number[] = [];
    const seed = Math.imul(this.round + 1, SCRAMBLE);
    for (let half = 0; half < 2; half++) {
      const round = ++this.round;
      let count = 0;
      for (let at = 0; at < unknowns.length; at++) {
        const j = unknowns[at];
        const mixed = Math.imul(j + seed, SCRAMBLE);
        if (Math.imul(mixed ^ (mixed >>> 15), SCRAMBLE) >>> 31 === half) movedIn[(moved[count++] = j)] = round;
      }
      if (count === 0) continue;
      const after = probe.shift(moved.subarray(0, count), shifts);
      for (let at = 0; at < plain.length; at++) {
        const k = plain[at];
        if (movedIn[columns[k]] !== round) continue;
        const change = after[rows[k]] - base[rows[k]];
        expectedIn[rows[k]] = round;
        values[k] = change / shifts[columns[k]];
        if (!(Math.abs(change) <= MILD_CHANGE * Math.abs(base[rows[k]]) && Number.isFinite(change))) doubtful.push(k);
      }
      this.shareOut(
        crowded.filter((k) => movedIn[columns[k]] === round),
        after,
      );
      for (let i = 0; i < size; i++) if (expectedIn[i] !== round && probe.hasChanged(i)) this.surprises.add(i);
    }
    return doubtful;
  }

  /**
   * A crowded row shows only the joint effect of the unknowns that were shifted. What its old slopes do not explain of that
   * is shared equally among them, which is exact for a mean.
   */
  private shareOut(entries: Int32Array, after: Float64Array): void {
    const { rows, columns, values } = this.operator;
    for (let first = 0, last = 0; first < entries.length; first = last) {
      const i = rows[entries[first]];
      let [unexplained, total] = [after[i] - this.probe.base[i], 0];
      for (; last < entries.length && rows[entries[last]] === i; last++) {
        const shift = this.shifts[columns[entries[last]]];
        unexplained -= values[entries[last]] * shift;
        total += shift;
      }
      if (Number.isFinite(unexplained))
        for (let at = first; at < last; at++) values[entries[at]] += unexplained / total;
      this.expectedIn[i] = this.round;
    }
  }

  /** Takes these entries backwards too and, where the two slopes disagree, both again over a shorter shift. */
  private reconsider(unknowns: Int32Array, entries: readonly number[]): void {
    const { probe, shifts } = this;
    const { rows, columns, values } = this.operator;
    const { state, base } = probe;
    const disputed = this.keepGentler(unknowns, entries).filter((k) => state[columns[k]] !== 0);
    if (disputed.length === 0) return;
    for (const j of unknowns)
      shifts[j] = state[j] + Math.min(CLOSER * shifts[j], RELATIVE_SHIFT * Math.abs(state[j])) - state[j];
    const after = probe.shift(unknowns, shifts);
    for (const k of disputed) values[k] = (after[rows[k]] - base[rows[k]]) / shifts[columns[k]];
    this.keepGentler(unknowns, disputed);
  }

  /** Of the forward slopes that these entries hold and the backward ones, keeps the smaller. Returns where they disagree. */
  private keepGentler(unknowns: Int32Array, entries: readonly number[]): number[] {
    const { probe, shifts } = this;
    const { rows, columns, values } = this.operator;
    const before = probe.shift(unknowns, shifts, -1);
    return entries.filter((k) => {
      const forward = values[k];
      const backward = (probe.base[rows[k]] - before[rows[k]]) / shifts[columns[k]];
      const slope = Math.abs(backward) < Math.abs(forward) || Number.isNaN(forward) ? backward : forward;
      values[k] = Number.isFinite(slope) ? slope : 0;
      return !(Math.abs(forward - backward) <= DISAGREEMENT * Math.abs(slope));
    });
  }
}
