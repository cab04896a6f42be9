// The keys and values of a problem's text, with their places. It bears with text that is still being typed.
import { yamlLanguage } from '@codemirror/lang-yaml';

type SyntaxNode = ReturnType<typeof yamlLanguage.parser.parse>['topNode'];

export interface Span {
  readonly from: number;
  readonly to: number;
}

export interface YamlValue extends Span {
  readonly kind: 'map' | 'list' | 'scalar';
  /** Written in { } or [ ]. */
  readonly isFlow: boolean;
  /** Of a scalar, without its quotes. */
  readonly text: string;
  readonly entries: readonly YamlEntry[];
}

/** Its span is that of its key. The key of an entry of a list is its index. */
export interface YamlEntry extends Span {
  readonly key: string | number;
  readonly value?: YamlValue;
}

const KINDS: Readonly<Record<string, YamlValue['kind']>> = {
  BlockMapping: 'map',
  FlowMapping: 'map',
  BlockSequence: 'list',
  FlowSequence: 'list',
  Literal: 'scalar',
  QuotedLiteral: 'scalar',
  BlockLiteral: 'scalar',
  Alias: 'scalar',
};

/**
 * Problem files may have tabs, no-break spaces, smart quotes, and commas inside round brackets that end no value.
 * Each stand-in has the same length.
 */
function strictYaml(text: string): string {
  let depth = 0;
  return text
    .replace(/[\t\u00a0]/g, ' ')
    .replace(/[“”]/g, '"')
    .replace(/[(),\n]/g, (sign) => {
      depth = sign === '\n' ? 0 : Math.max(0, depth + Number(sign === '(') - Number(sign === ')'));
      return sign === ',' && depth > 0 ? ';' : sign;
    });
}

export function parseYaml(source: string): YamlValue | undefined {
  const text = strictYaml(source);
  const unquoted = ({ from, to }: Span): string =>
    text
      .slice(from, to)
      .trim()
      .replace(/^["']|["']$/g, '');

  function entriesOf(node: SyntaxNode, kind: YamlValue['kind']): YamlEntry[] {
    if (kind === 'list')
      return node
        .getChildren('Item')
        .map((item, key) => ({ key, from: item.from, to: item.from, value: valueIn(item) }));
    return node.getChildren('Pair').flatMap((pair) => {
      const key = pair.getChild('Key');
      return key ? [{ key: unquoted(key), from: key.from, to: key.to, value: valueIn(pair) }] : [];
    });
  }

  /** An anchor is no part of the value, so that it stays when the value is replaced. */
  function valueIn(holder: SyntaxNode | null): YamlValue | undefined {
    for (let node = holder?.firstChild; node; node = node.nextSibling) {
      if (node.name === 'Anchored') return valueIn(node);
      const kind = KINDS[node.name];
      if (!kind) continue;
      const { from } = node;
      const to = from + text.slice(from, node.to).trimEnd().length;
      const isFlow = node.name.startsWith('Flow');
      return { kind, isFlow, from, to, text: kind === 'scalar' ? unquoted(node) : '', entries: entriesOf(node, kind) };
    }
    return undefined;
  }

  return valueIn(yamlLanguage.parser.parse(text).topNode.getChild('Document'));
}

export function entryOf(parent: YamlValue | undefined, key: string | number): YamlEntry | undefined {
  return parent?.entries.find((entry) => entry.key === key);
}

export function keysOf(parent: YamlValue | undefined): string[] {
  return parent?.kind === 'map' ? parent.entries.map(({ key }) => String(key)) : [];
}
