import {
  diagonalOperator,
  LIMITS,
  sparseOperator,
  type LinearOperator,
  type SolveContext,
  type System,
} from '@fracsolve/core';
import { fieldsOf } from '../common/fields.js';
import { leastSize, RELATIVE_SHIFT, type Jacobian } from './shifts.js';

/** To find a pattern takes one evaluation for each unknown. At this size that is seconds, and it grows as the square. */
const MOST_SEARCHED = 30_000;
/** As many entries as the largest dense Jacobian has. */
const MOST_ENTRIES = LIMITS.unknowns ** 2;
/** The golden ratio. Its multiples, modulo 1, share no period with any stencil. */
const GOLDEN = 0.618033988749895;

/** For each unknown, the rows that it changes. */
type Pattern = (readonly number[])[];

/** Unknowns that change no row in common, and can so be shifted together (Curtis, Powell and Reid, 1974). */
function groupColumns(pattern: Pattern): number[][] {
  const groups: { columns: number[]; rows: Set<number> }[] = [];
  pattern.forEach((rows, column) => {
    let group = groups.find((each) => !rows.some((row) => each.rows.has(row)));
    if (!group) groups.push((group = { columns: [], rows: new Set() }));
    group.columns.push(column);
    for (const row of rows) group.rows.add(row);
  });
  return groups.map(({ columns }) => columns);
}

/**
 * The Jacobian of a system that is too large for a dense one: its linear part, and the slopes of its source as a list.
 * The source is taken to act point by point, until a shift is seen to change some other row. The pattern is then found
 * one unknown at a time. Where that would take too long, the slopes of each row are lumped on the diagonal, with a warning.
 */
export function sparseDifferences(system: System, context: SolveContext): Jacobian {
  const { size, source, linear } = system;
  const fields = fieldsOf(system);
  const linearOnly = linear ? [linear] : [];
  const [shifted, base, changed, least] = [0, 0, 0, 0].map(() => new Float64Array(size));
  let pattern: Pattern = Array.from({ length: size }, (_, j) => [j]);
  let groups = groupColumns(pattern);
  let hasGivenUp = false;
  let calls = 0;

  return (t, state) => {
    least.fill(leastSize(state, context));
    for (const { range } of fields) {
      const own = state.subarray(...range);
      if (own.some((value) => value !== 0)) least.fill(leastSize(own, context), ...range);
    }
    const shiftOf = (j: number): number =>
      state[j] + RELATIVE_SHIFT * Math.max(Math.abs(state[j]), least[j]) - state[j];
    const hasChanged = (row: number): boolean => !Object.is(changed[row] + 0, base[row] + 0);
    function shift(columns: readonly number[], out = changed): void {
      context.checkpoint();
      context.stats.evaluations++;
      shifted.set(state);
      for (const j of columns) shifted[j] += shiftOf(j);
      source(t, shifted, out);
    }

    /** Each group is shifted in two halves, other ones in each call. That leaves rows in which a change is a surprise. */
    function slopes(): { operator: LinearOperator; isComplete: boolean } {
      const [rows, columns, values]: number[][] = [[], [], []];
      const turn = ++calls * GOLDEN;
      const inFirstHalf = (j: number): boolean => (turn * j * j) % 1 < 0.5;
      let isComplete = true;
      for (const half of groups.flatMap((group) => [group.filter(inFirstHalf), group.filter((j) => !inFirstHalf(j))])) {
        if (half.length === 0) continue;
        shift(half);
        for (const j of half) {
          for (const row of pattern[j].filter(hasChanged)) {
            const slope = (changed[row] - base[row]) / shiftOf(j);
            changed[row] = base[row];
            rows.push(row);
            columns.push(j);
            values.push(Number.isFinite(slope) ? slope : 0);
          }
        }
        isComplete &&= !changed.some((_, row) => hasChanged(row));
      }
      const operator = sparseOperator(size, Int32Array.from(rows), Int32Array.from(columns), Float64Array.from(values));
      return { operator, isComplete };
    }

    /** Returns false where the pattern is past a limit. */
    function widenPattern(): boolean {
      if (size > MOST_SEARCHED) return false;
      let entries = 0;
      pattern = pattern.map((known, j) => {
        if (entries > MOST_ENTRIES) return known;
        shift([j]);
        const rows = new Set(known);
        for (let row = 0; row < size; row++) if (changed[row] !== base[row] && hasChanged(row)) rows.add(row);
        entries += rows.size;
        return [...rows];
      });
      if (entries <= MOST_ENTRIES) groups = groupColumns(pattern);
      return entries <= MOST_ENTRIES;
    }

    function lumped(): LinearOperator[] {
      shift([...state.keys()]);
      const sums = changed.map((value, row) => (value - base[row]) / shiftOf(row));
      return [...linearOnly, diagonalOperator(sums.map((sum) => (Number.isFinite(sum) ? sum : 0)))];
    }

    shift([], base);
    if (hasGivenUp) return lumped();
    const { operator, isComplete } = slopes();
    if (isComplete) return [...linearOnly, operator];
    if (widenPattern()) return [...linearOnly, slopes().operator];
    hasGivenUp = true;
    const fault = `The system has ${size} unknowns and no Jacobian, and its source couples too many of them for differences.`;
    const effect = "Newton's iteration leaves those couplings out, so stiff ones may need very short steps.";
    context.warn(`${fault} ${effect} Give the system a jacobian.`);
    return lumped();
  };
}
