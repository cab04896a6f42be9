import { checkLimit, InputError, LIMITS, readSheets, readTable, readWorkbook } from 'fracsolve';
import type { ReadTable, TableJob } from '../protocol.js';

/** A workbook is a ZIP archive, whatever its name, and those start with these bytes. */
const ZIP_MARK = [0x50, 0x4b, 3];

/** Reads a file that the user has dropped. It never throws: whatever goes wrong is in the result. */
export async function readDropped({ file, options: { sheet, ...rest } }: TableJob): Promise<ReadTable> {
  const options = { ...rest, file: file.name };
  let content: ReadTable['content'];
  try {
    checkLimit(file.size, LIMITS.tableBytes, 'bytes of data', 'Thin the rows out.');
    const bytes = new Uint8Array(await file.arrayBuffer());
    const isWorkbook = ZIP_MARK.every((byte, i) => bytes[i] === byte);
    content = isWorkbook ? await readSheets(bytes, file.name) : bytes;
    const hasSheets = isWorkbook || sheet !== undefined;
    return { content, table: hasSheets ? await readWorkbook(bytes, { ...options, sheet }) : readTable(bytes, options) };
  } catch (error) {
    return {
      content,
      fault: error instanceof InputError ? error.message : `${file.name} cannot be read: ${String(error)}`,
    };
  }
}
