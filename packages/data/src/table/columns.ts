import type { InputError } from '@fracsolve/core';
import { bare, isTimeUnit, mentionsTime, type Heading } from './headings.js';
import { NumberList } from './number-list.js';
import { marksMissing, readNumber, type DecimalMark } from './numbers.js';
import { cellError, describePlace, quoted, type Sighting } from './table.js';
import { notationOf, TimestampColumn } from './timestamp-column.js';
import { readTimestamp } from './timestamps.js';

/** 20210131, or with the time of day, 202101311200 and 20210131120000. */
const COMPACT_DATE = /^(?:19|20)\d{6}(?:\d{4}|\d{6})?$/;
/** 202101 is as likely a count, so it is a month or a week only under a name of the calendar. So is the hour 2021013112. */
const COMPACT_PERIOD = /^(?:19|20)\d\d(?:[0-5]\d|\d{6})$/;
/** 210131 or 310121, under a heading that says it is a date. */
const SHORT_DATE = /^(\d\d)(\d\d)(\d\d)$/;
const CALENDAR_NAME = /date|datum|month|week|yyyy/i;

/** Collects the cells of one column. What a cell like 1,234 or 01/02/2024 means is settled once all are in. */
export class ColumnReader {
  name: string;
  unit?: string;
  /** How many cells are numbers or timestamps. */
  count = 0;
  /** The first cell that is neither. */
  text?: Sighting;
  missing?: Sighting;
  /** The cells of a column of timestamps. Its `list` then only marks the gaps. */
  stamps?: TimestampColumn;
  /** For each mark, the first cell in which it can only be the decimal mark. */
  readonly certain: Partial<Record<DecimalMark, Sighting>> = {};
  /** For each mark, the cells in which it might group thousands. */
  readonly doubtful: Partial<Record<DecimalMark, Sighting & { readonly indices: NumberList }>> = {};
  grouped = false;
  /** Whether there is a whole number of three digits, beside which 1.234 looks like a count. */
  hundreds = false;

  readonly list = new NumberList();
  private textCount = 0;
  private first?: Sighting;
  private cellUnit?: string;

  constructor(
    heading: Heading,
    readonly position: number,
    private readonly file?: string,
  ) {
    this.name = heading.name;
    this.unit = heading.unit;
  }

  add(cell: string, row: number): void {
    const value = cell === '' ? undefined : this.stamps ? this.timestamp(cell, row) : this.number(cell, row);
    this.list.push(value ?? NaN);
    if (value !== undefined) this.count++;
    else if (marksMissing(cell)) this.missing ??= this.sighting(cell, row);
    else if (cell !== '') {
      this.text ??= this.sighting(cell, row);
      this.textCount++;
    }
  }

  /**
   * The error for the first cell that does not belong in a column of numbers.
   *
   * @param inTable False for a file that may be no table at all, whose text the discreet wording keeps to itself.
   */
  fault(inTable: boolean): InputError | undefined {
    if (!this.text) return undefined;
    const { cell } = this.text;
    if (/^"|\n/.test(cell))
      return cellError(this.text, 'a quote opens here, and does not close in this cell. Close it.');
    const kind = this.stamps ? `a timestamp like ${quoted(this.stamps.first.cell)}` : 'a number';
    const like = !this.stamps && this.cellUnit ? ` in ${this.cellUnit}` : '';
    const isDate = this.count === 0 && mentionsTime(this) && /\d/.test(cell);
    const remedy = isDate
      ? 'Write times as numbers, or as in 2024-12-31 23:59:59.'
      : 'Correct it, or leave the cell empty.';
    const other = this.isMostlyNumbers || isDate ? '' : ' To leave the column out, name it _ in --columns.';
    const discreet = inTable
      ? `${quoted(cell)} is not ${this.stamps ? 'a timestamp' : 'a number'} like the rest of its column. ${remedy}`
      : 'there is text where numbers belong. Check that this is the right file, with rows as in "0.5,1.2".';
    return cellError(this.text, `${quoted(cell)} is not ${kind}${like}. ${remedy}${other}`, discreet);
  }

  /** Whether the numbers outweigh the text, as they do in a table with a few slips. */
  get isMostlyNumbers(): boolean {
    return this.count > this.textCount;
  }

  missingWarning(): string[] {
    const { missing } = this;
    return missing ? [`${describePlace(missing)}: ${quoted(missing.cell)} and its like count as empty cells.`] : [];
  }

  /** Reads the numbers as dates, if all are written like 20210131. `rows` holds the row of each. */
  readCompactDates(rows: ArrayLike<number>): void {
    if (this.stamps || this.text || this.count === 0 || isTimeUnit(bare(this).unit)) return;
    const { values } = this.list;
    const all = (test: (value: number) => boolean): boolean => values.every((each) => Number.isNaN(each) || test(each));
    const exists = (cell: string): boolean =>
      Object.values(readTimestamp(cell, notationOf(this))?.seconds ?? {}).some(Number.isFinite);
    const short = (value: number): string => String(value).padStart(6, '0').replace(SHORT_DATE, '$1/$2/$3');
    const heading = `${this.name} ${this.unit}`;
    const isCalendar = CALENDAR_NAME.test(heading);
    const isLong = all((value) => COMPACT_DATE.test(`${value}`) || (isCalendar && COMPACT_PERIOD.test(`${value}`)));
    const isSound = isLong && all((value) => exists(`${value}`));
    // A spreadsheet's number for a day has five digits.
    const isShort =
      !isSound &&
      /date|datum/i.test(heading) &&
      values.some((value) => value >= 1e5) &&
      all((value) => exists(short(value)));
    if (!isSound && !isShort && !(isLong && isCalendar)) return;
    values.forEach(
      (value, i) => Number.isNaN(value) || this.timestamp(isShort ? short(value) : `${value}`, rows[i], i),
    );
  }

  private sighting(cell: string, row: number): Sighting {
    return { file: this.file, row, column: this, cell };
  }

  private number(cell: string, row: number): number | undefined {
    const number = readNumber(cell);
    if (!number) return this.count === 0 ? this.timestamp(cell, row) : undefined;
    const { value, mark, doubtful, grouped, unit } = number;
    if (this.count === 0) [this.cellUnit, this.unit] = [unit, unit ?? this.unit];
    if (unit !== this.cellUnit) {
      // Where the first cell alone has letters after it, that is the one at fault.
      if (this.count === 1 && !unit) [this.text, this.cellUnit] = [this.text ?? this.first, undefined];
      return undefined;
    }
    if (!Number.isFinite(value)) return undefined;
    this.first ??= this.sighting(cell, row);
    if (!mark) this.hundreds ||= Math.abs(value) >= 100 && Math.abs(value) < 1000;
    else if (!doubtful) this.certain[mark] ??= this.sighting(cell, row);
    else
      (this.doubtful[mark] ??= { ...this.sighting(cell, row), indices: new NumberList() }).indices.push(
        this.list.length,
      );
    if (grouped) this.grouped = true;
    return value;
  }

  private timestamp(cell: string, row: number, index = this.list.length): number | undefined {
    const sighting = this.sighting(cell, row);
    if (!this.stamps) {
      const start = /\d/.test(cell) ? readTimestamp(cell, notationOf(this)) : undefined;
      if (start) this.stamps = new TimestampColumn(sighting, start, notationOf(this));
    }
    return this.stamps?.add(sighting, index) ? 0 : undefined;
  }
}
