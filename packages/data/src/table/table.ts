import { InputError } from '@fracsolve/core';

export interface TableColumn {
  /** Without its unit. */
  readonly name: string;
  readonly unit?: string;
  /** An empty cell is NaN. */
  readonly values: Float64Array;
  /** The place in the file, counted from 1. */
  readonly position: number;
  /** In a column of timestamps, the one that its times are counted from, as it was written. */
  readonly origin?: string;
}

/** Columns of numbers, all of one length. */
export interface Table {
  readonly columns: readonly TableColumn[];
  /** The row of the file that each entry comes from, counted from 1. */
  readonly rows: ArrayLike<number>;
  /** False when the file has no header, and the names were made up. */
  readonly named: boolean;
  readonly file?: string;
  /** The `origin` of the first column of timestamps. */
  readonly origin?: string;
  /** The name of the column that was said to hold the time. Without it, names and units tell. */
  readonly time?: string;
  readonly warnings: readonly string[];
}

/** A table, or its columns by name. Null and NaN stand for an empty cell. */
export type TableInput = Table | Readonly<Record<string, ArrayLike<number | null>>>;

export interface Place {
  readonly file?: string;
  readonly row: number;
  readonly column: { readonly name: string; readonly position: number };
}

/** A cell that a message may have to quote. */
export interface Sighting extends Place {
  readonly cell: string;
}

/** The most names that a message lists. */
export const MOST_NAMES = 12;

/** Text from a file, cut to a length that suits a message. */
export function quoted(text: string): string {
  return `"${text.length > 40 ? `${text.slice(0, 39)}…` : text}"`;
}

export function describePlace({ file, row, column }: Place): string {
  return `${file ? `${file}: ` : ''}row ${row}, column ${column.position} (${quoted(column.name).slice(1, -1)})`;
}

/** A place by its numbers alone, as the name of a column is text from the file. */
export function describePosition({ file, row, column }: Place): string {
  return `${file ? `${file}: ` : ''}row ${row}, column ${column.position}`;
}

/**
 * A fault in a table, in two wordings. `message` is for a file that the user named. `discreet` is for one that a problem
 * file named, which may be any file on the disk: it quotes no more than the cell at fault, and names no option.
 */
export class TableError extends InputError {
  constructor(
    reason: string,
    readonly discreet: string,
  ) {
    super(reason);
  }
}

/** Give `discreet` where the reason quotes more than the cell at fault, or names an option. */
export function cellError(place: Place, reason: string, discreet = reason): TableError {
  return new TableError(`${describePlace(place)}: ${reason}`, `${describePosition(place)}: ${discreet}`);
}

/** Give `discreet` where the reason quotes the file, or names an option. */
export function tableError(file: string | undefined, reason: string, discreet = reason): TableError {
  const prefix = file ? `${file}: ` : '';
  return new TableError(prefix + reason, prefix + discreet);
}

export function placeIn({ file, rows }: Table, column: TableColumn, index: number): Place {
  return { file, row: rows[index], column };
}

function isTable(data: TableInput): data is Table {
  return Array.isArray(data.columns) && typeof data.columns[0]?.name === 'string';
}

export function asTable(data: TableInput): Table {
  const usage = 'Give a table from readTable, or columns as in { t: [0, 1], y: [1, 0.5] }.';
  if (typeof data !== 'object' || data === null) throw new InputError(`these are not data. ${usage}`);
  if (isTable(data)) return data;
  const entries = Object.entries(data);
  if (entries.length < 2) throw new InputError(`the data need a column of times and one of values. ${usage}`);
  const count = entries[0][1]?.length;
  const columns = entries.map(([name, cells], index): TableColumn => {
    if (typeof cells !== 'object' || !Number.isInteger(cells?.length) || cells.length !== count) {
      throw new InputError(`${quoted(name)} must be a list with one entry for each time. ${usage}`);
    }
    const column = { name, position: index + 1, values: new Float64Array(count) };
    for (let i = 0; i < count; i++) {
      const cell = cells[i] ?? NaN;
      if (typeof cell !== 'number' || Math.abs(cell) === Infinity) {
        throw cellError({ row: i + 1, column }, `${quoted(String(cell))} is not a finite number. Use null for a gap.`);
      }
      column.values[i] = cell;
    }
    return column;
  });
  return { columns, rows: new Uint32Array(count).map((_, i) => i + 1), named: true, warnings: [] };
}

/** Refuses an empty cell in a column that says when or where a row was measured. */
export function checkFilled(table: Table, column: TableColumn, isNeeded = (_index: number): boolean => true): void {
  const index = column.values.findIndex((value, i) => Number.isNaN(value) && isNeeded(i));
  if (index >= 0) throw cellError(placeIn(table, column, index), 'the cell is empty. Fill it in, or remove the row.');
}

/** Whether a column was written as times of day with no date. */
export function isClock({ origin = '' }: TableColumn): boolean {
  return /^\d+:/.test(origin);
}

/** The refusal of a time that is earlier than that of the entry `before`. */
export function fallError(table: Table, time: TableColumn, index: number, before: number): TableError {
  const [from, to, row] = [time.values[before], time.values[index], table.rows[before]];
  const midnight = isClock(time) ? ' If the clock only started over, as at midnight, add the date instead.' : '';
  return cellError(
    placeIn(table, time, index),
    `the time falls, from ${from} in row ${row} to ${to}. Sort the rows by time, or name another column with --time.${midnight}`,
    `the time is earlier than that of row ${row}. Sort the rows by time.${midnight}`,
  );
}
