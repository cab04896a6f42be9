// What the heading of a column says: its name, its unit, and whether it is a time.

export interface Heading {
  readonly name: string;
  readonly unit?: string;
}

export const BRACKETED = /^[([{](.*)[)\]}]$/;
export const LONGEST_HEADING = 200;
const NAME_AND_UNIT = /^(.*?\S)(?: ?[([{]([^()[\]{}]*)[)\]}]|(?: \/ |, | in )(\S+))$/;
const TIME_UNIT =
  /^(?:[mµμunp]?s|(?:m|milli)?sec(?:ond)?s?|min(?:ute)?s?|h|hrs?|hours?|d|days?|weeks?|months?|yr|years?|[hms]+:[ms:.0]+)$/;
/** Words for the time in the languages that instruments are sold in. */
const TIME_WORD =
  /^(?:t|times?|timestamp|date|datetime|elapsed|runtime|.*zeit|dauer|datum|temps|tiempo|fecha|tempo|tijd|tid|czas|время|дата|.*[时時][间間]|日期|日付|시간)$/;
/** Units of time that are names by themselves, as in "day" or "year_week". */
const PERIOD = /^(?:sec(?:ond)?s?|minutes?|hours?|days?|weeks?|months?|years?)$/;
const COUNTER_WORD =
  /^(?:index|idx|points?|pts?|no|nr|number|n|i|id|row|line|record|sample|scan|sequence|step|unnamed|序号)$/;
const CALENDAR_PART = /^(?:years?|yr|yy|yyyy|months?|mo|mm|days?|dd|doy|hours?|hr|hh|minutes?|min|sec(?:ond)?s?|ms)$/i;

/** Splits "y (mV)", "y [mV]", "y / mV", "y, mV" and "y in mV". */
export function readHeading(cell: string, unitCell?: string): Heading {
  const text = cell.normalize('NFC').replace(/\s+/g, ' ');
  const [, name = text, bracketed, trailing] = (text.length <= LONGEST_HEADING && NAME_AND_UNIT.exec(text)) || [];
  return { name, unit: bracketed ?? trailing ?? (unitCell?.replace(BRACKETED, '$1') || undefined) };
}

/** Headings that differ only in their brackets, as C(A) and C(B) do, keep those in their names. */
export function toldApart(headings: readonly Heading[], cells: readonly string[]): Heading[] {
  const unitOf = new Map(headings.map(({ name, unit }) => [name, unit]));
  const shared = new Set(headings.filter(({ name, unit }) => unit !== unitOf.get(name)).map(({ name }) => name));
  return headings.map((heading, i) => {
    const { name, unit } = heading;
    if (!unit || !shared.has(name)) return heading;
    const whole = cells[i].normalize('NFC').replace(/\s+/g, ' ');
    return { name: whole === name ? `${name} (${unit})` : whole };
  });
}

/** A heading without the unit that may still be in its name, as in "time/s". */
export function bare({ name, unit }: Heading): Heading {
  if (unit) return { name, unit };
  const [, quantity, after] = /^(.+?) ?[/（［]([^）］]+)[）］]?$/.exec(name) ?? [];
  return quantity ? { name: quantity, unit: after } : readHeading(name);
}

/** "Test_Time" and "dateRep" have two words each. */
function wordsOf(name: string): string[] {
  return (
    name
      .replace(/(?<=\p{Ll})(?=\p{Lu})/gu, ' ')
      .toLowerCase()
      .match(/\p{L}+/gu) ?? []
  );
}

/** A capital S is the siemens, and a capital H the henry. */
export function isTimeUnit(text = ''): boolean {
  return TIME_UNIT.test(text.length > 2 ? text.toLowerCase() : text);
}

export function isFrequencyUnit(text: string): boolean {
  return /^(?:[µμumkg]?(?:hz|hertz)|rad(?:ians?)?(?:\/| per |[ _·*]?)s(?:ec)?(?:\^?-1)?)$/i.test(text);
}

/** Whether the whole name says that a column holds the time. A capital T alone is as often a temperature. */
export function namesTime(name: string): boolean {
  const quantity = bare({ name }).name;
  return quantity === 't' || /^(?:times?|time ?stamp|date(?:[ _-]?time)?)$/i.test(quantity);
}

/** Whether a word of the name is one for the time, as in "Test time", "Zeit" or "day". "cases per day" is a rate. */
export function mentionsTime({ name, unit }: Heading): boolean {
  const quantity = bare({ name, unit }).name;
  const words = wordsOf(quantity);
  if (words[0] === 't' && !/^t[_ ]/.test(quantity)) return quantity === 't';
  const isRate = words.includes('per') || words.at(-1) === 't';
  return !isRate && (words.some((word) => TIME_WORD.test(word)) || PERIOD.test(words[0]));
}

/** Whether a heading marks a time by a word or by its unit. A slash alone does not, as "counts/s" is a rate. */
export function marksTime(heading: Heading): boolean {
  return mentionsTime(heading) || isTimeUnit(heading.name.includes('/') ? heading.unit : bare(heading).unit);
}

/** Whether a name is that of one part of a date or a clock time, as "month" and "hh" are. */
export function namesCalendarPart({ name }: Heading): boolean {
  return CALENDAR_PART.test(name);
}

/** Whether a name is one that programs give the column in which they number the rows, as "Data_Point" or "No." is. */
export function namesCounter({ name, unit }: Heading): boolean {
  return !isTimeUnit(unit) && (/^[#№]$/.test(name) || COUNTER_WORD.test(wordsOf(name).at(-1) ?? ''));
}
