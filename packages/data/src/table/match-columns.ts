import { listWords } from '@fracsolve/core/internal';
import { namesTime } from './headings.js';
import { quoted, tableError, type Table, type TableColumn } from './table.js';
import { chooseTime } from './time-column.js';

export const folded = (name: string): string =>
  name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s_-]+/g, '_');

/** Whether a heading is this name in any letter case, with or without a unit after a slash or in full-width brackets. */
export function isLike(heading: string, name: string): boolean {
  return folded(heading.split(/\/| ?[（［]/)[0]) === folded(name);
}

/** The columns of a table, each of which can be claimed once. */
export class Columns {
  readonly free: Set<TableColumn>;
  /** The time, and another column that might have been taken for it. */
  passedOver?: readonly [chosen: TableColumn, rival: TableColumn];

  constructor(readonly table: Table) {
    this.free = new Set(table.columns);
  }

  take(matches: (column: TableColumn) => boolean): TableColumn | undefined {
    const column = [...this.free].find(matches);
    if (column) this.free.delete(column);
    return column;
  }

  takeFirst(): TableColumn | undefined {
    return this.take((column) => column === this.table.columns[0]);
  }

  takeTime(): TableColumn | undefined {
    const time = chooseTime(this.table, [...this.free], (...pair) => (this.passedOver = pair));
    return this.take((column) => column === time);
  }

  takeLike(name: string): TableColumn | undefined {
    const like = [...this.free].filter((column) => isLike(column.name, name));
    if (like.length < 2) return this.take((column) => column === like[0]);
    const reason = (label: (column: TableColumn) => string): string =>
      `the columns ${listWords(like.map(label), 'and')} could each be ${name}. Spell one as the problem does.`;
    throw tableError(
      this.table.file,
      reason((column) => quoted(column.name)),
      reason((column) => String(column.position)),
    );
  }
}

/**
 * The time, and then the columns of these names. Exact spellings come first, and what is named for an unknown is never
 * the time. `takeTime` stands in for the usual rule.
 */
export function matchColumns(
  columns: Columns,
  wanted: readonly string[],
  takeTime = (): TableColumn | undefined => columns.takeTime() ?? columns.takeLike('t'),
): (TableColumn | undefined)[] {
  const asked = columns.take(({ name }) => name === columns.table.time);
  const exact = wanted.map((name) => columns.take((column) => column.name === name));
  const rivals = (name: string): number =>
    wanted.filter((each, i) => !exact[i] && folded(each) === folded(name)).length;
  // An unknown T, or one called Time, must not take the column of the time for its own.
  const mayBeLike = (name: string): boolean => rivals(name) === 1 && !namesTime(name.toLowerCase());
  const like = wanted.map((name, i) => exact[i] ?? (mayBeLike(name) ? columns.takeLike(name) : undefined));
  const time = asked ?? takeTime();
  return [time, ...wanted.map((name, i) => like[i] ?? (rivals(name) === 1 ? columns.takeLike(name) : undefined))];
}
