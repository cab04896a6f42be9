import type { KeyPath } from '../contracts/schema.js';
import { InputError } from '../common/errors.js';

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !isList(value);
}

export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value);
}

/** The value at a path, as the subject of a sentence. A key such as `x` says little alone, so the one above it comes too. */
export function subject(path: KeyPath): string {
  const keys = path.filter((part) => typeof part === 'string');
  const key = keys.slice(-2).join('.') || 'the input';
  const last = path.at(-1);
  return typeof last === 'number' ? `entry ${last + 1} of ${key}` : key;
}

function describeValue(value: unknown): string {
  if (value === undefined || value === null) return 'empty';
  if (typeof value === 'string') return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value);
  if (typeof value === 'function') return 'a function';
  if (isList(value)) return `a list of ${value.length}`;
  return typeof value === 'object' ? 'a set of keys' : String(value);
}

export function mismatch(expected: string, value: unknown, path: KeyPath): InputError {
  return new InputError(`${subject(path)} must be ${expected}, but it is ${describeValue(value)}.`, { path });
}
