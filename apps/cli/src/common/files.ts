import * as fs from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import { checkLimit, InputError } from 'fracsolve';
import { listWords } from '@fracsolve/core/internal';
import { FILE_FAULTS, isStream, realTarget, withFile } from '@fracsolve/sweep/internal';

/** The bytes that one call reads. */
const CHUNK = 2 ** 16;

/** The bytes of a file or, for `-`, of standard input. Reading stops as soon as there are too many. */
export function readInput(path: string, mostBytes: number): Uint8Array {
  return withFile('read', path, () => {
    const descriptor = path === '-' ? 0 : fs.openSync(path, 'r');
    try {
      const chunks: Buffer[] = [];
      const { size } = fs.fstatSync(descriptor);
      for (let total = 0; ;) {
        checkLimit(Math.max(size, total), mostBytes, `bytes in ${path}`, 'Check that this is the right file.');
        const chunk = Buffer.allocUnsafe(CHUNK);
        const length = fs.readSync(descriptor, chunk);
        if (length === 0) return Buffer.concat(chunks);
        chunks.push(chunk.subarray(0, length));
        total += length;
      }
    } finally {
      if (path !== '-') fs.closeSync(descriptor);
    }
  });
}

export function extensionOf(path: string): string {
  return extname(path).toLowerCase();
}

/** Refuses, before any work is done, a path that could not be written or that is one of the command's `inputs`. */
export function checkOutputPath(path: string, extensions: readonly string[], inputs: readonly string[] = []): void {
  const refuse = (reason: string): never => {
    throw new InputError(`cannot write ${path}: ${reason}`);
  };
  if (!extensions.includes(extensionOf(path))) refuse(`the name must end in ${listWords(extensions)}.`);
  withFile('write', path, () => {
    const target = realTarget(path);
    if (inputs.some((input) => realTarget(input) === target)) refuse('it is the input. Choose another name.');
    if (isStream(path)) return;
    const folder = fs.existsSync(dirname(path)) ? dirname(target) : dirname(path);
    if (!fs.existsSync(folder)) refuse(`there is no folder ${folder}. Create it first.`);
    fs.accessSync(dirname(target), fs.constants.W_OK);
    try {
      if (fs.statSync(target).isDirectory() || /[\\/]$/.test(path)) refuse(FILE_FAULTS.EISDIR);
      fs.accessSync(target, fs.constants.W_OK);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
    }
  });
}

/** Where an incomplete result goes: to the path asked for if it replaces nothing, and else beside it, as `r.partial.csv`. */
export function partialPath(path: string): string {
  if (!fs.existsSync(path) || isStream(path)) return path;
  return join(dirname(path), `${basename(path, extname(path))}.partial${extname(path)}`);
}
