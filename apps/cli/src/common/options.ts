import { InvalidArgumentError } from 'commander';
import type { Interval } from 'fracsolve';

type ByName<T> = Readonly<Record<string, T>>;

/** For an option that may be given several times. */
export function collect(value: string, previous: readonly string[] = []): string[] {
  return [...previous, value];
}

/** For an option that is a list, as in `a,b`, and may be given several times. */
export function collectList(value: string, previous: readonly string[] = []): string[] {
  return [...previous, ...value.split(',').map((entry) => entry.trim())];
}

export function parseNumber(text: string): number {
  const value = text.trim() === '' ? NaN : Number(text.replace('−', '-'));
  if (!Number.isFinite(value)) throw new InvalidArgumentError('Give a number, such as 4 or 0.5.');
  return value;
}

/** For an option that is a list of numbers, as in `0.2,0.5`, and may be given several times. */
export function collectNumbers(text: string, previous: readonly number[] = []): number[] {
  return [...previous, ...text.split(',').map(parseNumber)];
}

/** For an option such as `a=1,b=2`, which may be given several times. */
export function collectNamed<T>(
  example: string,
  parse: (text: string) => T,
): (text: string, previous?: ByName<T>) => ByName<T> {
  return (text, previous = {}) =>
    collectList(text).reduce((all, entry) => {
      const [name, value, ...rest] = entry.split('=').map((part) => part.trim());
      if (!name || value === undefined || rest.length) throw new InvalidArgumentError(`Write it as in ${example}.`);
      if (Object.hasOwn(all, name)) throw new InvalidArgumentError(`Name ${name} once.`);
      return { ...all, [name]: parse(value) };
    }, previous);
}

export function parseBounds(text: string): Interval {
  const ends = text.split(':');
  if (ends.length !== 2) throw new InvalidArgumentError('Write lower:upper, as in k=0:10. Either may be left out.');
  return [ends[0] ? parseNumber(ends[0]) : -Infinity, ends[1] ? parseNumber(ends[1]) : Infinity];
}
