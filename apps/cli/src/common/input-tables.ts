import * as fs from 'node:fs';
import { dirname, isAbsolute, sep } from 'node:path';
import { FILE_FAULTS, withFile } from '@fracsolve/sweep/internal';
import { InputError, LIMITS, type readSamples, type Samples, type TableReader } from 'fracsolve';
import type { TableFlags } from './data.js';
import { readInput } from './files.js';

/** Breaks off the reading of a problem at its first table, as the code for tables is loaded only then. */
class CodeNeeded extends Error {}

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
  private readonly bytes = new Map<string, Uint8Array>();
  private readonly samples = new Map<string, Samples>();
  private parse?: typeof readSamples;

  /** @param flagsFor How to read the table at a path, where the command line says so. */
  constructor(
    private readonly problemPath: string,
    private readonly flagsFor?: (path: string) => TableFlags | undefined,
  ) {}

  /** The files that have been read. */
  get paths(): string[] {
    return [...this.bytes.keys()];
  }

  /** Runs work that reads the problem. It runs a second time if the problem turns out to name a table. */
  async supply<T>(work: (tables: TableReader) => T): Promise<T> {
    try {
      return work(this.reader);
    } catch (error) {
      if (!(error instanceof CodeNeeded)) throw error;
    }
    this.parse = (await import('../lazy/data.js')).readSamples;
    return work(this.reader);
  }

  private readonly reader: TableReader = (request) => {
    if (!this.parse) throw new CodeNeeded();
    const [key, path] = [JSON.stringify(request), this.pathOf(request.file)];
    const bytes = this.bytes.get(path) ?? readPlainFile(path);
    this.bytes.set(path, bytes);
    const samples = this.samples.get(key) ?? this.parse(bytes, request, this.flagsFor?.(path));
    this.samples.set(key, samples);
    return samples;
  };

  /** Not `join`, which would cancel a `..` against a linked folder, and turn `./-` into the name of standard input. */
  private pathOf(file: string): string {
    return isAbsolute(file) ? file : `${folderOf(this.problemPath)}${sep}${file}`;
  }
}
