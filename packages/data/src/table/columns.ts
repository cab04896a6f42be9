import type { InputError } from '@fracsolve/core';
import type { Heading } from './header.js';
import { marksMissing, readNumber, type DecimalMark } from './numbers.js';
import { cellError, describePlace, quoted, type Place } from './table.js';
import { readTimestamp, type DateOrder, type Timestamp } from './timestamps.js';

/** A cell that a message may have to quote. */
export interface Sighting extends Place {
  readonly cell: string;
}

/** A list of numbers that grows. */
export class NumberList {
  private store = new Float64Array(16);
  length = 0;

  push(value: number): void {
    if (this.length === this.store.length) {
      const larger = new Float64Array(2 * this.length);
      larger.set(this.store);
      this.store = larger;
    }
    this.store[this.length++] = value;
  }

  get values(): Float64Array {
    return this.store.subarray(0, this.length);
  }
}

/** Collects the cells of one column. What a cell like 1,234 or 01/02/2024 means is settled once all are in. */
export class ColumnReader {
  readonly name: string;
  unit?: string;
  /** How many cells are numbers or timestamps. */
  count = 0;
  /** The first cell that is neither. */
  text?: Sighting;
  missing?: Sighting;
  /** The first timestamp, in a column of them. */
  origin?: Sighting & { readonly stamp: Timestamp };
  /** For each mark, the first cell in which it can only be the decimal mark. */
  readonly certain: Partial<Record<DecimalMark, Sighting>> = {};
  /** For each mark, the cells in which it might group thousands. */
  readonly doubtful: Partial<Record<DecimalMark, Sighting & { readonly indices: NumberList }>> = {};
  grouped = false;
  /** Whether there is a whole number of three digits, beside which 1.234 looks like a count. */
  hundreds = false;

  readonly list = new NumberList();
  /** The times since the first, were the month to come before the day. */
  private readonly monthFirst = new NumberList();
  private readonly impossible: Partial<Record<DateOrder, Sighting>> = {};
  private textCount = 0;
  private differing?: Sighting;
  private first?: Sighting;
  private cellUnit?: string;

  constructor(
    heading: Heading,
    readonly position: number,
    private readonly takesTimestamps: boolean,
    private readonly file?: string,
  ) {
    this.name = heading.name;
    this.unit = heading.unit;
  }

  add(cell: string, row: number): void {
    const value = cell === '' ? undefined : this.origin ? this.timestamp(cell, row) : this.number(cell, row);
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
    if (cell.includes('\n')) return cellError(this.text, 'a quote opens here and runs past the row. Close it.');
    const kind = this.origin ? `a timestamp like ${quoted(this.origin.cell)}` : 'a number';
    const like = !this.origin && this.cellUnit ? ` in ${this.cellUnit}` : '';
    const remedy = 'Correct it, or leave the cell empty.';
    const discreet = inTable
      ? `${quoted(cell)} is not ${this.origin ? 'a timestamp' : 'a number'} like the rest of its column. ${remedy}`
      : 'there is text where numbers belong. Check that this is the right file, with rows as in "0.5,1.2".';
    return cellError(this.text, `${quoted(cell)} is not ${kind}${like}. ${remedy}`, discreet);
  }

  /** Whether the numbers outweigh the text, as they do in a table with a few slips. */
  get isMostlyNumbers(): boolean {
    return this.count > this.textCount;
  }

  missingWarning(): string[] {
    const { missing } = this;
    return missing ? [`${describePlace(missing)}: ${quoted(missing.cell)} and its like count as empty cells.`] : [];
  }

  /** The seconds since the first timestamp. */
  elapsed(given?: DateOrder): Float64Array {
    const { impossible, differing } = this;
    const order = given ?? (impossible.dmy && !impossible.mdy ? 'mdy' : 'dmy');
    const wrong = impossible[order];
    if (wrong) throw cellError(wrong, `there is no date ${quoted(wrong.cell)}. Correct it, or write it as 2024-12-31.`);
    if (!given && differing && !impossible.dmy && !impossible.mdy) {
      const reason = `${quoted(differing.cell)} is ambiguous: the day or the month may come first.`;
      const remedy = 'Say which, with --date-order dmy or --date-order mdy.';
      throw cellError(differing, `${reason} ${remedy}`, `${reason} Write the dates as in 2024-12-31.`);
    }
    if (order === 'dmy') return this.list.values;
    while (this.monthFirst.length < this.list.length) this.monthFirst.push(NaN);
    return this.monthFirst.values;
  }

  private sighting(cell: string, row: number): Sighting {
    return { file: this.file, row, column: this, cell };
  }

  private number(cell: string, row: number): number | undefined {
    const number = readNumber(cell);
    if (!number) return this.takesTimestamps && this.count === 0 ? this.timestamp(cell, row) : undefined;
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

  private timestamp(cell: string, row: number): number | undefined {
    const stamp = readTimestamp(cell);
    if (!stamp) return undefined;
    const start = (this.origin ??= { ...this.sighting(cell, row), stamp }).stamp;
    if (stamp.dated !== start.dated || stamp.zoned !== start.zoned) return undefined;
    const since = (order: DateOrder): number => {
      if (Number.isNaN(stamp.seconds[order])) this.impossible[order] ??= this.sighting(cell, row);
      const whole = stamp.seconds[order] - start.seconds[order];
      return Math.round(1e9 * (whole + (stamp.fraction - start.fraction))) / 1e9;
    };
    const [dayFirst, monthFirst] = [since('dmy'), since('mdy')];
    if (dayFirst !== monthFirst) this.differing ??= this.sighting(cell, row);
    while (this.monthFirst.length < this.list.length) this.monthFirst.push(NaN);
    this.monthFirst.push(monthFirst);
    return dayFirst;
  }
}
