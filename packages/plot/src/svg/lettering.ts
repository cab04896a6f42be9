// Measures, wraps and writes text, with no browser to ask.
import { markupText, plainText } from '../text.js';
import { typeset, type Glyph } from '../typeset.js';
import { element, INK, rounded, type Attributes, type Point } from './elements.js';

/** These fonts have the same widths, so a layout holds in whichever of them a machine has. */
export const FONT = "Arial, Helvetica, Arimo, 'Liberation Sans', sans-serif";

/** Legends and titles get this much more room, for bold letters and for a viewer that has only a wider font. */
export const SLACK = 1.2;

export const TICK_SIZE = 12;
export const LABEL_SIZE = 13;
/** In shares of the font's size: from one line to the next, and from the middle of a digit down to its baseline. */
export const LINE_HEIGHT = 1.3;
export const HALF_DIGIT = 0.35;

const SCRIPT_SIZE = 0.75;
const RISE = { [-1]: -0.2, 0: 0, 1: 0.38 };
/** Text beyond this many characters is cut. */
const LONGEST_TEXT = 400;

/** The widths of characters in shares of the font's size, from Arimo, rounded up into a few classes. */
const WIDTHS: readonly (readonly [RegExp, number])[] = [
  [/[ !',./:;I[\\\]fijlt|]/, 0.28],
  [/["()*`r{}°·-]/, 0.36],
  [/[Jcksvxyz^]/, 0.5],
  [/[%@MWm]/, 0.92],
  [/[\p{Lu}&wω]/u, 0.73],
  [/[ -~]/, 0.57],
  [/[\p{sc=Latin}\p{sc=Greek}\p{sc=Cyrillic}µ±×−]/u, 0.6],
];

export type Line = readonly Glyph[];

function glyphWidth({ character, level }: Glyph): number {
  return (WIDTHS.find(([members]) => members.test(character))?.[1] ?? 1) * (level ? SCRIPT_SIZE : 1);
}

export function lineOf(text = ''): Line {
  return typeset(plainText(text.normalize(), LONGEST_TEXT));
}

export function lineWidth(line: Line, size: number): number {
  return size * line.reduce((sum, glyph) => sum + glyphWidth(glyph), 0);
}

/** A text in lines of at most `room`. It breaks at spaces, and inside a word only where that is too long for a line. */
export function wrap(text: string | undefined, size: number, room: number): Line[] {
  const lines: Line[] = [];
  let line: Glyph[] = [];
  for (const glyph of lineOf(text)) {
    line.push(glyph);
    if (line.length === 1 || lineWidth(line, size) <= room) continue;
    const space = line.findLastIndex(({ character }) => character === ' ');
    lines.push(line.slice(0, space > 0 ? space : -1));
    line = line.slice(space > 0 ? space + 1 : -1);
  }
  return line.length ? [...lines, line] : lines;
}

export function blockHeight(lines: readonly Line[], size: number): number {
  return lines.length * size * LINE_HEIGHT;
}

/** The stretches of a line that are on one level, ready to stand in an element. */
export function runsOf(line: Line): { markup: string; level: Glyph['level'] }[] {
  const runs: ReturnType<typeof runsOf> = [];
  for (const { character, level } of line) {
    if (runs.at(-1)?.level !== level) runs.push({ markup: '', level });
    runs[runs.length - 1].markup += markupText(character);
  }
  return runs;
}

/** A line whose baseline passes through a point. Exponents move by `dy`, which every reader of SVG knows. */
export function lettering(line: Line, [x, y]: Point, size: number, attributes: Attributes = {}): string {
  const content = runsOf(line).map(({ markup, level }, k, runs) => {
    const dy = size * (RISE[runs[k - 1]?.level ?? 0] - RISE[level]);
    return dy ? element('tspan', { dy, 'font-size': level ? size * SCRIPT_SIZE : undefined }, markup) : markup;
  });
  return element('text', { x, y, 'font-size': size, fill: INK, ...attributes }, ...content);
}

/** Lines under each other, from a point at their top. */
export function block(lines: readonly Line[], [x, top]: Point, size: number, attributes?: Attributes): string {
  return lines.map((line, k) => lettering(line, [x, top + size * (1 + k * LINE_HEIGHT)], size, attributes)).join('');
}

/** A label that reads upwards, from the middle of its left edge. */
export function upright(lines: readonly Line[], [left, middle]: Point): string {
  if (!lines.length) return '';
  const transform = `translate(${rounded(left)} ${rounded(middle)}) rotate(-90)`;
  return element('g', { transform }, block(lines, [0, 0], LABEL_SIZE, { 'text-anchor': 'middle' }));
}
