import { fieldAt, seriesData, type ResultData } from './data.js';

export type CsvCell = string | number | undefined;

/** Numbers keep every digit. Text that a spreadsheet would run as a formula gets an apostrophe in front. */
function cellText(cell: CsvCell): string {
  if (typeof cell !== 'string') return cell === undefined ? '' : String(cell);
  const text = /^\s*[=+\-@]|^[\t\r]/.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]|^[\s#]|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** A number for a CSV cell, which is empty where there is none. */
export function finiteCell(value: number): number | undefined {
  return Number.isFinite(value) ? value : undefined;
}

/** One line of a CSV file, with its line feed. */
export function csvLine(cells: readonly CsvCell[]): string {
  return `${cells.map(cellText).join(',')}\n`;
}

/** The lines of a result as CSV, for a result that is too large for one string. See {@link resultToCsv}. */
export function* csvLines(result: ResultData, timeLabel = 't'): Generator<string, void> {
  const { t, x, y, values } = result;
  const names = Object.keys(values);
  const series = seriesData(result);
  yield csvLine([timeLabel, ...(x ? ['x'] : []), ...(y ? ['y'] : []), ...names, ...Object.keys(series.values)]);
  const along = (points: ArrayLike<number> | undefined): string[] =>
    points ? Array.from(points, (at) => `,${at}`) : [''];
  const [across, up] = [along(x), along(y)];
  for (let k = 0, own = 0; k < t.length; k++, own++) {
    const columns = names.map((name) => (x ? fieldAt(result, name, k) : [values[name][k]]));
    const time = String(t[k]);
    while (series.t[own] < t[k]) own++;
    const seriesCells = Object.values(series.values)
      .map((course) => `,${course[own]}`)
      .join('');
    for (let point = 0; point < across.length * up.length; point++) {
      let line = time + across[Math.floor(point / up.length)] + up[point % up.length];
      for (const column of columns) line += `,${column[point]}`;
      yield `${line}${seriesCells}\n`;
    }
  }
}

/** A result as CSV: a row for each time or, for a field, for each time and place. A series repeats at each place. */
export function resultToCsv(result: ResultData, timeLabel = 't'): string {
  return [...csvLines(result, timeLabel)].join('');
}
