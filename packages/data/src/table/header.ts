// Where the data start, and which of the rows above them is the header.
import { BRACKETED, isFrequencyUnit, isTimeUnit, LONGEST_HEADING, mentionsTime, namesTime } from './headings.js';
import { readHeading, toldApart, type Heading } from './headings.js';
import { marksMissing, readNumber } from './numbers.js';
import { bestStretch, holdsValue, isBlank, isComment, isNote } from './rows.js';
import { readTimestamp } from './timestamps.js';

/** Where the data start, and what stands above them. Rows are counted from 1, and cells from 0. */
export interface Layout {
  readonly firstRow: number;
  readonly headerRow?: number;
  readonly headings?: readonly Heading[];
  /** The cells at the start of a row that are always empty, as where every row starts with a tab. */
  readonly indent: number;
  /** The cell of a date whose time of day is in the next, or Infinity. */
  readonly dateAt: number;
  /** The first row above the header that has the form of the data, or starts another table. */
  readonly strayRow?: number;
}

type Cells = readonly string[];

const LENGTH_UNIT = /^(?:[kcmµμun]?m|ft|in)$/;
/** The cells of a row that show whether it holds data. */
const TELLING_CELLS = 16;

const isValue = (cells: Cells): boolean[] => cells.slice(0, TELLING_CELLS).map(holdsValue);
const words = (cells: Cells): number => cells.filter((cell) => cell && !holdsValue(cell) && !marksMissing(cell)).length;
const hasTime = (cells: Cells): boolean => cells.some((cell) => mentionsTime(readHeading(cell)));

/**
 * The first row of data. The longest stretch of rows with values is the table, and a typical row of it shows the column
 * in which values begin. Settings such as "Range,0,10" have none there, or stand above the table's own header.
 */
function findData(rows: readonly Cells[]): { data: number; stray?: number } {
  const flags = rows.map((cells) => (isComment(cells) || isBlank(cells) ? undefined : isValue(cells)));
  const counts = flags.map((row) => row && Math.min(2, row.filter(Boolean).length));
  const { first, last } = bestStretch(counts.map((count) => count && count ** 2));
  const full = [...rows.keys()].filter((index) => index >= first && index <= last && counts[index] === 2);
  // With no such row there is text where numbers belong, and reading the first number's row will say so.
  if (full.length === 0) {
    const startsWithDigit = (index: number): boolean => /^\d/.test(rows[index][0]) && rows[index].length > 1;
    return { data: flags.findIndex((row, i) => (row?.[0] && rows[i].length > 1) || (counts[i] && startsWithDigit(i))) };
  }
  const typical = full[full.length >> 1];
  const lead = isValue(rows[typical]).indexOf(true);
  const isData = (index: number): boolean => counts[index] === 2 && Boolean(flags[index]?.[lead]);
  const earlier = [...rows.keys()].filter((index) => index < first && isData(index));
  const data = full.find(isData) as number;
  if (earlier.length === 0) return { data };
  // Text among the data also ends a stretch. It is a header only if it names the columns, and has not stood above before.
  const between = rows.slice(earlier[earlier.length - 1] + 1, first).filter((cells) => !isComment(cells));
  const header = between.find((cells) => words(cells) > 1 && (hasTime(cells) || cells.length === rows[typical].length));
  const isNew = header && !rows.slice(0, earlier[earlier.length - 1]).some((cells) => String(cells) === String(header));
  const alike = earlier.filter((index) => String(flags[index]) === String(flags[typical]));
  const endsTable = alike.length > 0 && !(header && hasTime(header));
  const stray = alike[0] ?? earlier.find((index) => String(flags[index]) === String(flags[index + 1]));
  return isNew && !endsTable ? { data, stray } : { data: earlier[0] };
}

