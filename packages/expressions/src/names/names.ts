import { InputError, type KeyPath } from '@fracsolve/core';
import { excerpt } from '@fracsolve/core/internal';
import { isName, spelledOut } from '../syntax/characters.js';

/** A list of names that also answers to their other spellings, as alpha does to α. */
export class Names {
  private readonly exact: ReadonlyMap<string, number>;
  private readonly spelled: ReadonlyMap<string, string>;

  constructor(readonly all: readonly string[]) {
    this.exact = new Map(all.map((name, index) => [name, index]));
    this.spelled = new Map(all.map((name) => [spelledOut(name), name]));
  }

  has(name: string): boolean {
    return this.exact.has(name);
  }

  /** The place of a name in any of its spellings, or -1. */
  indexOf(name: string): number {
    return this.exact.get(this.find(name) ?? name) ?? -1;
  }

  find(name: string): string | undefined {
    return this.has(name) ? name : this.spelled.get(spelledOut(name));
  }
}

/** The name that is meant: the very same in any of the lists, or else another spelling of it. */
export function findName(lists: readonly Names[], name: string): string | undefined {
  if (lists.some((names) => names.has(name))) return name;
  return lists.map((names) => names.find(name)).find((found) => found !== undefined);
}

/** Refuses a key that no expression could refer to. */
export function checkName(name: string, path: KeyPath): void {
  if (name === 't') throw new InputError('t is the time. Choose another name.', { path, atKey: true });
  if (isName(name)) return;
  const reason = `"${excerpt(name)}" is not a name. Start with a letter, and use letters, digits and _ alone.`;
  throw new InputError(reason, { path, atKey: true });
}
