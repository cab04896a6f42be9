import { formatPath, InputError, LIMITS, type KeyPath } from '@fracsolve/core';
import { excerpt, isRecord } from '@fracsolve/core/internal';
import { readDocument } from './text/document.js';

/** The keys of a problem file, as plain data. */
export type Keyed = Readonly<Record<string, unknown>>;

/** A value that takes the place of the file's. */
export interface Override {
  readonly path: KeyPath;
  readonly value: unknown;
}

/** Reads `solver.time.steps=600` or `equations[0]=D[0.5] y = -y`. The value is YAML. */
export function parseOverride(setting: string): Override {
  const at = setting.indexOf('=');
  const parts = setting
    .slice(0, Math.max(0, at))
    .trim()
    .replace(/\[(\d+)\]/g, '.$1')
    .split('.');
  const text = setting.slice(at + 1).trim();
  if (parts.includes('') || parts.length > LIMITS.fileDepth || text === '') {
    throw new InputError(`cannot set "${excerpt(setting)}". Write key=value, as in solver.time.steps=600.`);
  }
  const path = parts.map((part) => (/^\d+$/.test(part) ? Number(part) : part));
  try {
    return { path, value: readDocument(text).data };
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.reason, { path }) : error;
  }
}

/** A value that is short for a set of keys, written out, so that another key can join it. */
function longForm(value: unknown, path: KeyPath): unknown {
  if (value === undefined || value === null) return {};
  if (path.length === 2 && path[0] === 'solver' && typeof value === 'string') return { scheme: value };
  const isDerivative = path[0] === 'derivative' ? path.length === 1 : path[0] === 'derivatives' && path.length === 2;
  return isDerivative && typeof value !== 'object' ? { order: value } : value;
}

/** A copy of the data with the override in it. The value null removes the key. */
export function applyOverride(data: Keyed, { path, value }: Override): Keyed {
  function replace(given: unknown, depth: number): unknown {
    if (depth === path.length) return value;
    const part = path[depth];
    const parent = longForm(given, path.slice(0, depth));
    if (Array.isArray(parent) && typeof part === 'number' && part <= parent.length) {
      const entry = replace(parent[part], depth + 1);
      return entry === null ? parent.toSpliced(part, 1) : parent.toSpliced(part, 1, entry);
    }
    if (isRecord(parent) && typeof part === 'string') {
      const entries = new Map(Object.entries(parent));
      const entry = replace(entries.get(part), depth + 1);
      if (entry === null) entries.delete(part);
      else entries.set(part, entry);
      return Object.fromEntries(entries);
    }
    const name = formatPath(path.slice(0, depth)) || 'the file';
    const form = Array.isArray(parent) ? `is a list of ${parent.length}, counted from 0` : `has no part ${part}`;
    throw new InputError(`cannot set this, as ${name} ${form}. Set the whole of it.`, { path });
  }
  return replace(data, 0) as Keyed;
}
