import { schema } from '@fracsolve/core';
import { DATE_ORDERS } from './timestamps.js';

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
  /** The column of the time: its name, or its number from 1. By default, names and units tell. */
  readonly time?: string | number;
  /** The code page of bytes that are not Unicode, such as `windows-1251`. By default it is guessed. */
  readonly encoding?: string;
}

/** The options of a table, whose dates may also start with the year. */
export interface ReadTableOptions extends Omit<TableOptions, 'dateOrder'> {
  /** The order of day, month and year, for dates that do not show it. */
  readonly dateOrder?: 'dmy' | 'mdy' | 'ymd';
}

/** The seconds in each unit of time. */
export const SECONDS = { ms: 1e-3, s: 1, min: 60, h: 3600, d: 86_400 } as const;

export function checkOptions(options: ReadTableOptions): void {
  const { choice, integer, list, object, optional, string, union } = schema;
  object({
    file: optional(string()),
    decimal: optional(choice(['point', 'comma'])),
    dateOrder: optional(choice(DATE_ORDERS)),
    timeUnit: optional(choice(Object.keys(SECONDS))),
    columns: optional(list(string(), { min: 2 })),
    time: optional(union(string(), integer({ min: 1 }))),
    encoding: optional(string()),
  }).parse(options);
}
