import { isWorkbook } from '@fracsolve/core/internal';
import { Option, type Command } from 'commander';
import { LIMITS, type Table, type ReadTableOptions, type WorkbookOptions } from 'fracsolve';
import { readInput } from './files.js';
import { collectList } from './options.js';

export type TableFlags = Omit<ReadTableOptions & WorkbookOptions, 'file'>;

/** The options for tables, out of all the flags of a command. */
export function tableFlags({ columns, time, sheet, decimal, dateOrder, timeUnit, encoding }: TableFlags): TableFlags {
  return { columns, time, sheet, decimal, dateOrder, timeUnit, encoding };
}

/** The argument and the options of every command that reads a table. */
export function addTableOptions(command: Command): Command {
  return command
    .argument('<data>', 'a table in CSV or the like, an .xlsx workbook, or - for standard input')
    .option('--time <column>', 'the name or number of the column of times, where it is in doubt')
    .option('--sheet <sheet>', 'the name or number of the sheet in a workbook (default: the first with a table)')
    .option('--columns <names>', 'name the columns in order, as in t,_,y, where _ leaves one out', collectList)
    .addOption(new Option('--decimal <mark>', 'the decimal mark, where it is in doubt').choices(['point', 'comma']))
    .addOption(
      new Option('--date-order <order>', 'the order in dates, where it is in doubt').choices(['dmy', 'mdy', 'ymd']),
    )
    .option('--encoding <name>', 'the code page, such as windows-1251 (default: guessed)')
    .addOption(
      new Option('--time-unit <unit>', 'count timestamps in this, not in s').choices(['ms', 's', 'min', 'h', 'd']),
    );
}

export async function loadTable(path: string, flags: TableFlags): Promise<Table> {
  const { readTable, readWorkbook } = await import('../lazy/data.js');
  const bytes = readInput(path, LIMITS.tableBytes);
  const { sheet, ...options } = { ...tableFlags(flags), file: path === '-' ? 'stdin' : path };
  return isWorkbook(bytes) || sheet !== undefined
    ? readWorkbook(bytes, { ...options, sheet })
    : readTable(bytes, options);
}

/** What the reader made of a table. */
export function describeTable({ columns, rows, origin }: Table): string {
  const names = columns.slice(0, 8).map(({ name, unit }) => (unit ? `${name} (${unit})` : name));
  const more = columns.length > names.length ? ', …' : '';
  return `${rows.length} rows of ${names.join(', ')}${more}${origin ? `, with the time counted from ${origin}` : ''}`;
}
