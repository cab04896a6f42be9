import { InputError, type Samples, type TableRequest } from '@fracsolve/core';
import { NumberList } from '../table/columns.js';
import { readTableInFull, type TableOptions } from '../table/read-table.js';
import { cellError, describePosition, placeIn, TableError, type Table, type TableColumn } from '../table/table.js';
import { chooseColumns } from './choose-columns.js';

/** The rows that hold a value, once each. Their times must rise. */
function collect(table: Table, time: TableColumn, value: TableColumn): Required<Samples> {
  const [times, values] = [new NumberList(), new NumberList()];
  const [gaps, copies] = [new NumberList(), new NumberList()];
  let last = -1;
  function refuse(index: number, reason: string): never {
    throw cellError(placeIn(table, time, index), reason);
  }
  for (let i = 0; i < table.rows.length; i++) {
    const [t, y] = [time.values[i], value.values[i]];
    if (Number.isNaN(y)) gaps.push(i);
    else if (Number.isNaN(t)) refuse(i, 'the time is missing. Fill it in, or remove the row.');
    else if (last < 0 || t > time.values[last]) {
      times.push(t);
      values.push(y);
      last = i;
    } else if (t < time.values[last]) {
      refuse(i, `the time is earlier than that of row ${table.rows[last]}. Sort the rows by time.`);
    } else if (y === value.values[last]) copies.push(i);
    else {
      const remedy = 'Remove one of the rows. For a step, keep the new value alone, and write between: hold.';
      refuse(i, `the time repeats that of row ${table.rows[last]}, with another value. ${remedy}`);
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
  ];
  return { times: times.values, values: values.values, warnings };
}

/**
 * The samples of a measured input, from the text or the bytes of its table: what the option `tables` of `readProblem`
 * returns. A row with no value is skipped, with a warning. As a problem may name any file, a message quotes no more than
 * the cell at fault, and nothing of a file that is no table.
 *
 * @throws InputError with the row and the column, where the table cannot be read or its times do not rise.
 */
export function readSamples(
  input: string | Uint8Array,
  request: TableRequest,
  options: Omit<TableOptions, 'file'> = {},
): Samples {
  if (typeof request?.file !== 'string' || typeof request.name !== 'string') {
    throw new InputError("readSamples needs the request for the table, as in { file: 'drive.csv', name: 'current' }.");
  }
  const { file } = request;
  try {
    const reading = readTableInFull(input, { ...options, file });
    const { table } = reading;
    const [time, value] = chooseColumns(reading, request);
    const { times, values, warnings } = collect(table, time, value);
    const cautions = [...reading.cautions];
    if (table.origin) cautions.push(`its timestamps are counted in ${options.timeUnit ?? 's'} from the first row.`);
    return { times, values, warnings: [...cautions.map((caution) => `${file}: ${caution}`), ...warnings] };
  } catch (error) {
    // The first error is not kept as the cause, where its wording would still be in reach of a log.
    throw error instanceof TableError ? new InputError(error.discreet) : error;
  }
}
