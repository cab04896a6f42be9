/** What word processors, PDFs and other keyboards put in the place of plain signs. */
const PLAIN_SIGNS: readonly (readonly [variants: string, plain: string])[] = [
  ['−–—‐‑‒﹣－', '-'],
  ['×·⋅∙∗•＊', '*'],
  ['÷∕⁄／', '/'],
  ['＋', '+'],
  ['＝', '='],
  ['（', '('],
  ['）', ')'],
  ['ˆ＾', '^'],
  ['≤⩽', '<='],
  ['≥⩾', '>='],
  ['≠', '!='],
  ['′’‘´ʹ', "'"],
  ['″”', "''"],
  ['‴', "'''"],
  ['\u200b\u2060\ufeff\u00ad', ''],
];

const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻';
const ON_THE_LINE = '0123456789+-';

const GREEK = 'αβγδεζηθικλμνξοπρστυφχψω';
const GREEK_NAMES =
  'alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma tau upsilon phi chi psi omega';

export interface PlainText {
  readonly text: string;
  /** Where a place in `text` lies in the original. */
  origin(offset: number): number;
}

/** Spells an expression with plain signs: `2·x⁻¹` becomes `2*x^(-1)`. Letters stay as they are. */
export function toPlainSigns(original: string): PlainText {
  if (/^[ -~]*$/.test(original)) return { text: original, origin: (offset) => offset };
  const isRaised = (i: number): boolean => i >= 0 && i < original.length && SUPERSCRIPTS.includes(original[i]);
  const origins: number[] = [];
  let text = '';
  for (let i = 0; i < original.length; i++) {
    const character = original[i];
    const plain = isRaised(i)
      ? `${isRaised(i - 1) ? '' : '^('}${ON_THE_LINE[SUPERSCRIPTS.indexOf(character)]}${isRaised(i + 1) ? '' : ')'}`
      : (PLAIN_SIGNS.find(([variants]) => variants.includes(character))?.[1] ?? character.replace(/\s/, ' '));
    text += plain;
    while (origins.length < text.length) origins.push(i);
  }
  return { text, origin: (offset) => origins[offset] ?? original.length };
}

/** The form in which two spellings of a name agree: α is alpha, the micro sign is mu, and k₁ is k1. */
export function spelledOut(name: string): string {
  if (/^\w*$/.test(name)) return name;
  return name.normalize('NFKC').replace(/[α-ω]/g, (letter) => GREEK_NAMES.split(' ')[GREEK.indexOf(letter)] ?? letter);
}

/** The length of the name that a text starts with, or 0. */
export function nameLength(text: string): number {
  // The pattern for all alphabets is slow to compile, so it waits until a text needs it.
  const pattern = /[^\t-~]/.test(text) ? /^[\p{L}_][\p{L}\p{M}\d_₀-₉]*/u : /^[A-Za-z_]\w*/;
  return pattern.exec(text)?.[0].length ?? 0;
}

export function isName(text: string): boolean {
  return text !== '' && nameLength(text) === text.length;
}

/** How far to each side of a place a message or a check looks. No number or name that matters to them is longer. */
export const NEARBY = 40;

/** Whether the character at this place is a comma that looks like a decimal comma, as in "2,5". */
export function joinsDigits(text: string, at: number): boolean {
  const before = text.slice(Math.max(0, at - NEARBY), at);
  return /(?<![\w.])\d+$/.test(before) && /^,\d+(?![\d.])/.test(text.slice(at, at + NEARBY));
}

export const DECIMAL_COMMA_REMEDY = 'Write a decimal with a point, as in 1.5, and with no thousands separator.';
