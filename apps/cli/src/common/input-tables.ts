import * as fs from 'node:fs';
import { dirname, isAbsolute, sep } from 'node:path';
import { isWorkbook } from '@fracsolve/core/internal';
import { FILE_FAULTS, withFile } from '@fracsolve/sweep/internal';
import { InputError, LIMITS, type readSamples, type Samples, type Sheets, type TableReader } from 'fracsolve';
import type { TableFlags } from './data.js';
import { readInput } from './files.js';

/** Breaks off the reading of a problem, which cannot wait, for work that must be awaited. */
class MustWait extends Error {
  constructor(readonly work: () => Promise<unknown>) {
    super();
  }
}

/** The folder of a problem file. One that comes from standard input or a pipe has the current folder. */
function folderOf(problemPath: string): string {
  const isPiped = ['-', '/dev/stdin'].includes(problemPath) || !fs.statSync(problemPath).isFile();
  return isPiped ? '.' : dirname(problemPath);
}

/** A problem file may name any path. A pipe or a device could block or never end, so only a plain file is opened. */
function readPlainFile(path: string): Uint8Array {
  if (path.includes('\0')) throw new InputError('the name of the file holds a control character. Remove it.');
  const status = withFile('read', path, () => fs.statSync(path));
  if (status.isFile()) return readInput(path, LIMITS.tableBytes);
  const fault = status.isDirectory() ? FILE_FAULTS.EISDIR : 'it is a pipe or a device. Save the table as a file.';
  throw new InputError(`cannot read ${path}: ${fault}`);
}

/** The tables that the inputs of a problem file name. Each file is read once. */
export class InputTables {
  private readonly files = new Map<string, Uint8Array | Sheets | InputError>();
  private readonly samples = new Map<string, Samples>();
  private parse?: typeof readSamples;

  /** @param flagsFor How to read the table at a path, where the command line says so. */
  constructor(
    private readonly problemPath: string,
    private readonly flagsFor?: (path: string) => TableFlags | undefined,
  ) {}

  /** The files that have been read. */
  get paths(): string[] {
    return [...this.files.keys()];
  }

  /** Runs work that reads the problem. It runs again for each table that the problem turns out to name. */
  async supply<T>(work: (tables: TableReader) => T): Promise<T> {
    for (;;) {
      try {
        return work(this.reader);
      } catch (error) {
        if (!(error instanceof MustWait)) throw error;
        await error.work();
      }
    }
  }

  /** The code for tables is loaded only now. A refusal is kept for the reader to throw, which gives it a place in the problem. */
  private async open(path: string, name: string, bytes: Uint8Array): Promise<void> {
    const { readSamples, readSheets } = await import('../lazy/data.js');
    this.parse = readSamples;
    const refusal = (error: InputError): InputError => new InputError(error.reason);
    this.files.set(path, isWorkbook(bytes) ? await readSheets(bytes, name).catch(refusal) : bytes);
  }

  private readonly reader: TableReader = (request) => {
    const [key, path] = [JSON.stringify(request), this.pathOf(request.file)];
    const content = this.files.get(path);
    if (!content || !this.parse) {
      const bytes = readPlainFile(path);
      throw new MustWait(() => this.open(path, request.file, bytes));
    }
    if (content instanceof InputError) throw content;
    const { sheet, ...flags } = this.flagsFor?.(path) ?? {};
    // The flags are for the sheet of the data, and an input may come from another.
    const isElsewhere = request.sheet !== undefined && String(request.sheet) !== sheet;
    const samples = this.samples.get(key) ?? this.parse(content, { sheet, ...request }, isElsewhere ? {} : flags);
    this.samples.set(key, samples);
    return samples;
  };

  /** Not `join`, which would cancel a `..` against a linked folder, and turn `./-` into the name of standard input. */
  private pathOf(file: string): string {
    return isAbsolute(file) ? file : `${folderOf(this.problemPath)}${sep}${file}`;
  }
}
