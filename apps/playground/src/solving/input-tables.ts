import { InputError, readSamples, type TableReader } from 'fracsolve';
import type { Job } from '../protocol.js';
import { isSameName } from '../text/table-names.js';

/** Gives the inputs that name a file the dropped table of that name. A page knows no folders, so those do not count. */
export function tableReader({ tables = [] }: Job): TableReader {
  return (request) => {
    const wanted = request.file.split(/[/\\]/).at(-1) ?? '';
    const table = tables.find(({ name }) => isSameName(name, wanted));
    if (table) return readSamples(table.content, request);
    const inline = `${request.name}: { times: [0, 1, 2], values: [0, 5, 3] }`;
    throw new InputError(
      `the page has no table ${wanted}. Drop it here, or press Add a table. Or write its samples, as in ${inline}`,
    );
  };
}
