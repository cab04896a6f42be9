import { parseYaml, type Span, type YamlValue } from '../text/yaml-tree.js';

/** Where the cursor stands among the keys of a problem. */
export interface Place {
  /** The keys that lead to it. */
  readonly path: readonly (string | number)[];
  /** The root, and the value under each key of the path. */
  readonly values: readonly YamlValue[];
  /** True for a key of the last of these values, and false for a place inside it. */
  readonly isKey: boolean;
}

/** A letter that is put at the cursor, so that an empty place has a node too. No problem has a use for it. */
export const CURSOR = 'ǂ';

/** Nothing, in a comment. */
export function placeOf(text: string, at: number): Place | undefined {
  const [before, after] = [text.slice(0, at), text.slice(at)];
  // A word alone on its line is a key that has no colon yet.
  const isLoneWord = /^[ \t]*\w*$/.test(before.slice(before.lastIndexOf('\n') + 1)) && /^\w*[ \t]*(\n|$)/.test(after);
  const root = parseYaml(before + CURSOR + (isLoneWord ? after.replace(/^\w*/, '$&: ') : after));
  const holds = (span?: Span): boolean => span !== undefined && span.from <= at && at < span.to;
  const path: (string | number)[] = [];
  const values: YamlValue[] = [];
  for (let value = root; value;) {
    values.push(value);
    if (value.kind === 'scalar') return holds(value) ? { path, values, isKey: false } : undefined;
    if (value.entries.some(holds)) return { path, values, isKey: true };
    const entry = value.entries.find((each) => holds(each.value));
    if (entry) path.push(entry.key);
    value = entry?.value;
  }
  return undefined;
}
