import { LIMITS } from '@fracsolve/core';
import { excerpt } from '@fracsolve/core/internal';
import {
  isAlias,
  isMap,
  isScalar,
  isSeq,
  type Alias,
  type ParsedNode,
  type Scalar,
  type YAMLMap,
  type YAMLSeq,
} from 'yaml';
import { DECIMAL_COMMA_REMEDY, joinsDigits } from '@fracsolve/expressions/internal';
import type { Fail } from './yaml-syntax.js';

export interface YamlData {
  readonly value: unknown;
  /** The node that each alias stands for. */
  readonly targets: ReadonlyMap<Alias, ParsedNode>;
}

/** A key as it is written: `1.0` and `null` stay text. */
export function keyText(key: unknown): string | undefined {
  return isScalar(key) ? (key.source ?? String(key.value)) : undefined;
}

function isPlain(node: unknown): node is Scalar.Parsed {
  return isScalar(node) && node.type === 'PLAIN' && !!node.range;
}

/** Plain data from a YAML tree. It refuses what YAML would read otherwise than its author meant. */
export function toData(root: ParsedNode | undefined, text: string, fail: Fail): YamlData {
  const anchors = new Map<string, { node: ParsedNode; value: unknown; length: number }>();
  const targets = new Map<Alias, ParsedNode>();
  let aliasedLength = 0;

  const isDecimalComma = (at: number): boolean => joinsDigits(text, at);

  /** Inside { } or [ ], YAML ends a value at any comma. This joins again the pieces of one such as max(a, b). */
  function rejoin(node: unknown, takeNext: () => unknown): void {
    if (!isPlain(node)) return;
    const [start] = node.range;
    let end = node.range[1];
    for (let piece = text.slice(start, end); piece.split('(').length > piece.split(')').length && text[end] === ',';) {
      const next = takeNext();
      if (!isPlain(next) || text.slice(end, next.range[1]).includes('\n'))
        fail(
          'inside { } or [ ], a comma ends the value. Put the whole expression in quotes, or close its brackets.',
          start,
        );
      end = next.range[1];
      piece = text.slice(start, end);
      [node.value, node.range] = [piece, [start, end, end]];
    }
  }

  function fromAlias(alias: Alias.Parsed): unknown {
    const [start] = alias.range;
    const anchor = anchors.get(alias.source);
    if (!anchor)
      fail(`*${excerpt(alias.source)} is an alias of nothing above it. Add the anchor, or remove the *.`, start);
    targets.set(alias, anchor.node);
    aliasedLength += anchor.length;
    if (targets.size > LIMITS.aliases)
      fail(`the aliases are past the limit of ${LIMITS.aliases}. Use parameters.`, start);
    if (text.length + aliasedLength > LIMITS.fileBytes) {
      fail(
        `with its aliases written out, the file is past the limit of ${LIMITS.fileBytes} bytes. Use parameters.`,
        start,
      );
    }
    return anchor.value;
  }

  /** In [0,10] the comma parts two numbers. Beside commas with a space after them, as in [0, 2,5], it may not. */
  function fromList({ items, flow }: YAMLSeq.Parsed): unknown[] {
    const nodes = items as ParsedNode[];
    if (flow) {
      nodes.forEach((node, k) => rejoin(node, () => nodes.splice(k + 1, 1)[0]));
      const commas = nodes.slice(0, -1).map((node) => node.range[1]);
      const suspect = commas.some((at) => /^( |, \S)/.test(text.slice(at, at + 3)))
        ? commas.find(isDecimalComma)
        : undefined;
      if (suspect !== undefined) {
        fail(`this comma may be a decimal comma. ${DECIMAL_COMMA_REMEDY} Or put a space after it.`, suspect);
      }
    }
    return nodes.map(convert);
  }

  function fromMap({ items, flow }: YAMLMap.Parsed): Record<string, unknown> {
    const entries = new Map<string, unknown>();
    for (const [k, { key, value }] of items.entries()) {
      const [start] = key.range;
      const name = keyText(key) ?? fail('a key must be a plain word. Write it as "key: value".', start);
      if (!value && isDecimalComma(start - 1)) fail(`a number cannot hold a comma. ${DECIMAL_COMMA_REMEDY}`, start - 1);
      if (!value) fail(`"${excerpt(name)}" has no value. Write "key: value", with a space after the colon.`, start);
      if (entries.has(name)) fail(`the key "${excerpt(name)}" is given twice. Remove one of them.`, start);
      if (flow) rejoin(value, () => !items[k + 1]?.value && items.splice(k + 1, 1)[0]?.key);
      entries.set(name, convert(value));
    }
    return Object.fromEntries(entries);
  }

  function convert(node: ParsedNode): unknown {
    if (isAlias(node)) return fromAlias(node);
    const before = aliasedLength;
    const value = isSeq(node) ? fromList(node) : isMap(node) ? fromMap(node) : node.value;
    if (node.anchor)
      anchors.set(node.anchor, { node, value, length: node.range[1] - node.range[0] + aliasedLength - before });
    return value;
  }

  return { value: root ? convert(root) : null, targets };
}
