import { listWords } from '@fracsolve/core/internal';
import { namesTime, quoted, tableError, type Table, type TableColumn } from './table.js';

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

/** The columns of these names, and that of the time where its name says so. Exact spellings come first. */
export function matchNames(columns: Columns, wanted: readonly string[]): (TableColumn | undefined)[] {
  const exact = wanted.map((name) => columns.take((column) => column.name === name));
  const time =
    columns.take(({ name }) => namesTime(name.split('/')[0])) ??
    columns.take((column) => column === columns.table.columns[0] && column.name === 'T');
  const rivals = (name: string): number =>
    wanted.filter((each, i) => !exact[i] && folded(each) === folded(name)).length;
  return [time, ...wanted.map((name, i) => exact[i] ?? (rivals(name) === 1 ? columns.takeLike(name) : undefined))];
}

/** The time and then the columns of these names. Where no name says which is the time, it is the first column. */
export function matchColumns(columns: Columns, wanted: readonly string[]): (TableColumn | undefined)[] {
  const [time, ...matched] = matchNames(columns, wanted);
  return [time ?? columns.takeFirst() ?? columns.takeLike('t'), ...matched];
}
