import { InputError, type TableRequest } from '@fracsolve/core';
import { readHeading } from '../table/headings.js';
import { Columns, isLike, matchColumns } from '../table/match-columns.js';
import type { TableReading } from '../table/read-table.js';
import { quoted, type TableColumn } from '../table/table.js';
import { isRowCounter } from '../table/time-column.js';

/** Why no column is the input's. The names in the header are text from the file, so this points at their row. */
function noColumn({ table, headerRow }: TableReading, wanted: string, { column }: TableRequest): string {
  if (!table.named) {
    const example = `column: ${table.columns[1].name}`;
    return `there is no header, so the columns beside the time are y1, y2 and so on. Choose one, as in ${example}.`;
  }
  const where = headerRow ? ` in row ${headerRow}` : '';
  const remedy = column === undefined ? 'Add column:, with one of the names' : 'Use one of the names';
  return `no column is named ${quoted(wanted)}. ${remedy}${where}.`;
}

/** The columns of an input's times and values, matched as those of a fit are. No message quotes the file. */
export function chooseColumns(
  reading: TableReading,
  request: TableRequest,
): { time: TableColumn; value: TableColumn; rival?: TableColumn } {
  const { table, leftOut } = reading;
  function refuse(reason: string, key: 'file' | 'column'): never {
    throw new InputError(`${request.file}: ${reason}`, { path: [key] });
  }
  const asked = request.column ?? request.name;
  // A name may be copied from the header with its unit.
  const wanted = table.columns.some(({ name }) => name === asked) ? asked : readHeading(asked).name;
  // With no header, the names that the reader made up serve.
  const columns = new Columns(table);
  const [time, named] = matchColumns(columns, [wanted]);

  // Another column must not stand in for one that is there, but could not be read.
  const lost = leftOut.find(({ name }) => (named ? name === wanted : name === wanted || isLike(name, wanted)));
  if (lost) refuse(`column ${lost.position}, that of ${quoted(wanted)}, holds no numbers. Fill them in.`, 'column');

  if (!time) refuse('no column holds the time. Name it t, or give its number as time: beside the file.', 'file');
  const anyWillDo = request.column === undefined || !table.named;
  const others = [...columns.free].filter((each) => !each.origin && !isRowCounter(each));
  const only = anyWillDo ? [others, [...columns.free]].find(({ length }) => length === 1)?.[0] : undefined;
  const value = named ?? only ?? refuse(noColumn(reading, asked, request), 'column');
  const rival = columns.passedOver?.[1];
  return { time, value, rival: rival === value ? undefined : rival };
}
