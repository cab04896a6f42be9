// The one rule for which column holds the time, and for rows that run newest first.
import { listWords } from '@fracsolve/core/internal';
import { marksTime, mentionsTime, namesCalendarPart, namesCounter, namesTime } from './headings.js';
import { isClock, MOST_NAMES, quoted, tableError, type Table, type TableColumn } from './table.js';

/** Timestamps are mostly written to the second, so a column of seconds may differ from them by this much. */
const CLOCK_SLACK = 1.5;

/** 1 where the values never fall, −1 where they never rise, and 0 where they do both or neither. Gaps are passed over. */
export function directionOf(values: Float64Array): number {
  let [rises, falls, last] = [false, false, NaN];
  for (let i = 0; i < values.length && !(rises && falls); i++) {
    const value = values[i];
    rises ||= value > last;
    falls ||= value < last;
    if (!Number.isNaN(value)) last = value;
  }
  return Number(rises) - Number(falls);
}

const isOrdered = ({ values }: TableColumn): boolean => directionOf(values) !== 0;

export function isRowCounter(column: TableColumn): boolean {
  return namesCounter(column) && isOrdered(column) && column.values.every(Number.isInteger);
}

/** Whether a column of seconds keeps pace with timestamps. Then they are one clock, and the seconds have more digits. */
function keepsPace(seconds: TableColumn, stamps: TableColumn): boolean {
  const since = ({ values }: TableColumn, i: number): number => values[i] - values[0];
  const agrees = (i: number): boolean => Math.abs(since(seconds, i) - since(stamps, i)) <= CLOCK_SLACK;
  return !seconds.origin && stamps.unit === 's' && seconds.values.every((_, i) => agrees(i));
}

/** The columns that a heading or timestamps mark as a time, with each clock once. */
function marked(columns: readonly TableColumn[]): TableColumn[] {
  const all = columns.filter((each) => (each.origin || marksTime(each)) && !isRowCounter(each));
  const isSame = (a: TableColumn, b: TableColumn): boolean => a.values.every((value, i) => value === b.values[i]);
  const timed = all.filter((each) => !each.origin || !all.some((other) => keepsPace(other, each)));
  return timed.filter((each, k) => !timed.slice(0, k).some((other) => isSame(other, each)));
}

function ask({ file }: Table, columns: readonly TableColumn[]): never {
  const either = (label: (column: TableColumn) => string): string =>
    `the columns ${listWords(columns.slice(0, MOST_NAMES).map(label), 'and')} could each be the time. Say which, with`;
  throw tableError(
    file,
    `${either(({ name }) => quoted(name))} --time and its name or number.`,
    `${either(({ position }) => String(position))} time: ${columns[columns.length - 1].position} beside the file.`,
  );
}

/** Refuses a time that is only a part of one, as a year beside a month is. Its rows would pass for replicates. */
function checkWhole({ file }: Table, time: TableColumn, others: readonly TableColumn[]): void {
  const goesOn = ({ values }: TableColumn): boolean =>
    time.values.some((t, i) => t === time.values[i - 1] && Math.abs(values[i] - values[i - 1]) > 0);
  const isPart = (each: TableColumn): boolean => namesCalendarPart(each) || (Boolean(time.origin) && isClock(each));
  const part = time.origin || namesCalendarPart(time) ? others.find((each) => isPart(each) && goesOn(each)) : undefined;
  if (!part) return;
  const fault = `the time is spread over several columns, such as ${time.position} and ${part.position}.`;
  const reason = `${fault} Join them in one, as in 2024-12-31 23:59:59.`;
  throw tableError(file, `${reason} If one is the whole time, name it with --time.`, reason);
}

/** Whether a column may hold a finer part of the time, as the minutes after the hours do. It may also be a daily minimum. */
function mayContinue(time: TableColumn, next: TableColumn): boolean {
  const { values, position } = next;
  if (position !== time.position + 1 || ![time, next].every(namesCalendarPart)) return false;
  return values.every(Number.isInteger) && values.some((value) => value !== values[0]);
}

/**
 * The column of the time, among those that are `free` to be it. It is the one that the user named, or else the one with
 * the best claim, wherever it stands. Where two have that claim, this asks. A choice against a weaker rival is noted,
 * and a row counter as its own rival.
 */
export function chooseTime(
  table: Table,
  free: readonly TableColumn[],
  note: (chosen: TableColumn, rival: TableColumn) => void,
): TableColumn | undefined {
  if (table.time !== undefined) return table.columns.find(({ name }) => name === table.time);
  const times = marked(free);
  const named = times.filter(({ name }) => namesTime(name));
  const [first] = table.columns;
  const leading = free.includes(first) && !isRowCounter(first) ? [first] : [];
  const claims = [
    named.filter(isOrdered),
    times.filter(isOrdered),
    named,
    leading.filter(isOrdered),
    times.filter((each) => each.origin || mentionsTime(each)),
    leading,
  ];
  const best = claims.find((columns) => columns.length);
  if (!best) {
    // Only a row counter is left. It is the time, unless the next column runs in order and leaves others to be the values.
    const [next, ...rest] = table.columns.filter((each) => !isRowCounter(each));
    if (!free.includes(first)) return undefined;
    if (rest.length && free.includes(next) && isOrdered(next)) ask(table, [first, next]);
    note(first, first);
    return first;
  }
  if (best.length > 1) ask(table, best);
  // A lifetime that falls along the first column looks like a time whose rows run newest first.
  const isDoubtful = !named.includes(best[0]) && !best[0].origin && directionOf(best[0].values) < 0;
  if (isDoubtful && leading.length && directionOf(first.values) > 0) ask(table, [first, best[0]]);
  checkWhole(table, best[0], free);
  const isRival = (each: TableColumn): boolean => each !== best[0] && isOrdered(each);
  const rival =
    table.columns.find((each) => mayContinue(best[0], each)) ??
    [...times.filter(mentionsTime), ...leading.filter((each) => !each.origin)].find(isRival);
  if (rival) note(best[0], rival);
  return best[0];
}

/** The note on a choice of the time, for a table that the user named. */
export function describeChoice(chosen: TableColumn, rival: TableColumn): string {
  if (chosen === rival) return `the time is taken from ${quoted(chosen.name)}, which seems only to count the rows.`;
  if (mayContinue(chosen, rival))
    return `the time is taken from ${quoted(chosen.name)} alone. If ${quoted(rival.name)} is a part of it, join them in one column.`;
  return `the time is taken from ${quoted(chosen.name)}, and not from ${quoted(rival.name)}. --time chooses another.`;
}

export const INDEX_IS_TIME = 'has no name, and is taken as the time.';

export const REVERSED = 'the rows run newest first, and are reversed.';

/** The table with its last row first, and a warning that says so. */
export function reversed(table: Table): Table {
  return {
    ...table,
    columns: table.columns.map((column) => ({ ...column, values: column.values.toReversed() })),
    rows: Uint32Array.from(table.rows).reverse(),
    warnings: [...table.warnings, REVERSED],
  };
}
