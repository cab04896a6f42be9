// Schemas for the keys of a model's text form, where names and expressions are read later, all together.
import { InputError } from '../common/errors.js';
import type { Schema } from '../contracts/schema.js';
import { isRecord } from './schema.js';

/** Names of the user's choice, each with a value. `example` shows the form in messages. */
export function record<T>(item: Schema<T>, example: string): Schema<ReadonlyMap<string, T>> {
  const expected = `names with their values, as in ${example}`;
  return {
    expected,
    matches: isRecord,
    parse(value, path = [], reader) {
      if (!isRecord(value)) throw new InputError(`${path.at(-1)} must be ${expected}.`, { path });
      return new Map(Object.entries(value).map(([name, each]) => [name, item.parse(each, [...path, name], reader)]));
    },
    json: () => ({ type: 'object', additionalProperties: item.json() }),
  };
}

/** The text of an expression, left for later. A number is its own text. */
export function expressionText(): Schema<string> {
  const matches = (value: unknown): boolean => typeof value === 'string' || Number.isFinite(value);
  return {
    expected: 'a number or an expression',
    matches,
    parse(value, path = []) {
      if (matches(value)) return String(value);
      throw new InputError(`${path.at(-1)} must be a finite number or an expression. Give it one.`, { path });
    },
    json: () => ({ type: ['number', 'string'] }),
  };
}
