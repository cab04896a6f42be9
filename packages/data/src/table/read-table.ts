import { checkLimit, InputError, LIMITS, schema } from '@fracsolve/core';
import { decodeText } from '@fracsolve/problem-file';
import { ColumnReader, NumberList } from './columns.js';
import { settleDecimalMark } from './decimal-mark.js';
import { findLayout, type Heading, type Layout } from './header.js';
import { findDelimiter, forEachRow, holdsValue, isBlank, isComment, PREVIEW_ROWS, previewRows } from './rows.js';
import { cellError, namesTime, quoted, tableError, type Place, type Table, type TableColumn } from './table.js';

export interface TableOptions {
  /** The file's name, for messages. */
  readonly file?: string;
  /** The decimal mark, for a file that does not show it. */
  readonly decimal?: 'point' | 'comma';
  /** Whether the day or the month comes first, for dates that do not show it. */
  readonly dateOrder?: 'dmy' | 'mdy';
  /** The unit in which timestamps are counted from the first. The default is `s`. */
  readonly timeUnit?: 'ms' | 's' | 'min' | 'h' | 'd';
  /** Names for the columns, in the place of the file's. The name `_` leaves a column out. */
  readonly columns?: readonly string[];
}

const SECONDS = { ms: 1e-3, s: 1, min: 60, h: 3600, d: 86_400 } as const;
const LEFT_OUT = '_';

/** A spreadsheet's number for a date from 1990 to 2050. */
const isDayNumber = (value: number): boolean => value >= 32_874 && value <= 54_789;

function checkOptions(options: TableOptions): void {
  const { choice, list, object, optional, string } = schema;
  object({
    file: optional(string()),
    decimal: optional(choice(['point', 'comma'])),
    dateOrder: optional(choice(['dmy', 'mdy'])),
    timeUnit: optional(choice(Object.keys(SECONDS))),
    columns: optional(list(string(), { min: 2 })),
  }).parse(options);
}

function textOf(input: string | Uint8Array, file?: string): string {
  if (typeof input !== 'string' && !ArrayBuffer.isView(input))
    throw new InputError('Give a table as text or as bytes.');
  checkLimit(input.length, LIMITS.tableBytes, 'bytes of data', 'Thin the rows out.');
  if (input[0] === 0x50 && input[1] === 0x4b && input[2] === 3) {
    throw tableError(file, 'this is a workbook or an archive. Save the sheet as CSV.');
  }
  try {
    const text = typeof input === 'string' ? input : decodeText(input);
    // Old programs end a file with Ctrl-Z.
    return (text.endsWith('\x1a') ? text.slice(0, -1) : text).replace(/^\ufeff/, '').replace(/\r\n?/g, '\n');
  } catch (error) {
    throw error instanceof InputError ? tableError(file, error.reason) : error;
  }
}

function readCells(
  text: string,
  delimiter: string,
  { firstRow, splitTimestamp }: Layout,
  headings: readonly Heading[],
  file?: string,
): { readers: ColumnReader[]; rows: Float64Array } {
  const readers = headings.map((heading, i) => {
    const position = i + 1 + Number(splitTimestamp && i > 0);
    return new ColumnReader(heading, position, i === 0 || namesTime(heading.name), file);
  });
  const rows = new NumberList();
  forEachRow(text, delimiter, (cells, row) => {
    if (row < firstRow || isBlank(cells) || isComment(cells)) return;
    if (splitTimestamp) cells.splice(0, 2, `${cells[0]} ${cells[1] ?? ''}`.trim());
    const remark = cells.findIndex((cell, i) => i >= readers.length && cell !== '');
    if (remark >= 0 && !isComment([cells[remark]])) {
      const column = { name: 'unnamed', position: remark + 1 + Number(splitTimestamp) };
      const remedy =
        delimiter === ',' ? 'Name every column, and quote numbers that hold a comma.' : 'Name every column.';
      const reason = `is past the last column. ${remedy}`;
      throw cellError({ file, row, column }, `${quoted(cells[remark])} ${reason}`, `this cell ${reason}`);
    }
    if (delimiter === ' ' && cells.length < readers.length) {
      const reason = 'a cell is missing. Write NaN in its place or, if a name holds a space,';
      const place = { file, row, column: readers[cells.length] };
      throw cellError(place, `${reason} use --columns.`, `${reason} put the name in quotes.`);
    }
    for (let i = 0; i < readers.length; i++) readers[i].add(cells[i] ?? '', row);
    rows.push(row);
    checkLimit(rows.length * readers.length, LIMITS.outputValues, 'cells of data', 'Thin the rows out.');
  });
  return { readers, rows: rows.values };
}

