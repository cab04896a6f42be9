import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { create, type Font } from 'fontkit';
import { FONT_FILES, type FontRole } from './font-files.js';

export const FAMILY = { text: 'Arimo', symbols: 'DejaVu Sans' };
/** Stands for a character that no font has. */
const BOX = '□';
/** DejaVu is wider than the layout expects, and at this share of the size takes the same room. */
const SYMBOLS_SIZE = 0.87;
const BEYOND_ASCII = /[^ -~]/gu;

export type Fonts = Readonly<Record<FontRole, Buffer>>;

/** A bundle has the fonts beside it. The source, as tests run it, takes them from their packages. */
function readFont(role: FontRole): Buffer {
  const beside = new URL(`fonts/${role}.ttf`, import.meta.url);
  const { package: name, file } = FONT_FILES[role];
  return readFileSync(existsSync(beside) ? beside : createRequire(import.meta.url).resolve(`${name}/${file}`));
}

const has = (font: Font, character: string): boolean => font.hasGlyphForCodePoint(character.codePointAt(0) as number);

/** An SVG of ours that names only our own fonts, so that it is drawn alike on every machine. */
export interface Lettered {
  readonly svg: string;
  readonly fonts: Fonts;
  /** The characters that have become boxes. */
  readonly missing: readonly string[];
}

export function withOwnFonts(source: string): Lettered {
  const fonts = { regular: readFont('regular'), bold: readFont('bold'), symbols: readFont('symbols') };
  const [regular, bold, symbols] = [fonts.regular, fonts.bold, fonts.symbols].map((bytes) => create(bytes) as Font);
  const missing = new Set<string>();
  // resvg cannot change the font within a line, so a line with a rare sign is set wholly in the font that has it.
  function setLine(element: string): string {
    const rare = element.match(BEYOND_ASCII) ?? [];
    const lacking = rare.filter((character) => !has(regular, character) || !has(bold, character));
    const needsSymbols = lacking.some((character) => has(symbols, character));
    const lost = needsSymbols ? rare.filter((character) => !has(symbols, character)) : lacking;
    for (const character of lost) missing.add(character);
    const boxed = element.replace(BEYOND_ASCII, (character) => (lost.includes(character) ? BOX : character));
    if (!needsSymbols) return boxed;
    return boxed
      .replace('<text ', `<text font-family="${FAMILY.symbols}" `)
      .replace(/(?<=font-size=")[\d.]+/g, (size) => (Number(size) * SYMBOLS_SIZE).toFixed(2));
  }
  const svg = source
    .replace(/font-family="[^"]*"/, `font-family="${FAMILY.text}"`)
    .replace(/<text .*?<\/text>/g, setLine);
  return { svg, fonts, missing: [...missing] };
}
