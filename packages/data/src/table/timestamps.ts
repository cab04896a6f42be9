export const DATE_ORDERS = ['dmy', 'mdy', 'ymd'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

/** What a heading says of the cells under it. */
export interface Notation {
  /** What 12:30 stands for. By default it is hours and minutes, and 12:30.5 is minutes and seconds. */
  readonly clock?: 'hh:mm' | 'mm:ss';
  /** True where 2021-05 is a week, and not a month. */
  readonly weeks?: boolean;
}

/** A date, a time of day, or both. */
export interface Timestamp {
  /** Whole seconds since 1970 or since midnight, in each order of day, month and year. NaN where there is no such date. */
  readonly seconds: Readonly<Record<DateOrder, number>>;
  /** Apart from the whole seconds, so that it keeps its digits. */
  readonly fraction: number;
  readonly dated: boolean;
  readonly timed: boolean;
  readonly zoned: boolean;
}

const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
const CLOCK =
  /(?:^|T|,? +|_)(\d{1,4}):([0-5]\d)(?::([0-5]\d))?([.,]\d+)? ?([ap]m)? ?(Z|UTC|GMT)?(?:([+-])(\d\d):?(\d\d)?)?$/i;
const YEAR_FIRST = /^(\d{4})([-/.])(\d\d?)\2(\d\d?)$/;
const YEAR_LAST = /^(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)$/;
const YEAR_AND_PART = /^(?<year>(?:19|20)\d\d)(?:[-/]|-?(?<kind>[MW]))(?<part>\d\d?)$/i;
const MONTH_AND_YEAR = /^(?<part>\d\d?)[-/](?<year>(?:19|20)\d\d)$/;
const COMPACT = /^((?:19|20)\d\d)(\d\d)(\d\d)?(?:[T_ -]?(\d\d)(\d\d)?(\d\d)?(Z?))?$/;
const DAY_THEN_NAME = /^(?<day>\d\d?)\.?[ -](?<month>[a-z]{3,9})\.?[ -](?<year>\d{4}|\d\d)$/i;
const NAME_THEN_DAY = /^(?<month>[a-z]{3,9})\.?[ -](?:(?<day>\d\d?),? )?(?<year>\d{4})$/i;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? /i;
const CJK_DATE = /^(\d{4})年(\d\d?)月(\d\d?)日/;
/** Keysight's loggers put a colon before the milliseconds. */
const COLON_AND_MILLISECONDS = /(?<=:\d\d:\d\d):(?=\d{3}$)/;
/** What stands before the clock in a duration, as in "2 days 03:00:00" and "2d 03:00:00". */
const DAYS = /^(\d+) ?d(?:ays?)?$/;
const LONGEST = 60;
const DAY = 86_400;

function midnight(year: number, month: number, day: number): number {
  const date = new Date(Date.UTC(year < 69 ? 2000 + year : year, month - 1, day));
  return date.getUTCMonth() === month - 1 && date.getUTCDate() === day ? date.getTime() / 1000 : NaN;
}

/** The Monday of a week of ISO 8601, whose first week is that of 4 January. */
function monday(year: number, week: number): number {
  const fourth = midnight(year, 1, 4);
  const sinceMonday = (new Date(1000 * fourth).getUTCDay() + 6) % 7;
  return week >= 1 && week <= 53 ? fourth + DAY * (7 * (week - 1) - sinceMonday) : NaN;
}

/** 20210131 as 2021-01-31, and likewise with a time after it. Other text stays as it is. */
function withSeparators(text: string): string {
  const [, year, month, day, hours, minutes = '00', seconds = '00', zone] = COMPACT.exec(text) ?? [];
  if (!year) return text;
  return `${year}-${month}${day ? `-${day}` : ''}${hours ? ` ${hours}:${minutes}:${seconds}${zone}` : ''}`;
}

function readDate(text: string, { weeks }: Notation): Timestamp['seconds'] | undefined {
  const always = (seconds: number): Timestamp['seconds'] => ({ dmy: seconds, mdy: seconds, ymd: seconds });
  if (text === '') return always(0);
  const iso = YEAR_FIRST.exec(text) ?? YEAR_FIRST.exec(withSeparators(text));
  if (iso) return always(midnight(Number(iso[1]), Number(iso[3]), Number(iso[4])));
  const local = YEAR_LAST.exec(text);
  if (local) {
    const [first, , second, third] = local.slice(1).map(Number);
    return {
      dmy: midnight(third, second, first),
      // No country that writes dates with points puts the month first.
      mdy: local[2] === '.' ? NaN : midnight(third, first, second),
      ymd: local[1].length === 2 ? midnight(first, second, third) : NaN,
    };
  }
  const period = (YEAR_AND_PART.exec(text) ?? MONTH_AND_YEAR.exec(text))?.groups;
  if (period) {
    const [year, part] = [Number(period.year), Number(period.part)];
    return always((period.kind ? /w/i.test(period.kind) : weeks) ? monday(year, part) : midnight(year, part, 1));
  }
  const { day = 1, month, year } = (DAY_THEN_NAME.exec(text) ?? NAME_THEN_DAY.exec(text))?.groups ?? {};
  const index = month ? MONTHS.indexOf(month.slice(0, 3).toLowerCase()) : -1;
  return index < 0 ? undefined : always(midnight(Number(year), index + 1, Number(day)));
}

/** The rarer spellings as common ones. */
function respelt(cell: string): string {
  const text = cell.replace(/\s/g, ' ').replace(WEEKDAY, '');
  return withSeparators(text.replace(CJK_DATE, '$1-$2-$3').replace(COLON_AND_MILLISECONDS, '.'));
}

/** Reads ISO 8601, the dates of spreadsheets, and clock times. Without a zone it assumes none, so no machine's matters. */
export function readTimestamp(cell: string, notation: Notation = {}): Timestamp | undefined {
  if (cell === '' || cell.length > LONGEST) return undefined;
  return readCommon(cell, notation) ?? readCommon(respelt(cell), notation);
}

function readCommon(text: string, notation: Notation): Timestamp | undefined {
  if (text === '') return undefined;
  const clock = CLOCK.exec(text);
  const before = clock ? text.slice(0, clock.index) : text;
  const days = clock ? DAYS.exec(before)?.[1] : undefined;
  const dateText = days ? '' : before;
  const date = readDate(dateText, notation);
  if (!date) return undefined;
  const dated = dateText !== '';
  if (!clock) return { seconds: date, fraction: 0, dated, timed: false, zoned: false };

  const [, first, second, third, decimals, half, zone, sign, zoneHours, zoneMinutes] = clock;
  const isStopwatch = !third && !dated && (notation.clock ? notation.clock === 'mm:ss' : Boolean(decimals));
  const parts = isStopwatch ? [0, first, second] : [first, second, third ?? 0];
  const [hours, minutes, seconds] = parts.map(Number);
  if (hours > (half ? 12 : dated ? 24 : Infinity)) return undefined;
  const hour = half ? (hours % 12) + (half.toLowerCase() === 'pm' ? 12 : 0) : hours;
  const offset = sign ? Number(`${sign}60`) * (60 * Number(zoneHours) + Number(zoneMinutes ?? 0)) : 0;
  const time = DAY * Number(days ?? 0) + 3600 * hour + 60 * minutes + seconds - offset;
  return {
    seconds: { dmy: date.dmy + time, mdy: date.mdy + time, ymd: date.ymd + time },
    fraction: decimals ? Number(`.${decimals.slice(1)}`) * (third || isStopwatch ? 1 : 60) : 0,
    dated,
    timed: true,
    zoned: Boolean(zone ?? sign),
  };
}
