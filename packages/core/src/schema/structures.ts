import type { Interval } from '../contracts/functions.js';
import type { Parsed, Schema } from '../contracts/schema.js';
import type { KeyPath } from '../contracts/schema.js';
import { InputError } from '../common/errors.js';
import { listWords, suggest } from '../common/text.js';
import { isList, isRecord, mismatch, subject } from './schema.js';
import { number } from './values.js';

type Keys = Readonly<Record<string, Schema<unknown>>>;

type ObjectOf<K extends Keys> = {
  readonly [Key in keyof K as undefined extends Parsed<K[Key]> ? never : Key]: Parsed<K[Key]>;
} & { readonly [Key in keyof K as undefined extends Parsed<K[Key]> ? Key : never]?: Parsed<K[Key]> };

/** An object with these keys and no others. The result is frozen. */
export function object<K extends Keys>(keys: K): Schema<ObjectOf<K>> {
  const names = Object.keys(keys);
  const expected = `{ ${names.join(', ')} }`;
  return {
    expected,
    keys,
    matches: (value) => isRecord(value) && Object.keys(value).some((key) => Object.hasOwn(keys, key)),
    parse(value, path = [], reader) {
      if (!isRecord(value)) throw mismatch(expected, value, path);
      for (const key of Object.keys(value)) {
        if (Object.hasOwn(keys, key) || value[key] === undefined) continue;
        throw new InputError(`unknown key "${key}". ${suggest(key, names)}`, { path: [...path, key], atKey: true });
      }
      const result: Record<string, unknown> = {};
      for (const key of names) {
        const schema = keys[key];
        const given = value[key] ?? schema.fallback;
        if (given !== undefined) result[key] = schema.parse(given, [...path, key], reader);
        else if (!schema.optional) throw new InputError(`${key} is missing. Give ${schema.expected}.`, { path });
      }
      return Object.freeze(result) as ObjectOf<K>;
    },
    json: () => ({
      type: 'object',
      properties: Object.fromEntries(
        names.map((key) => [
          key,
          { ...keys[key].json(), description: keys[key].description, default: keys[key].fallback },
        ]),
      ),
      required: names.filter((key) => !keys[key].optional),
      additionalProperties: false,
    }),
  };
}

/** An array or a typed array, as a frozen array. */
export function list<T>(
  item: Schema<T>,
  { min = 1, max = Infinity }: { min?: number; max?: number } = {},
): Schema<readonly T[]> {
  const expected = `a list${min === max ? ` of ${min}` : ''}, each ${item.expected}`;
  return {
    expected,
    matches: isList,
    parse(value, path = [], reader) {
      if (isList(value) && value.length > max && min < max) {
        throw new InputError(`${subject(path)} has ${value.length} entries, past the limit of ${max}.`, { path });
      }
      if (!isList(value) || value.length < min || value.length > max) throw mismatch(expected, value, path);
      return Object.freeze(Array.from(value, (entry, i) => item.parse(entry, [...path, i], reader)));
    },
    json: () => ({ type: 'array', items: item.json(), minItems: min, maxItems: max < Infinity ? max : undefined }),
  };
}

/** The first of several forms that the value has. */
export function union<S extends readonly Schema<unknown>[]>(...forms: S): Schema<Parsed<S[number]>> {
  const expected = listWords(forms.map((form) => form.expected));
  return {
    expected,
    matches: (value) => forms.some((form) => form.matches(value)),
    parse(value, path = [], reader) {
      const form =
        forms.find((each) => each.matches(value)) ?? (isRecord(value) ? forms.find((each) => each.keys) : undefined);
      if (!form) throw mismatch(expected, value, path);
      return form.parse(value, path, reader) as Parsed<S[number]>;
    },
    json: () => ({ anyOf: forms.map((form) => form.json()) }),
  };
}

/** Checks or converts a parsed value further. `convert` throws an `InputError` to refuse it. */
export function map<T, U>(schema: Schema<T>, convert: (value: T, path: KeyPath) => U): Schema<U> {
  return { ...schema, parse: (value, path = [], reader) => convert(schema.parse(value, path, reader), path) };
}

/** A key that may be left out. */
export function optional<T>(schema: Schema<T>, description?: string): Schema<T | undefined> {
  return { ...schema, optional: true, description };
}

/** A key that stands for `fallback` when it is left out. The fallback is parsed as if it had been given. */
export function withDefault<T>(schema: Schema<T>, fallback: unknown, description?: string): Schema<T> {
  return { ...schema, optional: true, fallback, description };
}

/** A key that must be given. */
export function required<T>(schema: Schema<T>, description: string): Schema<T> {
  return { ...schema, description };
}

/** Two numbers, the second above the first. */
export function interval(): Schema<Interval> {
  const pair = map(list(number(), { min: 2, max: 2 }), (ends, path) => {
    const [start, end] = ends;
    if (end > start && Number.isFinite(end - start)) return ends as Interval;
    const remedy = end < start ? `Write [${end}, ${start}].` : 'Give it a finite length above 0.';
    throw new InputError(`${subject(path)} must run forwards, but it goes from ${start} to ${end}. ${remedy}`, {
      path,
    });
  });
  return { ...pair, expected: '[start, end]' };
}
