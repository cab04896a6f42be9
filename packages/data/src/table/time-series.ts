// A table as one value of each column for each time, which is what a derivative needs.
import { checkFilled, describePlace, fallError, placeIn, type Table, type TableColumn } from './table.js';
import { chooseTime, describeChoice, directionOf, isRowCounter, reversed } from './time-column.js';

export interface TimeSeries {
  /** Its times rise. */
  readonly table: Table;
  readonly time: TableColumn;
  /** The others, but for a row counter and timestamps. */
  readonly columns: readonly TableColumn[];
}

/** The table with the mean of each stretch of rows that share a time. `starts` holds the first entry of each. */
function averaged(table: Table, starts: Uint32Array, time: TableColumn): Table {
  function meansOf(values: Float64Array): Float64Array {
    return Float64Array.from(starts, (start, k) => {
      const filled = values.subarray(start, starts[k + 1]).filter((value) => !Number.isNaN(value));
      // Summing differences keeps the mean of equal values exactly that value.
      return filled[0] + filled.reduce((sum, value) => sum + (value - filled[0]), 0) / filled.length;
    });
  }
  const repeat = time.values.findIndex((t, i) => t === time.values[i - 1]);
  const count = time.values.length - starts.length;
  const more = count > 1 ? `, and so do ${count - 1} more` : '';
  const warning = `${describePlace(placeIn(table, time, repeat))}: the time ${time.values[repeat]} repeats${more}.`;
  return {
    ...table,
    columns: table.columns.map((column) => ({ ...column, values: meansOf(column.values) })),
    rows: starts.map((start) => table.rows[start]),
    warnings: [...table.warnings, `${warning} Rows with one time are averaged.`],
  };
}

/** Finds the time, puts the oldest row first, and averages rows that share a time. It refuses a time that falls. */
export function timeSeries(given: Table): TimeSeries {
  const warnings = [...given.warnings];
  const chosen = chooseTime(given, given.columns, (...pair) => warnings.push(describeChoice(...pair))) as TableColumn;
  const index = given.columns.indexOf(chosen);
  const isValue = given.columns.map((each, i) => i !== index && !each.origin && !(i < index && isRowCounter(each)));
  checkFilled(given, chosen);
  let table: Table = { ...given, warnings };
  if (directionOf(chosen.values) < 0) table = reversed(table);
  const { values } = table.columns[index];
  const fall = values.findIndex((t, i) => t < values[i - 1]);
  if (fall >= 0) throw fallError(table, table.columns[index], fall, fall - 1);
  if (values.some((t, i) => t === values[i - 1])) {
    const starts = Uint32Array.from(values.keys()).filter((i) => values[i] !== values[i - 1]);
    table = averaged(table, starts, table.columns[index]);
  }
  const columns = table.columns.filter((_, i) => (isValue.includes(true) ? isValue[i] : i !== index));
  return { table, time: table.columns[index], columns };
}
