/* eslint-disable @typescript-eslint/unified-signatures -- A released signature keeps its text, so later types get overloads. */
import { listWords } from '@fracsolve/core/internal';
import type { ColumnReader } from './columns.js';
import { settleDecimalMark } from './decimal-mark.js';
import { findLayout, type Layout } from './header.js';
import { bare, marksTime, mentionsTime, namesTime, readHeading } from './headings.js';
import { isLike } from './match-columns.js';
import { checkOptions, SECONDS, type ReadTableOptions, type TableOptions } from './options.js';
import { LEFT_OUT, readCells } from './read-cells.js';
import { findDelimiter, holdsValue, PREVIEW_ROWS, previewLines, previewRows } from './rows.js';
import { cellError, MOST_NAMES, quoted, tableError, type Place, type Table, type TableColumn } from './table.js';
import { textOf } from './text.js';
import { directionOf, INDEX_IS_TIME } from './time-column.js';
import { readTimestamp } from './timestamps.js';

/** A spreadsheet's number for a date from 1990 to 2050. */
const isDayNumber = (value: number): boolean => value >= 32_874 && value <= 54_789;
const looksLikeTime = (column: ColumnReader): boolean => column.count > 0 && marksTime(column);

function checkNames(readers: readonly ColumnReader[], row = 1, file?: string): void {
  const seen = new Map<string, number>();
  for (const column of readers) {
    const twin = seen.get(column.name);
    const reason = `column ${twin} has this name too. Rename one of them.`;
    if (twin) throw cellError({ file, row, column }, `${reason} --columns gives new names to all.`, reason);
    seen.set(column.name, column.position);
  }
}

/** The column that the option `time` names: as it is spelt, by its number, or in any letter case and with any unit. */
function askedTime(readers: readonly ColumnReader[], { time, file }: ReadTableOptions): ColumnReader | undefined {
  if (time === undefined) return undefined;
  const text = String(time);
  const like = readers.filter(({ name }) => isLike(name, bare(readHeading(text)).name));
  const found =
    readers.find(({ name }) => name === text) ??
    readers.find(({ position }) => String(position) === text) ??
    (like.length === 1 ? like[0] : undefined);
  if (found) return found;
  const names = listWords(readers.slice(0, MOST_NAMES).map(({ name }) => quoted(name)));
  const fault = `there is no column ${quoted(text)} for the time.`;
  throw tableError(
    file,
    `${fault} Give ${names}, or its number.`,
    `${fault} Give a name from the header, or a number.`,
  );
}

/** pandas and R number the rows in a first column that has no name. */
function isIndex({ list }: ColumnReader, { headings, indent }: Layout): boolean {
  return headings?.[indent].name === '' && list.values.every(Number.isInteger) && directionOf(list.values) !== 0;
}

/** The readers that become columns: those with numbers, and the timestamps that may be the time. */
function chooseReaders(wanted: readonly ColumnReader[], asked?: ColumnReader): ColumnReader[] {
  const filled = wanted.filter(({ count }) => count > 0);
  const mayBeTime = (each: ColumnReader): boolean =>
    asked
      ? each === asked
      : each === filled[0] || namesTime(each.name) || !filled.some((other) => !other.stamps && looksLikeTime(other));
  // Dates among other text, such as remarks, are text themselves.
  return filled.filter((each) => !each.stamps || (mayBeTime(each) && (each.isMostlyNumbers || each === filled[0])));
}

/** Refuses text among numbers. A column with no number at all holds labels, unless the table cannot do without it. */
function checkCells(all: readonly ColumnReader[], readers: readonly ColumnReader[], time?: ColumnReader): void {
  const isNeeded = (each: ColumnReader): boolean =>
    readers.length < 2 ? each.name !== LEFT_OUT : readers.includes(each) || each === time;
  const needed = all.filter(isNeeded);
  const faulty = needed.filter((each) => each.text).sort((a, b) => Number(a.text?.row) - Number(b.text?.row));
  // Words with no name above them may be of a file that is no table.
  const isTable =
    needed.every((each) => each.isMostlyNumbers) && !all.some((each) => each.name === LEFT_OUT && each.text);
  if (faulty.length) throw faulty[0].fault(isTable);
}

/** Refuses a table with a label at the start of each row and a date above each column, where no column is the time. */
function checkUpright(readers: readonly ColumnReader[], { headerRow, indent }: Layout, file?: string): void {
  const dates = readers.filter(({ name }) => readTimestamp(name)?.dated);
  if (dates.length < 2 || readers[0].position === indent + 1) return;
  throw tableError(file, `the dates run along row ${headerRow}. Transpose the table, so that they run down a column.`);
}

/** What was taken for granted. Each bears on every column. */
function cautionsOf(readers: readonly ColumnReader[], layout: Layout, options: ReadTableOptions): string[] {
  const { headerRow, strayRow } = layout;
  const cautions: string[] = [];
  if (strayRow)
    cautions.push(`row ${strayRow} holds numbers, but is above the header in row ${headerRow} and is not read.`);
  if (!options.columns && readers.some(({ name }) => holdsValue(name))) {
    cautions.push(`row ${headerRow} is taken as the header, although it holds numbers.`);
  }
  const dates = readers.find(({ name, list }) => name !== 't' && namesTime(name) && list.values.every(isDayNumber));
  if (dates) {
    const word = quoted(bare(dates).name);
    cautions.push(`${word} looks like a spreadsheet's dates. They are taken as they stand, so in days.`);
  }
  return cautions;
}

