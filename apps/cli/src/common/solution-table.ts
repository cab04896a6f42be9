import { spreadIndices } from '@fracsolve/plot';
import { evenPoints, type Grid, type Solution } from 'fracsolve';
import { isSteady } from '@fracsolve/core/internal';
import { columnTexts, formatTable } from './table.js';

interface TableOptions {
  readonly names?: readonly string[];
  /** Sets the number of digits. */
  readonly rtol: number;
  readonly width: number;
}

const MOST_ROWS = 41;
const MOST_PLANES = 3;
/** Where the file names no points, a table has tenths of the span down its side, and quarters across. */
const [EVEN_ROWS, EVEN_COLUMNS] = [11, 5];

/** A value below this share of the largest in its column is rounding, as 1 − mean(c) is at the start. */
const ROUNDING = 1e-12;

/** A field is accurate against its largest value, so such noise would only push its column into exponents. */
function withoutRounding(values: readonly number[]): number[] {
  const least = ROUNDING * Math.max(...values.filter(Number.isFinite).map(Math.abs));
  return values.map((value) => (Math.abs(value) < least ? 0 : value));
}

const placeText = (value: number): string => String(Number(value.toPrecision(10)));

/** The times that the file names, or else a few even ones, up to where the solution ends. */
function tableTimes({ problem, time, dense, stepTimes }: Solution): readonly number[] {
  const named = problem.output?.times;
  if (named) return time[1] < problem.time[1] ? [...named.filter((t) => t < time[1]), time[1]] : named;
  if (isSteady(time)) return [time[1]];
  return dense
    ? evenPoints(time, EVEN_ROWS)
    : spreadIndices(stepTimes.length, EVEN_ROWS).map((index) => stepTimes[index]);
}

/** A few rows and columns of a solution, at its output points where the problem names them. */
export function solutionTable(solution: Solution, { names, rtol, width }: TableOptions): string {
  const { nodes, problem, seriesNames = [] } = solution;
  const steady = isSteady(problem.time);
  const digits = Math.max(4, Math.min(nodes ? 7 : 14, 1 - Math.floor(Math.log10(rtol))));
  const mostColumns = Math.max(2, Math.floor((width - 8) / (digits + 7)));
  let shortened = false;
  function few<T>(all: readonly T[], count: number): T[] {
    shortened ||= all.length > count;
    return spreadIndices(all.length, count).map((index) => all[index]);
  }
  function block(
    corner: string,
    rows: readonly number[],
    header: string[],
    value: (row: number, column: number) => number,
  ): string {
    const columns = header.map((_, column) => {
      const values = rows.map((_, row) => value(row, column));
      return columnTexts(nodes ? withoutRounding(values) : values, digits);
    });
    const cells = rows.map((at, row) => [placeText(at), ...columns.map((column) => column[row])]);
    return formatTable([corner, ...header], cells);
  }
  const places = (
    named: readonly number[] | undefined,
    own: ArrayLike<number>,
    most: number,
    even = EVEN_COLUMNS,
  ): number[] => (named ? few(named, most) : evenPoints([own[0], own[own.length - 1]], even));

  /** A column for each name, in as many blocks as the width calls for. */
  function sideBySide(
    corner: string,
    rows: readonly number[],
    all: readonly string[],
    value: (at: number, name: string) => number,
  ): string[] {
    return Array.from({ length: Math.ceil(all.length / mostColumns) }, (_, k) => {
      const header = all.slice(k * mostColumns, (k + 1) * mostColumns);
      return block(corner, rows, header, (row, column) => value(rows[row], header[column]));
    });
  }
  const overTime = (all: readonly string[]): string[] =>
    all.length
      ? sideBySide('t', few(tableTimes(solution), MOST_ROWS), all, (t, name) => solution.value({ t }, name))
      : [];

  function fieldBlocks(grid: Grid, fields: readonly string[]): string[] {
    const { output } = problem;
    if (steady && !grid.y) {
      const rows = places(output?.x, grid.x, MOST_ROWS, EVEN_ROWS);
      return sideBySide('x', rows, fields, (x, name) => solution.value({ t: problem.time[0], x }, name));
    }
    const times =
      grid.y && !output?.times ? [solution.time[1]] : few(tableTimes(solution), grid.y ? MOST_PLANES : MOST_ROWS);
    const x = places(output?.x, grid.x, mostColumns);
    const y = grid.y && places(output?.y, grid.y, EVEN_ROWS);
    const header = x.map((at) => `x = ${placeText(at)}`);
    return fields.flatMap((name) => {
      const states = times.map((t) => solution.field(t, { x, y }, name));
      if (!y) return `${name}(x, t)\n${block('t', times, header, (k, i) => states[k][i])}`;
      const plane = (k: number): string => block('y', y, header, (j, i) => states[k][i * y.length + j]);
      return times.map((t, k) => `${name}(x, y)${steady ? '' : ` at t = ${placeText(t)}`}\n${plane(k)}`);
    });
  }

  function numberLine(name: string): string {
    return `${name} = ${columnTexts([solution.value({ t: problem.time[0] }, name)], digits)[0]}\n`;
  }

  const shown = names ?? [...solution.names, ...seriesNames];
  const series = shown.filter((name) => seriesNames.includes(name));
  const unknowns = shown.filter((name) => !series.includes(name));
  const blocks = [
    ...(nodes ? fieldBlocks(nodes, unknowns) : overTime(few(unknowns, 2 * mostColumns))),
    ...(steady ? [series.map(numberLine).join('')] : overTime(series)),
  ];
  return (
    blocks.filter(Boolean).join('\n') + (shortened ? 'This is a selection. --out and --format give every value.\n' : '')
  );
}
