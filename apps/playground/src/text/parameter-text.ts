import { entryOf, parseYaml, type Span } from './yaml-tree.js';

/** Where the value of a parameter stands in a problem's text, so that a slider changes it and nothing else. */
export function parameterSpan(text: string, name: string): Span | undefined {
  const value = entryOf(entryOf(parseYaml(text), 'parameters')?.value, name)?.value;
  return value?.kind === 'scalar' ? { from: value.from, to: value.to } : undefined;
}
