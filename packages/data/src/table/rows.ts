// Text as rows of cells.
import Papa from 'papaparse';
import { marksMissing, readNumber } from './numbers.js';
import { readTimestamp } from './timestamps.js';

/** The likelier reading comes first: a file with semicolons or tabs may well hold commas too. */
const DELIMITERS = ['\t', ';', ',', '|', ' '];
/** The header and the first data must be within this many rows. */
export const PREVIEW_ROWS = 2000;
const PREVIEW_CHARACTERS = 2 ** 20;
/** The last rows of the preview, which settle the delimiter. */
const ENOUGH_ROWS = 200;
/** The most lines of one row, where a cell in quotes holds line breaks. */
const MOST_LINES = 50;
/** A row with a single value hardly speaks for its delimiter, but may be all that there is. */
const LONE_VALUE = 0.01;
/** What is left of several numbers, or between them, when a row is split at the wrong character. */
const RUN_TOGETHER = /^(?:[,;|]|[\s.,;|+\-e]*\d[\d\s.,;|+\-e]*)$/i;

const LINE_FEED = 0x0a;
const RETURN = 0x0d;

export function holdsValue(cell: string): boolean {
  return /\d/.test(cell) && (readNumber(cell) ?? readTimestamp(cell)) !== undefined;
}

/** A row that holds nothing, or only a rule. */
export function isBlank(cells: readonly string[]): boolean {
  return cells.every((cell) => cell === '' || /^[-=_*:+─` ]{2,}$/.test(cell));
}

/** A spreadsheet's #N/A or #DIV/0! is a cell, and no comment. */
export function isComment([first]: readonly string[]): boolean {
  return /^(?:#(?!N\/A$|[A-Z/0]+[!?]$)|%|\/\/)/.test(first);
}

/** A row of words among the data, such as "pump on" or "[step]", or a setting under a caption, such as "Interval:,2". */
export function isNote(cells: readonly string[]): boolean {
  const first = cells.find(Boolean) ?? '';
  if (!/^[\p{L}[<*(]/u.test(first) || marksMissing(first)) return false;
  const firstValue = cells.findIndex((cell) => /^[+-]?[.,]?\d/.test(cell) || holdsValue(cell));
  return firstValue < 0 || cells.slice(0, firstValue).some((cell) => cell.endsWith(':'));
}

const isEnclosed = (cell: string): boolean => cell[0] === '"' && cell.indexOf('"', 1) === cell.length - 1;

/**
 * Reads text one row at a time. A row is a line, unless a cell in quotes holds line breaks. A quote that does not enclose
 * a cell is a character like any other, so that it never takes the rows after it into that cell.
 */
class RowReader {
  private position = 0;
  /** How far a closing quote has been looked for. No line is searched twice, which keeps the work in proportion. */
  private searched = 0;
  private readonly parser: Papa.Parser;

  constructor(
    private readonly text: string,
    private readonly delimiter: string,
  ) {
    this.parser = new Papa.Parser({ delimiter, newline: '\n' });
  }

  /** The trimmed cells of the next row. */
  next(): string[] | undefined {
    const line = this.nextLine();
    if (line === undefined) return undefined;
    const pieces = this.split(line);
    if (!line.includes('"')) return pieces;
    // Mostly no cell in quotes holds a delimiter or a quote, and then the pieces are the cells.
    const isPlain = pieces.every((piece) => !piece.includes('"') || isEnclosed(piece));
    const afterLine = this.position;
    const cells = isPlain ? undefined : this.readQuoted(line, pieces.length)?.map((cell) => cell.trim());
    if (!cells) this.position = afterLine;
    return (cells ?? pieces).map((cell) => (isEnclosed(cell) ? cell.slice(1, -1).trim() : cell));
  }

  /** Columns that are lined up with blanks get one space between them. */
  private nextLine(): string | undefined {
    const { text, position } = this;
    if (position >= text.length) return undefined;
    let end = position;
    while (end < text.length && text.charCodeAt(end) !== LINE_FEED && text.charCodeAt(end) !== RETURN) end++;
    const line = text.slice(position, end);
    this.position = Math.min(text.length, end + (text[end] === '\r' && text[end + 1] === '\n' ? 2 : 1));
    if (this.delimiter !== ' ') return line;
    // Fluent puts its header in brackets.
    return line
      .trim()
      .replace(/[ \t]+/g, ' ')
      .replace(/^\((".*")\)$/, '$1');
  }

  private split(line: string): string[] {
    // On short lines this takes half the time of the built-in split.
    const cells: string[] = [];
    for (let from = 0, to = 0; to >= 0; from = to + 1) {
      to = line.indexOf(this.delimiter, from);
      cells.push(line.slice(from, to < 0 ? line.length : to).trim());
    }
    return cells;
  }

  /** The cells of the row that starts with this line, if its quotes are well formed and enclose no row of data. */
  private readQuoted(line: string, width: number): string[] | undefined {
    const parse = (text: string): Papa.ParseResult<string[]> => this.parser.parse(text.trimEnd(), 0, false);
    const mayGoOn = this.position > this.searched && !isComment([line]);
    const lines = [line];
    let { data, errors } = parse(line);
    while (mayGoOn && errors[0]?.code === 'MissingQuotes' && lines.length < MOST_LINES) {
      this.searched = this.position;
      const more = this.nextLine();
      if (more === undefined || this.isRow(more, width)) return undefined;
      lines.push(more);
      // This line starts inside the quotes.
      ({ errors } = parse(`"${more}`));
    }
    if (errors.length === 0 && lines.length > 1) ({ data, errors } = parse(lines.join('\n')));
    return errors.length ? undefined : data[0];
  }

  /** Whether a line after an open quote is a row of its own: a comment, one of the same width, or one of numbers. */
  private isRow(line: string, width: number): boolean {
    const cells = this.split(line);
    const isAlike = cells.length === width && cells.some((cell) => holdsValue(cell.replaceAll('"', '')));
    return isAlike || isComment(cells) || this.split(line.split('"')[0]).filter(holdsValue).length > 1;
  }
}