function headingsOf(layout: Layout, preview: readonly string[][], { columns, file }: TableOptions): Heading[] {
  const data = preview.slice(layout.firstRow - 1).filter((cells) => !isComment(cells) && !isBlank(cells));
  const width = layout.headings?.length ?? data[0].length - Number(layout.splitTimestamp);
  checkLimit(width, LIMITS.tableColumns, 'columns', 'Put the times down the first column, and not along a row.');
  if (columns) {
    const most = data[0].findLastIndex(Boolean) + 1 - Number(layout.splitTimestamp);
    if (columns.length >= most && columns.length <= Math.max(width, most)) return columns.map((name) => ({ name }));
    throw tableError(
      file,
      `${columns.length} names are given for ${most} columns. Name each, with _ to leave one out.`,
    );
  }
  const madeUp = (i: number): string => (i === 0 ? 't' : width === 2 ? 'y' : `y${i}`);
  const own = layout.headings;
  // pandas and R number the rows in a first column that has no name.
  const indexed = own?.[0].name === '' && own.some(({ name }) => namesTime(name));
  return Array.from({ length: width }, (_, i) =>
    i === 0 && indexed ? { name: LEFT_OUT } : { name: own?.[i].name || madeUp(i), unit: own?.[i].unit },
  );
}

function checkNames(readers: readonly ColumnReader[], row = 1, file?: string): void {
  const seen = new Map<string, number>();
  for (const column of readers) {
    const twin = seen.get(column.name);
    if (twin) throw cellError({ file, row, column }, `column ${twin} has this name too. Rename one of them.`);
    seen.set(column.name, column.position);
  }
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

export function readTableInFull(input: string | Uint8Array, options: TableOptions): TableReading {
  checkOptions(options);
  const { file, decimal, dateOrder, timeUnit = 's' } = options;
  const text = textOf(input, file);
  const delimiter = findDelimiter(text);
  const preview = previewRows(text, delimiter);
  const layout = findLayout(preview, delimiter === ' ');
  if (!layout) {
    const where = preview.length < PREVIEW_ROWS ? 'there are no data' : `the first ${PREVIEW_ROWS} rows hold no data`;
    throw tableError(file, `${where}. Give rows of a time and its values, as in "0.5,1.2".`);
  }
  const { readers: all, rows } = readCells(text, delimiter, layout, headingsOf(layout, preview, options), file);

  const wanted = all.filter(({ name }) => name !== LEFT_OUT);
  const readers = wanted.filter(({ count }) => count > 0);
  // A column with no number at all holds labels, unless the table cannot do without it. The first may be the time.
  const time = namesTime(all[0].name) ? all[0] : (readers.find(({ name }) => namesTime(name)) ?? all[0]);
  const needed = readers.length < 2 ? wanted : wanted.filter((each) => each.count > 0 || each === time);
  const faulty = needed.filter((each) => each.text).sort((a, b) => Number(a.text?.row) - Number(b.text?.row));
  if (faulty.length) throw faulty[0].fault(needed.every((each) => each.isMostlyNumbers));
  if (all[0].count === 0 && namesTime(all[0].name) && layout.headings) {
    throw cellError({ file, row: rows[0], column: all[0] }, 'there are no times. Fill them in.');
  }
  if (readers.length < 2) throw tableError(file, 'only one column holds numbers. Give one of times and one of values.');
  checkNames(readers, layout.headerRow, file);
  settleDecimalMark(readers, delimiter, decimal && (decimal === 'point' ? '.' : ','));

  const warnings = wanted.flatMap((each) => {
    if (each.count > 0) return each.missingWarning();
    const isNamed = layout.headings?.[all.indexOf(each)]?.name;
    return each.text || isNamed
      ? [`column ${each.position}, ${quoted(each.name)}, holds no numbers and is left out.`]
      : [];
  });
  const cautions: string[] = [];
  if (!options.columns && readers.some(({ name }) => holdsValue(name))) {
    cautions.push(`row ${layout.headerRow} is taken as the header, although it holds numbers.`);
  }
  const [first] = readers;
  if (first.name !== 't' && namesTime(first.name) && first.list.values.every(isDayNumber)) {
    cautions.push(`${quoted(first.name)} looks like a spreadsheet's dates. They are taken as they stand, so in days.`);
  }
  const origin = readers.find((each) => each.origin)?.origin?.cell;
  if (options.timeUnit && !origin) {
    throw tableError(file, 'a time unit is for timestamps, and these times are plain numbers. Leave it out.');
  }
  const columns = readers.map((reader): TableColumn => {
    const { name, unit, position } = reader;
    if (!reader.origin) return { name, unit, position, values: reader.list.values };
    return { name, unit: timeUnit, position, values: reader.elapsed(dateOrder).map((t) => t / SECONDS[timeUnit]) };
  });
  const named = Boolean(options.columns ?? layout.headings);
  return {
    table: { columns, rows, named, file, origin, warnings: [...warnings, ...cautions] },
    headerRow: layout.headerRow,
    leftOut: wanted.filter(({ count }) => count === 0),
    cautions,
  };
}

/**
 * Reads a table of numbers as instruments and spreadsheets save it. It finds the encoding, the delimiter, the decimal
 * mark and the header, and turns timestamps into the time since the first.
 *
 * @throws InputError with the row and the column, for a cell that is not a number or could be read in two ways.
 */
export function readTable(input: string | Uint8Array, options: TableOptions = {}): Table {
  return readTableInFull(input, options).table;
}
