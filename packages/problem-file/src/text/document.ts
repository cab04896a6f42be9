import { InputError, LIMITS, type KeyPath, type SourceLocation } from '@fracsolve/core';
import { isAlias, isMap, isScalar, isSeq, type ParsedNode, type Scalar } from 'yaml';
import { decodeText } from './decode.js';
import { tidy } from './tidy.js';
import { keyText, toData } from './yaml-data.js';
import { parseYaml } from './yaml-syntax.js';

/** The data in a text, and the way back from a value to its place. */
export interface SourceDocument {
  readonly data: unknown;
  /**
   * The place of the value at a path, of its key, or of the character at `offset` in it. Where the path leaves the text,
   * this is the place of the last part that is there, and `depth` counts the parts that are.
   */
  locate(path: KeyPath, atKey: boolean, offset?: number): { location?: SourceLocation; depth: number };
}

const ESCAPE_LENGTHS: Readonly<Record<string, number>> = { x: 4, u: 6, U: 10 };

/** Where a character of a scalar's value lies in the text, across quotes, escapes and folded lines. */
function offsetInScalar(scalar: Scalar.Parsed, text: string, offset: number): number {
  const [start, end] = scalar.range;
  const value = String(scalar.value);
  const isEscape = (index: number): boolean => scalar.type === 'QUOTE_DOUBLE' && text[index] === '\\';
  const isVisible = (index: number): boolean =>
    isEscape(index) ? /[^\sntr]/.test(text[index + 1]) : /\S/.test(text[index]);
  let at =
    scalar.type === 'PLAIN' ? start : scalar.type?.startsWith('BLOCK') ? text.indexOf('\n', start) + 1 : start + 1;
  // Folding changes white space alone, so the visible characters pair up in order.
  let toPass = value.slice(0, offset).replace(/\s/g, '').length;
  const atEnd = value.slice(offset).trim() === '';
  while (at < end && (toPass > 0 || !(atEnd || isVisible(at)))) {
    const doubled = scalar.type === 'QUOTE_SINGLE' && text[at] === "'";
    if (isVisible(at)) toPass--;
    at += isEscape(at) ? (ESCAPE_LENGTHS[text[at + 1]] ?? 2) : doubled ? 2 : 1;
  }
  return Math.min(at, end);
}

function childOf(node: ParsedNode, part: string | number): { key?: ParsedNode; value?: ParsedNode | null } | undefined {
  if (isMap(node)) return node.items.find(({ key }) => keyText(key) === String(part));
  if (typeof part !== 'number') return undefined;
  // A lone value may stand for a list of one.
  if (!isSeq(node)) return part === 0 ? { value: node } : undefined;
  return node.items[part] && { value: node.items[part] };
}

function textOf(input: string | Uint8Array, refuse: (reason: string) => never): string {
  if (typeof input !== 'string' && !ArrayBuffer.isView(input))
    refuse('a problem file must be given as text or as bytes.');
  if (input.length > LIMITS.fileBytes) {
    refuse(`the file is past the limit of ${LIMITS.fileBytes} bytes. Build a problem of this size with the library.`);
  }
  try {
    return typeof input === 'string' ? input : decodeText(input);
  } catch (error) {
    if (error instanceof InputError) refuse(error.reason);
    throw error;
  }
}

/** Reads YAML or JSON, as people save it. */
export function readDocument(input: string | Uint8Array, file?: string): SourceDocument {
  const { text, position } = tidy(
    textOf(input, (reason) => {
      throw new InputError(reason, { location: { file, line: 1, column: 1 } });
    }),
  );
  function fail(reason: string, offset: number): never {
    throw new InputError(reason, { location: { file, ...position(offset) } });
  }
  const root = parseYaml(text, fail);
  const { value: data, targets } = toData(root, text, fail);

  function offsetOf(path: KeyPath, atKey: boolean, offset?: number): { at: number; depth: number } {
    let node = root;
    let key: ParsedNode | undefined;
    let depth = 0;
    for (; node && depth < path.length; depth++) {
      const child = childOf(node, path[depth]);
      if (!child?.value) break;
      key = child.key;
      node = isAlias(child.value) ? targets.get(child.value) : child.value;
    }
    if (!node) return { at: 0, depth };
    const found = depth === path.length;
    if (found && offset !== undefined && isScalar(node)) return { at: offsetInScalar(node, text, offset), depth };
    const startsBelow = (isMap(node) || isSeq(node)) && !node.flow;
    return { at: (key && ((found && atKey) || startsBelow) ? key : node).range[0], depth };
  }

  return {
    data,
    locate(path, atKey, offset) {
      const { at, depth } = offsetOf(path, atKey, offset);
      return { location: { file, ...position(at) }, depth };
    },
  };
}