/** Visits every row with its number. The cells never pile up. */
export function forEachRow(text: string, delimiter: string, visit: (cells: string[], row: number) => void): void {
  const reader = new RowReader(text, delimiter);
  for (let row = 1, cells = reader.next(); cells; row++, cells = reader.next()) visit(cells, row);
}

/** The first rows. Row n of the file is at n − 1. */
export function previewRows(text: string, delimiter: string): string[][] {
  const reader = new RowReader(text.slice(0, PREVIEW_CHARACTERS), delimiter);
  const rows: string[][] = [];
  for (let cells = reader.next(); cells && rows.length < PREVIEW_ROWS; cells = reader.next()) rows.push(cells);
  return rows;
}

/** The first lines, as they were written. */
export function previewLines(text: string): string[] {
  return text.slice(0, PREVIEW_CHARACTERS).split(/\r\n?|\n/, PREVIEW_ROWS);
}

/** The neighbouring rows with the highest sum of scores. A score of 0 ends a stretch, and `undefined` is passed over. */
export function bestStretch(scores: readonly (number | undefined)[]): { first: number; last: number; sum: number } {
  let best = { first: -1, last: -1, sum: 0 };
  let current = best;
  scores.forEach((score, index) => {
    if (score === undefined) return;
    current = { first: current.sum ? current.first : index, last: index, sum: score && current.sum + score };
    if (current.sum && current.sum >= best.sum) best = current;
  });
  return best;
}

/** How much a row looks like data that were split at the right character. */
function scoreOf(cells: readonly string[]): number {
  const others = cells.filter((cell) => !holdsValue(cell));
  const values = cells.length - others.length;
  if (values < 2) return cells.length > 1 ? values * LONE_VALUE : 0;
  return 1 / (1 + others.filter((cell) => RUN_TOGETHER.test(cell)).length);
}

/**
 * The delimiter that gives the longest stretch of rows with numbers. Counting columns alone would split decimal commas,
 * and counting all rows would let the settings above the data decide.
 */
export function findDelimiter(text: string): string {
  const sample = previewLines(text)
    .filter((line) => /\w/.test(line) && !isComment([line.trim()]))
    .slice(-ENOUGH_ROWS);
  const scores = DELIMITERS.map((each) => bestStretch(previewRows(sample.join('\n'), each).map(scoreOf)).sum);
  return DELIMITERS[scores.indexOf(Math.max(...scores))];
}
