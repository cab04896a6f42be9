// The pieces of an SVG document. Lengths are in units in which the text of a tick is 12 high.

export const INK = '#1f2933';
export const FAINT_INK = '#5b6673';
export const GRID_INK = '#e9edf1';

export type Attributes = Readonly<Record<string, string | number | undefined>>;
export type Point = readonly [x: number, y: number];

export const rounded = (length: number): number => Math.round(length * 100) / 100;

/** The content and the attributes go in as they are, so a user's text must have passed `markupText`. */
export function element(name: string, attributes: Attributes, ...content: string[]): string {
  const written = Object.entries(attributes)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => ` ${key}="${typeof value === 'number' ? rounded(value) : value}"`)
    .join('');
  return content.length ? `<${name}${written}>${content.join('')}</${name}>` : `<${name}${written}/>`;
}

export function moved([x, y]: Point, ...content: string[]): string {
  return element('g', { transform: `translate(${rounded(x)} ${rounded(y)})` }, ...content);
}

/** Path data for separate lines. A lone point gets a tiny length, so that a round cap shows it as a dot. */
export function pathData(lines: readonly (readonly Point[])[]): string {
  const pair = ([x, y]: Point): string => `${rounded(x)} ${rounded(y)}`;
  return lines.map((line) => `M${line.map(pair).join('L')}${line.length === 1 ? 'h.01' : ''}`).join('');
}

export function strokes(lines: readonly (readonly Point[])[], attributes: Attributes): string {
  return lines.length ? element('path', { d: pathData(lines), fill: 'none', ...attributes }) : '';
}
