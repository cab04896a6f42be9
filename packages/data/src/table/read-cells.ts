// The rows of data, dealt out to their columns.
import { checkLimit, LIMITS } from '@fracsolve/core';
import { ColumnReader } from './columns.js';
import type { Layout } from './header.js';
import type { Heading } from './headings.js';
import { NumberList } from './number-list.js';
import type { ReadTableOptions } from './options.js';
import { forEachRow, holdsValue, isBlank, isComment, isNote } from './rows.js';
import { cellError, quoted, tableError } from './table.js';

/** The name that leaves a column out. */
export const LEFT_OUT = '_';

function headingsOf(layout: Layout, row: readonly string[], { columns, file }: ReadTableOptions): Heading[] {
  const { headings, indent } = layout;
  const joined = Number(layout.dateAt < Infinity);
  const width = headings?.length ?? row.length - joined;
  checkLimit(width, LIMITS.tableColumns, 'columns', 'Put the times down the first column, and not along a row.');
  if (columns) {
    const most = row.findLastIndex(Boolean) + 1 - joined;
    const names = columns.length < most ? [...Array<string>(indent).fill(LEFT_OUT), ...columns] : columns;
    if (names.length >= most && names.length <= Math.max(width, most)) return names.map((name) => ({ name }));
    const reason = `${columns.length} names are given for ${most - indent} columns.`;
    throw tableError(file, `${reason} Name each, with _ to leave one out.`);
  }
  // Names are made up from the first column of values on.
  const lead = row.findIndex(holdsValue);
  const isTaken = (name: string): boolean => Boolean(headings?.some((each) => each.name === name));
  const madeUp = (k: number): string =>
    k > 0 ? (width - lead === 2 ? 'y' : `y${k}`) : k < 0 || isTaken('t') ? LEFT_OUT : 't';
  return Array.from({ length: width }, (_, i) => ({ ...headings?.[i], name: headings?.[i].name || madeUp(i - lead) }));
}

/** A reader for each column, and the row in the file of each of their entries. Rows of text are noted in `cautions`. */
export function readCells(
  text: string,
  delimiter: string,
  layout: Layout,
  preview: readonly string[][],
  options: ReadTableOptions,
  cautions: string[],
): { readers: ColumnReader[]; rows: Float64Array } {
  const { firstRow, headerRow = 0, indent, dateAt } = layout;
  const { file } = options;
  const isRemark = (cells: readonly string[]): boolean => isComment(cells) || isComment([cells[indent]]);
  const filled = preview.slice(firstRow - 1).filter((cells) => !isRemark(cells) && !isBlank(cells));
  const typical = filled.find((cells) => !isNote(cells)) ?? filled[0];
  // A row with values where the data have theirs is no note, even under a label such as "A:".
  const form = typical.map(holdsValue);
  const hasForm = (cells: readonly string[]): boolean =>
    form.every((isValue, i) => isValue === holdsValue(cells[i] ?? ''));
  // Where the first column holds labels, one such as "#2" starts no comment.
  const isLabelled = (cells: readonly string[]): boolean =>
    !holdsValue(typical[indent]) && cells.length === typical.length && cells.filter(holdsValue).length > 1;
  // A file that was appended to repeats its header.
  const headerRows = headerRow ? preview.slice(headerRow - 1, firstRow - 1).filter((cells) => !isBlank(cells)) : [];
  const isHeader = (cells: readonly string[]): boolean =>
    headerRows.some((header) => cells[0] === header[0] && cells.every((cell, i) => cell === header[i]));
  const positionOf = (i: number): number => i + 1 + Number(i > dateAt);
  const readers = headingsOf(layout, typical, options).map((each, i) => new ColumnReader(each, positionOf(i), file));
  const [rows, notes] = [new NumberList(), new NumberList()];
  // Text above every column of values may change what the rows after it mean.
  let newHeader: number | undefined;
  forEachRow(text, delimiter, (cells, row) => {
    if (row < firstRow || isHeader(cells)) return;
    // Nearly every row starts with a digit, and then is no rule, remark or note.
    const isPlain = indent === 0 && cells[0] >= '0' && cells[0] < ':';
    if (!isPlain && (isBlank(cells) || (isRemark(cells) && !isLabelled(cells)))) return;
    if (!isPlain && isNote(cells) && !hasForm(cells)) {
      if (rows.length && form.every((isValue, i) => !isValue || cells[i])) newHeader ??= row;
      return notes.push(row);
    }
    if (newHeader) {
      const remedy = 'Save each table in a file of its own, or remove the row if it is a remark.';
      throw tableError(file, `row ${newHeader} seems to give the columns other names or units. ${remedy}`);
    }
    if (dateAt < cells.length) cells.splice(dateAt, 2, `${cells[dateAt]} ${cells[dateAt + 1] ?? ''}`.trim());
    const extra =
      cells.length <= readers.length ? -1 : cells.findIndex((cell, i) => i >= readers.length && cell !== '');
    if (extra >= 0 && !isComment([cells[extra]])) {
      const column = { name: 'unnamed', position: positionOf(extra) };
      const remedy =
        delimiter === ',' ? 'Name every column, and quote numbers that hold a comma.' : 'Name every column.';
      const reason = `is past the last column. ${remedy}`;
      const option = ' --columns does so without a change to the file.';
      throw cellError({ file, row, column }, `${quoted(cells[extra])} ${reason}${option}`, `this cell ${reason}`);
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
  const [note] = notes.values;
  if (notes.length >= rows.length) {
    throw tableError(
      file,
      `row ${note} holds text in place of data, as most rows do. Check that this is the right file.`,
    );
  }
  const which = notes.length > 1 ? `This row and ${notes.length - 1} more like it are` : 'The row is';
  if (note) cautions.push(`row ${note} holds text in place of data. ${which} skipped.`);
  return { readers, rows: rows.values };
}
