import { InputError } from '@fracsolve/core';

/** Bytes 0x80 to 0x9f of Windows-1252, in which it differs from Latin-1. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

function startsWith(bytes: Uint8Array, ...mark: number[]): boolean {
  return mark.every((byte, i) => bytes[i] === byte);
}

/** The byte order of UTF-16: from its mark or, with none, from the zero bytes that ASCII characters leave. */
function utf16Order(bytes: Uint8Array): 'le' | 'be' | undefined {
  if (startsWith(bytes, 0xff, 0xfe)) return 'le';
  if (startsWith(bytes, 0xfe, 0xff)) return 'be';
  const head = bytes.subarray(0, 4096);
  const zeros = [0, 0];
  head.forEach((byte, i) => (zeros[i % 2] += Number(byte === 0)));
  if (Math.max(...zeros) * 16 <= head.length) return undefined;
  return zeros[1] > zeros[0] ? 'le' : 'be';
}

function decodeStrictly(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** Western text has its accents one or two at a time. Longer runs are another alphabet, or UTF-8 with a stray byte. */
const NOT_WESTERN = /[^\0-\x7f\xa0]{3}|[\xc2\xc3\xce\xcf][^\0-\x7f\xc0-\xff]/;

function decodeWindows1252(bytes: Uint8Array): string {
  const latin = new TextDecoder('windows-1252').decode(bytes);
  const at = latin.search(NOT_WESTERN);
  if (at >= 0) {
    const line = bytes.subarray(0, at).reduce((count, byte) => count + Number(byte === 0x0a), 1);
    throw new InputError(`the file is not valid UTF-8, and line ${line} is not Windows-1252 either. Save it in UTF-8.`);
  }
  // Some versions of Node decode this code page as Latin-1.
  return latin.replace(/[\x80-\x9f]/g, (character) => WINDOWS_1252[character.charCodeAt(0) - 0x80]);
}

/**
 * The text of a file, without its byte-order mark. It reads UTF-8, and UTF-16 with or without a mark. Other text is read
 * as Windows-1252 where it looks Western.
 *
 * @throws InputError for bytes that are not text in any of these.
 */
export function decodeText(bytes: Uint8Array): string {
  const order = utf16Order(bytes);
  const marked = order || startsWith(bytes, 0xef, 0xbb, 0xbf);
  const text =
    decodeStrictly(bytes, order ? `utf-16${order}` : 'utf-8') ?? (marked ? undefined : decodeWindows1252(bytes));
  if (text !== undefined && !text.includes('\0')) return text;
  throw new InputError('the file is not text in UTF-8 or UTF-16. Save it as plain text in UTF-8.');
}
