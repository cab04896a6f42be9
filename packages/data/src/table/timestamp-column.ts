// A column of timestamps as the seconds since its start. What 01/02/03 means is settled once all its cells are in.
import { listWords } from '@fracsolve/core/internal';
import type { Heading } from './headings.js';
import { NumberList } from './number-list.js';
import { cellError, quoted, type Sighting } from './table.js';
import { directionOf } from './time-column.js';
import { DATE_ORDERS, readTimestamp, type DateOrder, type Notation, type Timestamp } from './timestamps.js';

/** Times are rounded to nanoseconds, so that tenths of a second come out as they were written. */
const TICKS = 1e9;
const LEADER = { dmy: 'day', mdy: 'month', ymd: 'year' } as const;

/** The column as it reads in one order of day, month and year. */
interface Reading {
  readonly order: DateOrder;
  readonly seconds: NumberList;
  /** The first cell that is no date in this order. */
  impossible?: Sighting;
}

/** What a heading such as "Time (mm:ss)" or "Date (dd/mm/yy)" says of its cells. */
export function notationOf({ name, unit = '' }: Heading): Notation & { readonly order?: DateOrder } {
  const text = `${name} ${unit}`.toLowerCase();
  const clock = /\b(?:h+|hr|hours?):m/.test(text) ? 'hh:mm' : /\b(?:m+|min\w*):s/.test(text) ? 'mm:ss' : undefined;
  const letters = /\b([dmy])\1*[-/.]([dmy])\2*[-/.]([dmy])/.exec(text)?.slice(1).join('');
  return { clock, weeks: text.includes('week'), order: DATE_ORDERS.find((order) => order === letters) };
}

export class TimestampColumn {
  private readonly readings: Reading[] = DATE_ORDERS.map((order) => ({ order, seconds: new NumberList() }));
  private last: Sighting;
  /** The first cell whose time depends on the order. */
  private differing?: Sighting;

  constructor(
    readonly first: Sighting,
    private readonly start: Timestamp,
    private readonly notation: ReturnType<typeof notationOf>,
  ) {
    this.last = first;
  }

  /** Takes the cell of entry `index`, if it is a timestamp of the same kind as the first. */
  add(sighting: Sighting, index: number): boolean {
    const { start, readings } = this;
    const stamp = readTimestamp(sighting.cell, this.notation);
    if (!stamp || stamp.dated !== start.dated || stamp.zoned !== start.zoned) return false;
    let earlier = NaN;
    for (const reading of readings) {
      const whole = stamp.seconds[reading.order] - start.seconds[reading.order];
      if (Number.isNaN(whole)) reading.impossible ??= sighting;
      if (reading.impossible) continue;
      const since = Math.round(TICKS * (whole + (stamp.fraction - start.fraction))) / TICKS;
      if (Math.abs(since - earlier) > 0) this.differing ??= sighting;
      this.pad(reading, index).push(since);
      earlier = since;
    }
    this.last = sighting;
    return true;
  }

  /** The seconds of `length` entries since the first, or since the last where the newest stands first. */
  elapsed(length: number, given = this.notation.order): { seconds: Float64Array; origin: string } {
    const { values } = this.pad(this.choose(given), length);
    if (directionOf(values) >= 0) return { seconds: values, origin: this.first.cell };
    const oldest = values.findLast(Number.isFinite) as number;
    return { seconds: values.map((each) => Math.round(TICKS * (each - oldest)) / TICKS), origin: this.last.cell };
  }

  private pad({ seconds }: Reading, length: number): NumberList {
    while (seconds.length < length) seconds.push(NaN);
    return seconds;
  }

  private choose(given?: DateOrder): Reading {
    const possible = this.readings.filter(({ impossible }) => !impossible);
    const wanted = this.readings.find(({ order }) => order === given);
    // Dates with points never put the month first, so that option has no bearing on them.
    const asked = given === 'mdy' && this.isDotted ? undefined : wanted;
    const wrong = asked ? asked.impossible : possible.length ? undefined : this.latestFault();
    if (wrong) throw cellError(wrong, `there is no date ${quoted(wrong.cell)}. Correct it, or write it as 2024-12-31.`);
    if (asked) return asked;
    const [likeliest, ...others] = this.plausible(possible);
    const rivals = others.filter(
      ({ seconds }) => !seconds.values.every((t, i) => Object.is(t, likeliest.seconds.values[i])),
    );
    if (rivals.length === 0) return likeliest;
    const orders = [likeliest, ...rivals].map(({ order }) => order);
    const place = this.differing as Sighting;
    const leaders = listWords(orders.map((order) => `the ${LEADER[order]}`));
    const reason = `${quoted(place.cell)} is ambiguous: ${leaders} may come first.`;
    const remedy = `Say which, with ${listWords(orders.map((order) => `--date-order ${order}`))}.`;
    throw cellError(place, `${reason} ${remedy}`, `${reason} Write the dates as in 2024-12-31, or give dateOrder.`);
  }

  private get isDotted(): boolean {
    return /^\d+\./.test(this.first.cell);
  }

  /** The fault of the order that reads the most cells. */
  private latestFault(): Sighting {
    return this.readings.map(({ impossible }) => impossible as Sighting).reduce((a, b) => (b.row > a.row ? b : a));
  }

  /**
   * With a year of two digits, most dates can be read from either end. A reading that jumps to and fro in time is then
   * dropped for one that does not. Dates with points nearly always start with the day, unless that makes years of days.
   */
  private plausible(possible: readonly Reading[]): readonly Reading[] {
    const yearFirst = possible.find(({ order }) => order === 'ymd');
    if (!yearFirst) return possible;
    const ordered = possible.filter(({ seconds }) => directionOf(seconds.values) !== 0);
    const left = ordered.length ? ordered : possible;
    const span = ({ seconds }: Reading): number => Math.abs(seconds.values[seconds.length - 1]);
    return this.isDotted && span(left[0]) <= span(yearFirst) ? [left[0]] : left;
  }
}
