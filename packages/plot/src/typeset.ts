// Exponents and indices in a line of text.

/** One character, on the baseline (0), raised (1) or lowered (−1). */
export interface Glyph {
  readonly character: string;
  readonly level: -1 | 0 | 1;
}

const PLAIN = '0123456789+-';
const RAISED = '⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻';

/** An exponent is a group in braces or brackets, a signed number, or a signed word. An index needs braces, as names hold `_`. */
const SCRIPT = /\^\{([^{}]+)\}|\^\(([^()]+)\)|\^([-−+]?(?:\d+(?:\.\d+)?|\p{L}+))|([⁰¹²³⁴-⁹⁺⁻]+)|_\{([^{}]+)\}/gu;
/** A value in a legend or a note, as in `t = 2e-5`. Elsewhere such letters may be part of a name. */
const E_NOTATION = /(?<=[=±] |\brtol )(-?\d+(?:\.\d+)?)e([-+]?\d+)\b/g;

const translate = (text: string, from: string, to: string): string =>
  Array.from(text, (character) => to[from.indexOf(character)] ?? character).join('');

/** Such as 2×10⁻³, or 10⁻³ where the factor is empty. */
export function powerOfTen(factor: string, exponent: number): string {
  return `${factor}${factor && '×'}10${translate(String(exponent), PLAIN, RAISED)}`;
}

export function typeset(source: string): Glyph[] {
  const text = source
    .replace(E_NOTATION, (_, factor: string, exponent: string) => powerOfTen(factor === '1' ? '' : factor, +exponent))
    .replace(/(?<=^|[ (])-(?=\d)/g, '−');
  const glyphs: Glyph[] = [];
  function add(part: string, level: Glyph['level']): void {
    for (const character of level ? translate(part, RAISED, PLAIN).replaceAll('-', '−') : part)
      glyphs.push({ character, level });
  }
  let done = 0;
  for (const { 0: whole, 1: braced, 2: bracketed, 3: bare, 4: raised, 5: index, index: start } of text.matchAll(
    SCRIPT,
  )) {
    add(text.slice(done, start), 0);
    add(braced ?? bracketed ?? bare ?? raised ?? index, index ? -1 : 1);
    done = start + whole.length;
  }
  add(text.slice(done), 0);
  return glyphs;
}

/** A text for a terminal, whose fonts can be trusted to raise whole numbers only. */
export function raiseDigits(text: string): string {
  const whole = /\^(?:\{([-+]?\d+)\}|([-+]?\d+)(?!\.?\d))/g;
  return text.replace(whole, (_, braced?: string, bare?: string) => translate(braced ?? bare ?? '', PLAIN, RAISED));
}
