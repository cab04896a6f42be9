import { raiseDigits } from './typeset.js';

/** A user's text on one line of at most `length` characters, free of the codes that steer a terminal or spoil XML. */
export function plainText(text: string, length = 200): string {
  const visible = /^[ -~]*$/.test(text) ? text : text.replace(/[\p{Cc}\p{Cs}\u2028\u2029\ufffe\uffff]/gu, ' ');
  const characters = [...visible];
  return characters.length > length ? `${characters.slice(0, length - 1).join('')}…` : visible;
}

/** A label or a name in a terminal's chart. */
export function terminalText(text: string, length: number): string {
  return plainText(raiseDigits(text), length);
}

/** A user's text, for the content or a quoted attribute of an HTML or SVG element. */
export function markupText(text: string, length?: number): string {
  return plainText(text, length).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
