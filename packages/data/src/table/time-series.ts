// A table as one value of each column for each time, which is what a derivative needs.
import { checkFilled, describePlace, fallError, placeIn, quoted, type Table, type TableColumn } from './table.js';
import { chooseTime, describeChoice, directionOf, isRowCounter, reversed } from './time-column.js';

export interface TimeSeries {
  /** Its times rise. */
  readonly table: Table;
  readonly time: TableColumn;
  /** The others, but for a row counter, timestamps and a single number. */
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

/** A count of cases may have the name of a counter too, as I and N do, but does not go up by one in every row. */
function numbersRows(column: TableColumn): boolean {
  return isRowCounter(column) && column.values.every((value, i, all) => i === 0 || Math.abs(value - all[i - 1]) === 1);
}

function isLone({ values }: TableColumn): boolean {
  const first = values.findIndex(Number.isFinite);
  return first >= 0 && first === values.findLastIndex(Number.isFinite);
}

/** Finds the time, puts the oldest row first, and averages rows that share a time. It refuses a time that falls. */
export function timeSeries(given: Table): TimeSeries {
  const warnings = [...given.warnings];
  const chosen = chooseTime(given, given.columns, (...pair) => warnings.push(describeChoice(...pair))) as TableColumn;
  const index = given.columns.indexOf(chosen);
  const isValue = given.columns.map((each, i) => i !== index && !each.origin && !(i < index && numbersRows(each)));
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
  const hasValues = isValue.includes(true);
  const others = table.columns.filter((_, i) => (hasValues ? isValue[i] : i !== index));
  // A dose or a setting beside the data must not stop the work on the rest.
  const lone = others.every(isLone) ? [] : others.filter(isLone);
  const notes = lone.map(({ name }) => `the column ${quoted(name)} holds a single number, and is left out.`);
  const columns = others.filter((each) => !lone.includes(each));
  return { table: { ...table, warnings: [...table.warnings, ...notes] }, time: table.columns[index], columns };
}
