import { marksMissing } from './numbers.js';
import { holdsValue, isBlank, isComment } from './rows.js';
import { namesTime } from './table.js';
import { readTimestamp } from './timestamps.js';

export interface Heading {
  readonly name: string;
  readonly unit?: string;
}

/** Where the data start, and what stands above them. Rows are counted from 1. */
export interface Layout {
  readonly firstRow: number;
  readonly headerRow?: number;
  readonly headings?: readonly Heading[];
  /** True when the first two cells of a row are a date and its time of day. */
  readonly splitTimestamp: boolean;
}

type Rows = readonly (readonly string[])[];

const BRACKETED = /^[([{](.*)[)\]}]$/;
const TIME_UNIT = /^(?:[mµμunp]?s|secs?|seconds?|mins?|minutes?|h|hrs?|hours?|d|days?|weeks?|yr|years?|units?|-)$/i;
const LENGTH_UNIT = /^(?:[kcmµμun]?m|ft|in)$/;
const NAME_AND_UNIT = /^(.*?\S)(?: ?[([{]([^()[\]{}]*)[)\]}]|(?: \/ |, | in )(\S+))$/;
const LONGEST_HEADING = 200;

/** Splits "y (mV)", "y [mV]", "y / mV", "y, mV" and "y in mV". */
export function readHeading(cell: string, unitCell?: string): Heading {
  const text = cell.normalize('NFC').replace(/\s+/g, ' ');
  const [, name = text, bracketed, trailing] = (text.length <= LONGEST_HEADING && NAME_AND_UNIT.exec(text)) || [];
  return { name, unit: bracketed ?? trailing ?? (unitCell?.replace(BRACKETED, '$1') || undefined) };
}

/** The first row with values, in the column that has them in most rows. Settings such as "Range,0,10" have none there. */
function findData(rows: Rows): number {
  const values = rows.map((cells) => (isComment(cells) ? [] : cells.slice(0, 16).map(holdsValue)));
  const hasTwo = (flags: boolean[]): boolean => flags.indexOf(true) !== flags.lastIndexOf(true);
  const full = values.filter(hasTwo);
  // With no such row there is text where numbers belong, and reading the first number's row will say so.
  if (full.length === 0) return values.findIndex((flags, index) => flags[0] && rows[index].length > 1);
  const lead = full[full.length >> 1].indexOf(true);
  return values.findIndex((flags) => flags[lead] && hasTwo(flags));
}

/** The cells of a line above the data: without the sign of a comment, and with a unit joined to its name again. */
function headerCells(cells: readonly string[], spaced: boolean): string[] {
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

/**
 * Finds the header among the titles, settings and comments above the data: the nearest row of names that starts with a
 * time, or else the nearest row of names. A row of units may follow it.
 */
export function findLayout(rows: Rows, spaced: boolean): Layout | undefined {
  const data = findData(rows);
  if (data < 0) return undefined;
  const [date, clock] = rows[data].slice(0, 2).map(readTimestamp);
  const splitTimestamp = Boolean(date && !date.timed && clock && !clock.dated);
  const width = rows[data].length;
  const above = rows
    .slice(0, data)
    .map((cells, index) => ({ index, comment: isComment(cells), cells: headerCells(cells, spaced) }))
    .filter(({ cells }) => !isBlank(cells));
  type Line = (typeof above)[number];

  const words = ({ cells }: Line): number =>
    cells.filter((cell) => cell && !holdsValue(cell) && !marksMissing(cell)).length;
  const fits = ({ cells }: Line): boolean => cells.length === width || (splitTimestamp && cells.length === width - 1);
  const startsWithTime = ({ cells }: Line): boolean => namesTime(readHeading(cells[0]).name.toLowerCase());
  // The table of a steady field starts with a place.
  const isUnits = ({ cells }: Line, over: Line): boolean =>
    TIME_UNIT.test(cells[0]) ||
    (LENGTH_UNIT.test(cells[0]) && readHeading(over.cells[0]).name.toLowerCase() === 'x') ||
    (cells[0] === '' && !cells.some((cell) => namesTime(cell) || holdsValue(cell))) ||
    cells.every((cell) => cell === '' || BRACKETED.test(cell));
  const isNames = (line: Line): boolean =>
    spaced || line.comment
      ? words(line) > 1 && (fits(line) || (!line.comment && startsWithTime(line)))
      : words(line) > 1 || (words(line) === 1 && line.cells[0] === '' && fits(line));

  const follows = (line: Line): Line | undefined => above[above.indexOf(line) + 1];
  // "days,cases" is a row of units under "time,y", but a header under "Source,Ministry".
  const isUnitsOf = (line: Line, over?: Line): boolean =>
    Boolean(
      over &&
      isNames(over) &&
      isUnits(line, over) &&
      (startsWithTime(over) || (fits(over) && !/^\w{3}/.test(line.cells[0]))),
    );
  const names = above.filter((line, k) => isNames(line) && !isUnitsOf(line, above[k - 1]));
  const last = above.at(-1);
  // Names may be numbers too, as in "t,450,550".
  const numbered = last && !last.comment && fits(last) && !holdsValue(last.cells[0]) && last.cells.every(Boolean);
  const header =
    (numbered && startsWithTime(last) ? last : undefined) ??
    names.findLast((line) => startsWithTime(line) && line.cells.length >= width - 1) ??
    names.findLast((line) => !line.comment) ??
    names.at(-1) ??
    (numbered ? last : undefined);
  if (!header) {
    const early = above.find(({ cells, comment }) => !comment && cells.length > 1 && holdsValue(cells[0]));
    return { firstRow: (early?.index ?? data) + 1, splitTimestamp };
  }
  const next = follows(header);
  const units = next && !next.cells.some(holdsValue) && isUnits(next, header) ? next : undefined;
  const headings = header.cells.map((cell, i) => readHeading(cell, units?.cells[i]));
  if (splitTimestamp && headings.length >= width) headings.splice(1, 1);
  return { firstRow: (units ?? header).index + 2, headerRow: header.index + 1, headings, splitTimestamp };
}