function columnOf(reader: ColumnReader, { dateOrder, timeUnit = 's' }: ReadTableOptions): TableColumn {
  const { name, unit, position, list, stamps } = reader;
  if (!stamps) return { name, unit, position, values: list.values };
  const { seconds, origin } = stamps.elapsed(list.length, dateOrder);
  return { name, unit: timeUnit, position, values: seconds.map((t) => t / SECONDS[timeUnit]), origin };
}

/** A table, with what else its reader saw. */
export interface TableReading {
  readonly table: Table;
  readonly headerRow?: number;
  /** The columns that hold no number, and so are not in the table. */
  readonly leftOut: readonly Place['column'][];
  /** Those of the table's warnings that bear on every column. They quote no cell but the word for the time. */
  readonly cautions: readonly string[];
}

export function readTableInFull(input: string | Uint8Array, options: ReadTableOptions): TableReading {
  checkOptions(options);
  const { file, decimal } = options;
  const cautions: string[] = [];
  const text = textOf(input, options, cautions);
  const delimiter = findDelimiter(text);
  const preview = previewRows(text, delimiter);
  const layout = findLayout(preview, previewLines(text), delimiter === ' ');
  if (!layout) {
    const where = preview.length < PREVIEW_ROWS ? 'there are no data' : `the first ${PREVIEW_ROWS} rows hold no data`;
    throw tableError(file, `${where}. Give rows of a time and its values, as in "0.5,1.2".`);
  }
  const { readers: all, rows } = readCells(text, delimiter, layout, preview, options, cautions);

  const asked = askedTime(all, options);
  const lead = all[layout.indent];
  const indexed = !options.columns && lead !== asked && isIndex(lead, layout);
  const dropsIndex =
    indexed && Boolean(asked ?? all.find((each) => each !== lead && (each.stamps || looksLikeTime(each))));
  // Under this name it is a row counter, which the next column may rival.
  const isRivalled = all.length > layout.indent + 2 && directionOf(all[layout.indent + 1].list.values) > 0;
  if (indexed && !dropsIndex && isRivalled) lead.name = 'index';
  else if (indexed && !dropsIndex) cautions.push(`column ${lead.position} ${INDEX_IS_TIME}`);
  const wanted = all.filter((each) => each.name !== LEFT_OUT && !(dropsIndex && each === lead));
  for (const each of asked ? [asked] : wanted.filter((each, i) => i === 0 || looksLikeTime(each))) {
    each.readCompactDates(rows);
  }
  const readers = chooseReaders(wanted, asked);
  // Times that cannot be read must not pass for labels, with the next column taking their place.
  const hasTime = readers.some((each) => each.stamps || looksLikeTime(each));
  const isUnread = (each: ColumnReader, i: number): boolean =>
    mentionsTime(each) || (i === 0 && /^\d/.test(each.text?.cell ?? ''));
  const time = asked ?? (hasTime ? undefined : wanted.find(isUnread));
  checkCells(all, readers, time);
  if (time?.count === 0 && layout.headings) {
    throw cellError({ file, row: rows[0], column: time }, 'there are no times. Fill them in.');
  }
  if (readers.length < 2) throw tableError(file, 'only one column holds numbers. Give one of times and one of values.');
  if (!hasTime && !asked) checkUpright(readers, layout, file);
  checkNames(readers, layout.headerRow, file);
  settleDecimalMark(readers, delimiter, decimal && (decimal === 'point' ? '.' : ','));

  const leftOut = wanted.filter((each) => !readers.includes(each));
  const warnings = wanted.flatMap((each) => {
    if (!leftOut.includes(each)) return each.missingWarning();
    const isNamed = each.position > layout.indent && layout.headings?.[all.indexOf(each)]?.name;
    const warning = `column ${each.position}, ${quoted(each.name)}, holds no numbers and is left out.`;
    return each.text || isNamed ? [warning] : [];
  });
  cautions.push(...cautionsOf(readers, layout, options));
  const columns = readers.map((reader) => columnOf(reader, options));
  const origin = columns.find((each) => each.origin)?.origin;
  if (options.timeUnit && !origin) {
    throw tableError(file, 'a time unit is for timestamps, and these times are plain numbers. Leave it out.');
  }
  const named = Boolean(options.columns ?? layout.headings);
  return {
    table: { columns, rows, named, file, origin, time: asked?.name, warnings: [...warnings, ...cautions] },
    headerRow: layout.headerRow,
    leftOut,
    cautions,
  };
}

/**
 * Reads a table of numbers as instruments and spreadsheets save it. It finds the encoding, the delimiter, the decimal
 * mark and the header, and turns timestamps into the time since the oldest.
 *
 * @throws InputError with the row and the column, for a cell that is not a number or could be read in two ways.
 */
export function readTable(input: string | Uint8Array, options?: ReadTableOptions): Table;
export function readTable(input: string | Uint8Array, options?: TableOptions): Table;
export function readTable(input: string | Uint8Array, options: ReadTableOptions = {}): Table {
  return readTableInFull(input, options).table;
}
