// What a program must know of a table's file before it loads the package that reads tables.
import { checkLimit, LIMITS } from './limits.js';

/** A workbook is a ZIP archive, whatever its name, and those start with these bytes. */
export function isWorkbook(bytes: Uint8Array): boolean {
  return bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] === 3;
}

export function checkTableSize(bytes: number): void {
  checkLimit(bytes, LIMITS.tableBytes, 'bytes of data', 'Thin the rows out.');
}
