// An .xlsx workbook. A sheet becomes CSV, so that it is read by the same rules as any other table.
import { InputError } from '@fracsolve/core';
import { checkTableSize, isWorkbook, listWords } from '@fracsolve/core/internal';
import Papa from 'papaparse';
import type { ReadTableOptions } from './options.js';
import { readTable } from './read-table.js';
import { holdsValue } from './rows.js';
import { MOST_NAMES, quoted, tableError, type Table } from './table.js';

export interface WorkbookOptions extends Omit<ReadTableOptions, 'encoding'> {
  /** The name of the sheet, or its number from 1. The default is the first that holds a table. */
  readonly sheet?: string | number;
}

/** The sheets of a workbook, in their order, each as CSV. */
export type Sheets = readonly { readonly name: string; readonly text: string; readonly holdsTable: boolean }[];

/** A spreadsheet holds a time of day alone as one on a day before 1905. */
const FIRST_DATE = Date.UTC(1905, 0);
/** The rows with two numbers that make a sheet a table, and not a page of settings. */
const FEWEST_ROWS = 2;

function textOfCell(cell: unknown): string {
  if (!(cell instanceof Date)) return String(cell ?? '');
  // A time is stored as a fraction of a day, and read-excel-file rounds it down: 10:00:01 may arrive as 10:00:00.999.
  const time = cell.getTime() + Number(cell.getUTCMilliseconds() % 100 === 99);
  const [date, clock] = new Date(time).toISOString().split(/T|(?:\.000)?Z/);
  if (time >= FIRST_DATE) return clock === '00:00:00' ? date : `${date} ${clock}`;
  const days = Math.floor((time - Date.UTC(1899, 11, 30)) / 86_400_000);
  return `${24 * days + Number(clock.slice(0, 2))}${clock.slice(2)}`;
}

/** Whether neighbouring rows hold several values each. */
function holdsTable(rows: readonly string[][]): boolean {
  let run = 0;
  return rows.some((cells) => (run = cells.filter(holdsValue).length > 1 ? run + 1 : 0) >= FEWEST_ROWS);
}

/** Opens a workbook. The libraries that this takes are loaded only now. */
export async function readSheets(bytes: Uint8Array, file?: string): Promise<Sheets> {
  if (!ArrayBuffer.isView(bytes) || !isWorkbook(bytes)) {
    throw tableError(file, 'this is not an .xlsx workbook. A table in text has no sheets.');
  }
  const [{ unzipSync, zipSync }, { default: readXlsx }] = await Promise.all([
    import('fflate'),
    import('read-excel-file/universal'),
  ]);
  try {
    // The archive lists the size of each part, so one that would unpack past the limit is refused with none unpacked.
    let size = 0;
    unzipSync(bytes, { filter: ({ originalSize }) => (checkTableSize((size += originalSize)), false) });
    // The reader would unpack a large part in a worker, and wait for ever where a page's security policy forbids that.
    const unpacked = zipSync(unzipSync(bytes), { level: 0 });
    return (await readXlsx(unpacked)).map(({ sheet, data }) => {
      const rows = data.map((cells) => cells.map(textOfCell));
      return { name: sheet, text: Papa.unparse(rows, { newline: '\n' }), holdsTable: holdsTable(rows) };
    });
  } catch (error) {
    if (error instanceof InputError) throw tableError(file, error.reason);
    throw tableError(file, 'this archive is not an .xlsx workbook, or it is damaged. Save it again as .xlsx or CSV.');
  }
}

/** The text of the sheet that was asked for, or else of the first with a table, and a caution if others have one too. */
export function chooseSheet(
  sheets: Sheets,
  { sheet, file }: Pick<WorkbookOptions, 'sheet' | 'file'>,
): { text: string; cautions: string[] } {
  if (sheet === undefined) {
    const [first = sheets[0], second] = sheets.filter((each) => each.holdsTable);
    const [read, unread] = [first, second].map((each) => sheets.indexOf(each) + 1);
    const caution = `sheet ${read} is read, but sheet ${unread} holds a table too. Name the sheet that is meant.`;
    return { text: first?.text ?? '', cautions: second ? [caution] : [] };
  }
  const found =
    sheets.find(({ name }) => name.toLowerCase() === String(sheet).toLowerCase()) ?? sheets[Number(sheet) - 1];
  if (found) return { text: found.text, cautions: [] };
  const fault = `there is no sheet ${quoted(String(sheet))}.`;
  const names = listWords(sheets.slice(0, MOST_NAMES).map(({ name }) => quoted(name)));
  throw tableError(file, `${fault} Choose ${names}.`, `${fault} Give a name, or a number from 1 to ${sheets.length}.`);
}

/**
 * Reads one sheet of an .xlsx workbook, by the rules of {@link readTable}. A formula gives its stored value. It also takes
 * what {@link readSheets} gave, so that a workbook is unpacked once.
 *
 * @throws InputError as `readTable` does, and for a file that is no workbook or lacks the sheet.
 */
export async function readWorkbook(
  workbook: Uint8Array | Sheets,
  { sheet, ...options }: WorkbookOptions = {},
): Promise<Table> {
  const { file } = options;
  const sheets = Array.isArray(workbook) ? workbook : await readSheets(workbook as Uint8Array, file);
  const { text, cautions } = chooseSheet(sheets, { sheet, file });
  const table = readTable(text, options);
  return { ...table, warnings: [...cautions, ...table.warnings] };
}
