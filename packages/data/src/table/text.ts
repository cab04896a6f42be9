// The bytes of a table as text.
import { InputError } from '@fracsolve/core';
import { checkTableSize, isWorkbook } from '@fracsolve/core/internal';
import { decodeText } from '@fracsolve/problem-file';
import { analyse } from 'chardet';
import { quoted, tableError } from './table.js';

/** The bytes that a code page is guessed from. Names, which are all that it changes, stand near the first foreign one. */
const SAMPLE_BYTES = 4096;

/** An .xls file, and a workbook under a password, start with these. */
const isOldWorkbook = (input: Uint8Array): boolean => input[0] === 0xd0 && input[1] === 0xcf && input[2] === 0x11;

function decodeAs(encoding: string, bytes: Uint8Array): string | undefined {
  try {
    const text = new TextDecoder(encoding).decode(bytes);
    return text.includes('\0') ? undefined : text;
  } catch {
    return undefined;
  }
}

/**
 * The code page of text that is neither Unicode nor Western. Numbers say nothing of it, so they are left out. The guess
 * goes by counts of letters, and a header has few, so the text is repeated to fill the sample.
 */
function guessCodePage(bytes: Uint8Array): string {
  const from =
    bytes.lastIndexOf(
      0x0a,
      bytes.findIndex((byte) => byte > 0x7f),
    ) + 1;
  const letters = bytes.subarray(from, from + SAMPLE_BYTES).map((byte) => (byte < 0x40 ? 0x20 : byte));
  const words = letters.filter((byte, i) => byte !== 0x20 || letters[i - 1] !== 0x20);
  const sample = new Uint8Array(SAMPLE_BYTES).map((_, i) => words[i % words.length]);
  const guess = analyse(sample).find(({ name }) => !/8859-[19]$|125[24]$|ASCII/.test(name));
  // A few words may give no clue, and wrong names are better than no table.
  return guess?.name ?? 'windows-1252';
}

function decode(bytes: Uint8Array, encoding: string | undefined, notes: string[]): string {
  if (isWorkbook(bytes)) throw new InputError('this is a workbook or an archive. Read it with readWorkbook.');
  if (isOldWorkbook(bytes)) throw new InputError('this is an .xls workbook, or a locked one. Save it as .xlsx or CSV.');
  if (encoding !== undefined) {
    const text = decodeAs(encoding, bytes);
    if (text !== undefined) return text;
    throw new InputError(`it cannot be read as ${quoted(encoding)}. Name an encoding such as windows-1251 or gbk.`);
  }
  try {
    return decodeText(bytes);
  } catch (error) {
    const guess = guessCodePage(bytes);
    const text = decodeAs(guess, bytes);
    if (!text) throw error;
    notes.push(`the text is not UTF-8, and is read as ${guess}. If names look wrong, give the encoding.`);
    return text;
  }
}

/** The text of a table. A guess at its encoding is added to `notes`. */
export function textOf(
  input: string | Uint8Array,
  { file, encoding }: { readonly file?: string; readonly encoding?: string },
  notes: string[],
): string {
  if (typeof input !== 'string' && !ArrayBuffer.isView(input))
    throw new InputError('Give a table as text or as bytes.');
  checkTableSize(input.length);
  try {
    const text = typeof input === 'string' ? input : decode(input, encoding, notes);
    // Old programs end a file with Ctrl-Z.
    return (text.endsWith('\x1a') ? text.slice(0, -1) : text).replace(/^\ufeff/, '');
  } catch (error) {
    throw error instanceof InputError ? tableError(file, error.reason) : error;
  }
}
