import { excerpt } from '@fracsolve/core/internal';
import { DECIMAL_COMMA_REMEDY, NEARBY } from './characters.js';

const REMEDIES: Readonly<Record<string, string>> = {
  ')': 'It closes no bracket. Remove it.',
  '=': 'An equation has one =, and a comparison is written ==.',
  ';': `Part values with a comma and a space. ${DECIMAL_COMMA_REMEDY}`,
  '%': 'Write mod(a, b) for a remainder.',
  '&': 'Multiply conditions, as in (t > 1)*(t < 2).',
  '|': 'Write abs(x) for a magnitude, and max(a, b) for one condition or another.',
  '?': 'Write if(condition, a, b).',
  '!': 'Write gamma(n + 1) for a factorial.',
  '[': 'Group with round brackets.',
  '{': 'Group with round brackets.',
  '\\': 'Write names with no backslash.',
  '∇': 'Write grad(u), div(…) or laplacian(u).',
  '∂': 'Write a partial derivative as u_t or u_xx.',
  '√': 'Write sqrt(x).',
};

/** What went wrong where an expression cannot go on at this offset, and what its author likely meant. */
export function diagnose(text: string, at: number): string {
  const before = text.slice(Math.max(0, at - NEARBY), at).trimEnd();
  const after = text.slice(at, at + NEARBY);
  const followsDigit = /\d$/.test(before);
  if (/^[\p{L}\w(]/u.test(after)) {
    if (/(?<!\w)D ?(\^\S+)?$/.test(before)) return 'a derivative is written D[order] y, as in D[0.5] y.';
    if (/(?<!\w)d\^\(?\d\)?$/.test(before) && /\/\s*d/.test(after))
      return "a higher derivative is written y'', or u_xx in space.";
    if (before.endsWith(')') && /^_[txy]/.test(after))
      return 'a derivative of an expression is written dx(…), dy(…) or D[1](…).';
    if (followsDigit && /^\d/.test(after)) return 'a number has no spaces in it. Remove them, or add a sign.';
    if (before === '') return 'a sign is missing before this. For a product, write *.';
    const product = `${before.split(' ').at(-1)}*${after.split(' ')[0]}`;
    return `a sign is missing here. For a product, write: ${excerpt(product)}`;
  }
  if (followsDigit && /^,\d/.test(after)) return `a number cannot hold a comma. ${DECIMAL_COMMA_REMEDY}`;
  const [character] = after;
  if (character === '{' && /(?<!\w)D\^$/.test(before)) return 'a derivative is written D[order] y, as in D[0.5] y.';
  const remedy = REMEDIES[character] ?? 'An expression has numbers, names, functions, brackets and + - * / ^ < > ==.';
  return `unexpected ${JSON.stringify(character)}. ${remedy}`;
}
