// Writes a table into a problem's text as an input, and leaves the rest of the text as it is.
import { entryOf, keysOf, parseYaml, type Span, type YamlEntry, type YamlValue } from './yaml-tree.js';

export interface Change extends Span {
  readonly insert: string;
}

/** These describe the signal and not its table, so they stay when the table changes. */
const KEPT_KEYS = ['between', 'before'];

/** Text goes in quotes unless YAML is sure to read it as text. */
function scalar(value: string | number): string {
  const isPlain = typeof value === 'number' || /^(?!(null|true|false)$)[a-z_][\w.-]*$/i.test(value);
  return isPlain ? String(value) : JSON.stringify(value);
}

const insertion = (at: number, insert: string): Change => ({ from: at, to: at, insert });

/** Adds an entry to a map, in the style of the map: first in braces, and else before the entry `next`. */
function addEntry(text: string, map: YamlValue, entry: string, next: YamlEntry = map.entries[0]): Change {
  if (map.isFlow) return insertion(map.from + 1, ` ${entry}${map.entries.length ? ',' : ' '}`);
  const indent = text.slice(text.slice(0, next.from).lastIndexOf('\n') + 1, next.from);
  return insertion(next.from, `${entry.replaceAll('\n', `\n${indent}`)}\n${indent}`);
}

/** Puts a value in braces after the key of an entry, in the place of all that it held. */
function setValue(text: string, { to, value }: YamlEntry, insert: string): Change {
  return { from: to, to: value?.to ?? text.indexOf(':', to) + 1, insert: `: ${insert}` };
}

export function inputNames(text: string): string[] {
  return keysOf(entryOf(parseYaml(text), 'inputs')?.value);
}

/** The change that gives an input these keys. Nothing, for a text that has no keys at all. */
export function inputChange(
  text: string,
  name: string,
  keys: Readonly<Record<string, string | number>>,
): Change | undefined {
  const root = parseYaml(text);
  if (root?.kind !== 'map') return undefined;
  const inputs = entryOf(root, 'inputs');
  const old = entryOf(inputs?.value, name);
  const kept = KEPT_KEYS.flatMap((key) => {
    const value = entryOf(old?.value, key)?.value;
    return value ? [`${key}: ${text.slice(value.from, value.to)}`] : [];
  });
  const value = `{ ${[...Object.entries(keys).map(([key, each]) => `${key}: ${scalar(each)}`), ...kept].join(', ')} }`;
  const entry = `${scalar(name)}: ${value}`;
  if (old) return setValue(text, old, value);
  if (inputs?.value?.kind === 'map') return addEntry(text, inputs.value, entry);
  if (inputs) return setValue(text, inputs, `{ ${entry} }`);
  const next = entryOf(root, 'equations') ?? root.entries.at(-1);
  return addEntry(text, root, root.isFlow ? `inputs: { ${entry} }` : `inputs:\n  ${entry}`, next);
}
