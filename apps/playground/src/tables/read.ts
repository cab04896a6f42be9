import { checkTableSize, isWorkbook } from '@fracsolve/core/internal';
import { InputError, readSheets, readTable, readWorkbook } from 'fracsolve';
import type { ReadTable, TableJob } from '../protocol.js';

/** Reads a file that the user has dropped. It never throws: whatever goes wrong is in the result. */
export async function readDropped({ file, options: { sheet, ...rest } }: TableJob): Promise<ReadTable> {
  const options = { ...rest, file: file.name };
  let content: ReadTable['content'];
  try {
    checkTableSize(file.size);
    const bytes = new Uint8Array(await file.arrayBuffer());
    content = isWorkbook(bytes) ? await readSheets(bytes, file.name) : bytes;
    const hasSheets = isWorkbook(bytes) || sheet !== undefined;
    return {
      content,
      table: hasSheets ? await readWorkbook(content, { ...options, sheet }) : readTable(bytes, options),
    };
  } catch (error) {
    return {
      content,
      fault: error instanceof InputError ? error.message : `${file.name} cannot be read: ${String(error)}`,
    };
  }
}
