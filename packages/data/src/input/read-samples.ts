import { InputError, type Samples, type TableRequest } from '@fracsolve/core';
import { NumberList } from '../table/number-list.js';
import type { ReadTableOptions, TableOptions } from '../table/options.js';
import { readTableInFull } from '../table/read-table.js';
import { cellError, describePosition, fallError, placeIn, tableError, TableError } from '../table/table.js';
import type { Table, TableColumn } from '../table/table.js';
import { directionOf, reversed, REVERSED } from '../table/time-column.js';
import { chooseSheet, type Sheets } from '../table/workbook.js';
import { chooseColumns } from './choose-columns.js';

/** The rows that hold a value, oldest first. A time stands twice where the signal jumps: with its first value and its last. */
function collect(table: Table, time: TableColumn, value: TableColumn): Required<Samples> {
  if (directionOf(time.values) < 0) {
    const turned = reversed(table);
    const twin = (column: TableColumn): TableColumn => turned.columns[table.columns.indexOf(column)];
    const samples = collect(turned, twin(time), twin(value));
    return { ...samples, warnings: [`${table.file}: ${REVERSED}`, ...samples.warnings] };
  }
  const [kept, gaps, copies, within] = Array.from({ length: 4 }, () => new NumberList());
  /** The last row that is kept, its time, and the time of the one kept before it. */
  let [last, latest, earlier] = [0, NaN, NaN];
  for (let i = 0; i < table.rows.length; i++) {
    const t = time.values[i];
    const y = value.values[i];
    if (Number.isNaN(y)) gaps.push(i);
    else if (Number.isNaN(t))
      throw cellError(placeIn(table, time, i), 'the time is missing. Fill it in, or remove the row.');
    else if (t < latest) throw fallError(table, time, i, last);
    else if (t === latest && y === value.values[last]) copies.push(i);
    else if (t === earlier) {
      within.push(last);
      kept.values[kept.length - 1] = last = i;
    } else {
      kept.push((last = i));
      earlier = latest;
      latest = t;
    }
  }
  function skipped({ values: indices }: NumberList, column: TableColumn, cause: string): string[] {
    if (indices.length === 0) return [];
    const which = indices.length > 1 ? `This row and ${indices.length - 1} more like it are` : 'The row is';
    return [`${describePosition(placeIn(table, column, indices[0]))}: ${cause}. ${which} skipped.`];
  }
  const warnings = [
    ...skipped(gaps, value, 'the value is missing'),
    ...skipped(copies, time, 'the time and the value repeat'),
    ...skipped(within, time, 'the rows before and after have this time too, and make a jump'),
  ];
  return { times: kept.values.map((i) => time.values[i]), values: kept.values.map((i) => value.values[i]), warnings };
}

/**
 * The samples of a measured input, from the text or the bytes of its table, or from the sheets of a workbook: what the
 * option `tables` of `readProblem` returns. A row with no value is skipped, with a warning. As a problem may name any
 * file, a message quotes no more than the cell at fault, and nothing of a file that is no table.
 *
 * @throws InputError with the row and the column, where the table cannot be read or its times fall.
 */
export function readSamples(
  input: string | Uint8Array | Sheets,
  request: TableRequest,
  options?: Omit<ReadTableOptions, 'file'>,
): Samples;
export function readSamples(
  input: string | Uint8Array,
  request: TableRequest,
  options?: Omit<TableOptions, 'file'>,
): Samples;
export function readSamples(
  input: string | Uint8Array | Sheets,
  request: TableRequest,
  given: Omit<ReadTableOptions, 'file'> = {},
): Samples {
  if (typeof request?.file !== 'string' || typeof request.name !== 'string') {
    throw new InputError("readSamples needs the request for the table, as in { file: 'drive.csv', name: 'current' }.");
  }
  const { file, sheet, time: column, decimal, dateOrder, timeUnit, encoding } = request;
  const own = Object.entries({ time: column, decimal, dateOrder, timeUnit, encoding });
  const options = { ...given, ...Object.fromEntries(own.filter(([, value]) => value !== undefined)), file };
  try {
    const chosen = Array.isArray(input) ? chooseSheet(input, { sheet, file }) : undefined;
    if (!chosen && sheet !== undefined)
      throw tableError(file, 'this is no workbook, so it has no sheets. Remove sheet.');
    const reading = readTableInFull(chosen?.text ?? (input as string | Uint8Array), options);
    const { time, value, rival } = chooseColumns(reading, request);
    const { times, values, warnings } = collect(reading.table, time, value);
    const cautions = [...(chosen?.cautions ?? []), ...reading.cautions];
    const doubt = rival === time ? 'which seems only to count the rows' : `and not from column ${rival?.position}`;
    if (rival) cautions.push(`the time is taken from column ${time.position}, ${doubt}.`);
    if (time.origin && !timeUnit)
      cautions.push(`its timestamps are counted in ${options.timeUnit ?? 's'} from the first row.`);
    return { times, values, warnings: [...cautions.map((caution) => `${file}: ${caution}`), ...warnings] };
  } catch (error) {
    // The first error is not kept as the cause, where its wording would still be in reach of a log.
    throw error instanceof TableError ? new InputError(error.discreet) : error;
  }
}
