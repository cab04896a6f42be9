import { checkLimit, decodeText, LIMITS } from 'fracsolve';

/** The text of a problem file, in any encoding that the command line takes. */
export async function problemText(file: File): Promise<string> {
  checkLimit(file.size, LIMITS.fileBytes, 'bytes', 'A problem file is smaller. For a table, use another ending.');
  return decodeText(new Uint8Array(await file.arrayBuffer()));
}
