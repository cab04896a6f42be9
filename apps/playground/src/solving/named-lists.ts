// The lists that the user types into a box of the page.
import { InputError, type Interval } from 'fracsolve';

const partsOf = (text: string): string[] =>
  text
    .replaceAll('−', '-')
    .split(',')
    .filter((part) => part.trim());

/** Reads ranges such as `x=-5:5, y=0:`. An end that is left out is infinite. `purpose` is for the message. */
export function readRanges(text = '', purpose: string): Record<string, Interval> {
  const ranges = partsOf(text).map((part) => {
    const [, name, low = '', high = ''] = /^([^=]+)=([^:]*):([^:]*)$/.exec(part) ?? [];
    const range = [low.trim() ? Number(low) : -Infinity, high.trim() ? Number(high) : Infinity];
    if (name && range[0] < range[1]) return [name.trim(), range];
    throw new InputError(`cannot ${purpose} "${part.trim()}". Write name=lower:upper, as in x=-5:5, y=0:`);
  });
  return Object.fromEntries(ranges);
}

/** Reads numbers such as `x=0.01, y=2`. */
export function readValues(text = ''): Record<string, number> {
  const values = partsOf(text).map((part) => {
    const [, name, value] = /^([^=]+)=\s*(\S+)\s*$/.exec(part) ?? [];
    if (name && Number.isFinite(Number(value))) return [name.trim(), Number(value)];
    throw new InputError(`cannot read "${part.trim()}". Write name=number, as in y=0.01.`);
  });
  return Object.fromEntries(values);
}