/** The cells of a line above the data: without the sign of a comment, and with a unit joined to its name again. */
function headerCells(cells: Cells, spaced: boolean): string[] {
  const own = isComment(cells) ? [cells[0].replace(/^[#%/]+\s*/, ''), ...cells.slice(1)] : [...cells];
  if (!spaced) return own;
  const joined: string[] = [];
  for (const cell of own.filter(Boolean)) {
    const last = joined.at(-1) ?? '';
    const continues = last.length < LONGEST_HEADING && (/^[([{/]/.test(cell) || /[([{][^)\]}]*$| \/$/.test(last));
    if (continues && /^[^([{]/.test(last)) joined[joined.length - 1] += ` ${cell}`;
    else joined.push(cell);
  }
  return joined;
}

/** The names of a header that is lined up with runs of blanks, and so may have single spaces in its names. */
function alignedCells(cells: Cells, line = ''): string[] {
  const text = line.trim();
  // The line is that of these cells, unless a cell above holds a line break.
  const isSame = text.replace(/\s+/g, ' ') === cells.join(' ').replace(/\s+/g, ' ');
  return isSame ? text.replace(/^[#%/]+\s*/, '').split(/\s{2,}|\t/) : [];
}

function findDate(cells: Cells): number {
  const stamps = cells.slice(0, TELLING_CELLS).map((cell) => readTimestamp(cell));
  const isClock = (i: number): boolean => stamps[i]?.dated === false && !readNumber(cells[i]);
  const index = stamps.findIndex((stamp, i) => stamp?.timed === false && isClock(i + 1));
  return index < 0 ? Infinity : index;
}

/** A row above the data, without the indent. */
interface Line {
  readonly index: number;
  readonly comment: boolean;
  readonly cells: Cells;
  /** What it has above the indent. */
  readonly margin: Cells;
}

function isUnits({ cells }: Line, over: Line): boolean {
  const names = over.cells.map((cell) => readHeading(cell));
  return (
    isTimeUnit(cells[0]) ||
    /^(?:units?|-|ts)$/i.test(cells[0]) ||
    names.some((heading, i) => mentionsTime(heading) && isTimeUnit(cells[i]) && cells[i].length <= 'min'.length) ||
    // A spectrum has a unit of frequency in its row of units.
    (cells.some(isFrequencyUnit) && !hasTime(cells) && !over.cells.some(isFrequencyUnit)) ||
    // The table of a steady field starts with a place.
    (LENGTH_UNIT.test(cells[0]) && names[0].name.toLowerCase() === 'x') ||
    (cells[0] === '' && !cells.some((cell) => namesTime(cell) || holdsValue(cell))) ||
    cells.every((cell) => cell === '' || BRACKETED.test(cell))
  );
}

/** The nearest row of names that starts with a time, or else the nearest row of names. `widths` are those that fit. */
function findHeader(above: readonly Line[], widths: readonly number[], spaced: boolean): Line | undefined {
  const fits = ({ cells }: Line): boolean => widths.includes(cells.length);
  const startsWithTime = ({ cells }: Line): boolean => namesTime(readHeading(cells[0]).name.toLowerCase());
  const isNames = (line: Line): boolean =>
    spaced || line.comment
      ? words(line.cells) > 1 && !line.cells[0].endsWith(':') && (fits(line) || (!line.comment && startsWithTime(line)))
      : words(line.cells) > 1 || (words(line.cells) === 1 && line.cells[0] === '' && fits(line));
  // "days,cases" is a row of units under "time,y", but a header under "Source,Ministry".
  const isUnitsOf = (line: Line, over?: Line): boolean =>
    Boolean(
      over &&
      isNames(over) &&
      isUnits(line, over) &&
      (startsWithTime(over)
        ? fits(over) || !hasTime(line.cells)
        : fits(over) && (hasTime(over.cells) || !hasTime(line.cells))),
    );
  const all = above.filter((line, k) => isNames(line) && !isUnitsOf(line, above[k - 1]));
  // A setting such as "Range,10" does not stand between a header and its data.
  const setting = above.findLast(
    ({ cells, comment }) => !comment && words(cells.slice(0, 1)) > 0 && cells.some(holdsValue),
  );
  const below = all.filter(({ index, comment }) => !comment && index > (setting?.index ?? Infinity));
  const names = below.length ? below : all;
  const last = above.at(-1);
  // Names may be numbers too, as in "t,450,550", or in pandas' ",0,1".
  const numbered =
    last && !last.comment && fits(last) && !holdsValue(last.cells[0]) && last.cells.slice(1).every(Boolean);
  return (
    (numbered && startsWithTime(last) ? last : undefined) ??
    names.findLast(
      (line) => (startsWithTime(line) && line.cells.length >= widths[0] - 1) || (fits(line) && hasTime(line.cells)),
    ) ??
    names.findLast((line) => !line.comment) ??
    names.at(-1) ??
    (numbered ? last : undefined)
  );
}

/** Finds the data, and the header among the titles, settings and comments above them. A row of units may follow it. */
export function findLayout(rows: readonly Cells[], lines: readonly string[], spaced: boolean): Layout | undefined {
  const { data, stray } = findData(rows);
  if (data < 0) return undefined;
  const filled = rows.slice(data).filter((cells) => !isBlank(cells) && !isComment(cells) && !isNote(cells));
  const indent = Math.min(...[rows[data], ...filled].map((cells) => cells.findIndex(Boolean)));
  const dateAt = findDate(rows[data]);
  const width = rows[data].length - indent;
  const filledWidth = rows[data].findLastIndex(Boolean) + 1 - indent;
  const above = rows
    .slice(0, data)
    .map((all, index): Line => {
      // A row of names need not share the indent of the data.
      const isIndented = all.findIndex(Boolean) >= indent || all.findLastIndex(Boolean) >= width;
      const cells = isIndented ? all.slice(indent) : all;
      const margin = Array.from({ length: indent }, (_, i) => (isIndented ? all[i] : ''));
      const own = headerCells(cells, spaced);
      const aligned = (spaced && own.length !== width) || all.length === 1 ? alignedCells(all, lines[index]) : [];
      return { index, comment: isComment(cells), cells: aligned.length === filledWidth ? aligned : own, margin };
    })
    .filter(({ cells }) => !isBlank(cells));
  const header = findHeader(above, dateAt < Infinity ? [width, width - 1] : [width], spaced);
  if (!header) {
    const early = above.find(({ cells, comment }) => !comment && cells.length > 1 && holdsValue(cells[0]));
    return { firstRow: (early?.index ?? data) + 1, indent, dateAt };
  }
  const next = above[above.indexOf(header) + 1];
  const units = next && !next.cells.some(holdsValue) && isUnits(next, header) ? next : undefined;
  const own = header.cells.map((cell, i) => readHeading(cell, units?.cells[i]));
  const headings = [...header.margin.map((cell) => readHeading(cell)), ...toldApart(own, header.cells)];
  if (own.length >= width) headings.splice(dateAt + 1, 1);
  const strayRow = stray !== undefined && stray < header.index ? stray + 1 : undefined;
  return { firstRow: (units ?? header).index + 2, headerRow: header.index + 1, headings, indent, dateAt, strayRow };
}
