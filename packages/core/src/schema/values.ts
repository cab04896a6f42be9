import type { ScalarFunction, Variable } from '../contracts/functions.js';
import type { Schema } from '../contracts/schema.js';
import { InputError } from '../common/errors.js';
import { constantFunction } from '../common/functions.js';
import { closestWord, listWords } from '../common/text.js';
import { mismatch, subject } from './schema.js';

export interface NumberRange {
  readonly min?: number;
  readonly max?: number;
  /** An open lower end. */
  readonly above?: number;
  /** An open upper end. */
  readonly below?: number;
}

function describeRange({ min, max, above, below }: NumberRange): string {
  if (min !== undefined && max !== undefined) return ` from ${min} to ${max}`;
  const parts = [
    above !== undefined && `above ${above}`,
    min !== undefined && `of at least ${min}`,
    below !== undefined && `below ${below}`,
    max !== undefined && `up to ${max}`,
  ].filter(Boolean);
  return parts.length ? ` ${parts.join(' and ')}` : '';
}

/** An upper end from here on is a limit on size, and one below it is a choice among a few values. */
const LEAST_LIMIT = 100;

function numeric(type: 'number' | 'integer', range: NumberRange): Schema<number> {
  const { min = -Infinity, max = Infinity, above = -Infinity, below = Infinity } = range;
  const expected = `a ${type === 'integer' ? 'whole ' : ''}number${describeRange(range)}`;
  return {
    expected,
    matches: (value) => typeof value === 'number' || typeof value === 'string',
    parse(value, path = [], reader) {
      const got = typeof value === 'string' && reader ? reader.constant(value, path) : value;
      const inRange = typeof got === 'number' && got >= min && got <= max && got > above && got < below;
      if (type === 'integer' && typeof got === 'number' && got > max && max >= LEAST_LIMIT) {
        throw new InputError(`${subject(path)} is ${got}, past the limit of ${max}. Give ${expected}.`, { path });
      }
      if (!inRange || (type === 'integer' && !Number.isInteger(got))) throw mismatch(expected, got, path);
      return got;
    },
    json: () => ({
      type: [type, 'string'],
      minimum: range.min,
      maximum: range.max,
      exclusiveMinimum: range.above,
      exclusiveMaximum: range.below,
    }),
  };
}

/** A finite number. In a file it may be an expression of the parameters. */
export function number(range: NumberRange = {}): Schema<number> {
  return numeric('number', range);
}

export function integer(range: NumberRange = {}): Schema<number> {
  return numeric('integer', range);
}

function typed<T>(type: 'boolean' | 'string' | 'function', expected: string): Schema<T> {
  return {
    expected,
    matches: (value) => typeof value === type,
    parse(value, path = []) {
      if (typeof value !== type) throw mismatch(expected, value, path);
      return value as T;
    },
    json: () => (type === 'function' ? { not: {} } : { type }),
  };
}

export function boolean(): Schema<boolean> {
  return typed('boolean', 'true or false');
}

export function string(): Schema<string> {
  return typed('string', 'text');
}

/** A function that only a program can give. `signature` is for messages, as in "(t, y, out)". */
export function callback<F>(signature: string): Schema<F> {
  return typed('function', `a function ${signature}`);
}

/** One of a few words. */
export function choice<const Word extends string>(words: readonly Word[]): Schema<Word> {
  const expected = listWords(words);
  return {
    expected,
    matches: (value) => words.includes(value as Word),
    parse(value, path = []) {
      if (words.includes(value as Word)) return value as Word;
      const closest = typeof value === 'string' ? closestWord(value, words) : undefined;
      if (!closest) throw mismatch(expected, value, path);
      throw new InputError(`${subject(path)} cannot be "${value}". Did you mean ${closest}?`, { path });
    },
    json: () => ({ enum: words }),
  };
}

/** A number, or a function of the given variables: a closure in a program, and an expression in a file. */
export function expression(variables: readonly Variable[]): Schema<ScalarFunction> {
  const expected = `a number or a function of ${listWords(variables, 'and')}`;
  return {
    expected,
    matches: (value) => ['number', 'string', 'function'].includes(typeof value),
    parse(value, path = [], reader) {
      if (typeof value === 'string' && reader) return reader.compile(value, variables, path);
      if (typeof value === 'number' && Number.isFinite(value)) return constantFunction(value);
      if (typeof value !== 'function') throw mismatch(expected, value, path);
      const f = value as ScalarFunction;
      // A bare closure can depend on no more than its key allows, and schemes gain from knowing that.
      return f.variables ? f : Object.assign(f.bind(undefined), f, { variables });
    },
    json: () => ({ type: ['number', 'string'] }),
  };
}
