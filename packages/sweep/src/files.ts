import * as fs from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { InputError } from '@fracsolve/core';

/** The characters that are worth a system call. */
const CHUNK = 2 ** 16;

/** The name of a file that is still being written. A process that is killed leaves one behind. */
export const DRAFT_NAME = /^\.[0-9a-f]{16}\.tmp$/;

/** The cause and the remedy for each code of the system. */
export const FILE_FAULTS: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file or folder. Check the path.',
  ENOTDIR: 'a part of the path is not a folder. Check the path.',
  EISDIR: 'it is a folder. Name a file.',
  EACCES: 'permission is denied. Change the permissions, or use another place.',
  EPERM: 'permission is denied. Change the permissions, or use another place.',
  EROFS: 'the disk is read-only. Use another place.',
  ENOSPC: 'the disk is full. Free some space, or use another place.',
  EEXIST: 'it exists already. Choose another name, or remove it first.',
  ENAMETOOLONG: 'the name is too long. Choose a shorter one.',
};

/** Runs work on a file, and turns the system's errors into ours. */
export function withFile<T>(verb: 'read' | 'write', path: string, work: () => T): T {
  try {
    return work();
  } catch (cause) {
    const { code, syscall, message } = cause as NodeJS.ErrnoException;
    if (code === undefined || syscall === undefined) throw cause;
    throw new InputError(`cannot ${verb} ${path}: ${FILE_FAULTS[code] ?? message}`, { cause });
  }
}

/** The file that a path stands for, so that a write goes through a symbolic link and does not replace it. */
export function realTarget(path: string): string {
  return fs.existsSync(path) ? fs.realpathSync(path) : resolve(path);
}

/** Joins short pieces of text into chunks that are worth a system call. */
export function writeInChunks(pieces: string | Iterable<string>, write: (chunk: string) => void): void {
  let chunk = '';
  for (const piece of typeof pieces === 'string' ? [pieces] : pieces) {
    chunk += piece;
    if (chunk.length < CHUNK) continue;
    write(chunk);
    chunk = '';
  }
  write(chunk);
}

/** Loading node:crypto would slow the start of every command, and a draft is never opened over an existing file. */
function draftName(): string {
  return `.${Array.from({ length: 16 }, () => Math.floor(16 * Math.random()).toString(16)).join('')}.tmp`;
}

export interface WriteOptions {
  /** The permissions. By default they are those of the file that is replaced. */
  readonly mode?: number;
  /** Waits until the disk has it all, so that the file is whole even after a power cut. */
  readonly durable?: boolean;
}

/** Writes beside the file and then renames, so that a failure leaves the old file whole. */
export function writeAtomically(
  path: string,
  content: string | Iterable<string> | Uint8Array,
  { mode, durable }: WriteOptions = {},
): void {
  withFile('write', path, () => {
    const target = realTarget(path);
    const old = fs.statSync(target, { throwIfNoEntry: false });
    // A named pipe or a device is written in place, as renaming would remove it.
    const inPlace = old !== undefined && !old.isFile();
    const draft = inPlace ? target : join(dirname(target), draftName());
    const descriptor = fs.openSync(draft, inPlace ? 'w' : 'wx', mode ?? old?.mode);
    try {
      try {
        if (content instanceof Uint8Array) fs.writeFileSync(descriptor, content);
        else writeInChunks(content, (chunk) => fs.writeFileSync(descriptor, chunk));
        if (durable && !inPlace) fs.fsyncSync(descriptor);
      } finally {
        fs.closeSync(descriptor);
      }
      if (!inPlace) fs.renameSync(draft, target);
    } catch (error) {
      if (!inPlace) fs.rmSync(draft, { force: true });
      throw error;
    }
  });
}
