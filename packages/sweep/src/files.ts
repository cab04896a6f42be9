import * as fs from 'node:fs';
import { basename, dirname, isAbsolute, join, resolve, sep } from 'node:path';
import { InputError } from '@fracsolve/core';

/** The characters that are worth a system call. */
const CHUNK = 2 ** 16;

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
  ELOOP: 'its symbolic links go round in a circle. Check where they lead.',
  ENAMETOOLONG: 'the name is too long. Choose a shorter one.',
};

/** An error of the system as one of ours. Any other comes back as it is. */
export function fileError(verb: 'read' | 'write', path: string, cause: unknown): unknown {
  const { code, syscall, message } = cause as NodeJS.ErrnoException;
  if (code === undefined || syscall === undefined) return cause;
  return new InputError(`cannot ${verb} ${path}: ${FILE_FAULTS[code] ?? message}`, { cause });
}

/** Runs work on a file, and turns the system's errors into ours. */
export function withFile<T>(verb: 'read' | 'write', path: string, work: () => T): T {
  try {
    return work();
  } catch (cause) {
    throw fileError(verb, path, cause);
  }
}

/** The result of a call that the system may refuse, where the work can go on without it. */
export function attempt<T>(call: () => T): T | undefined {
  try {
    return call();
  } catch {
    return undefined;
  }
}

/** Linux follows this many symbolic links, and then takes them for a loop. */
const MOST_LINKS = 40;

/** The file that a path stands for, which need not exist yet, so that a write goes through a symbolic link. */
export function realTarget(path: string): string {
  let target = path;
  for (let links = 0; links < MOST_LINKS; links++) {
    const folder = attempt(() => fs.realpathSync.native(dirname(target))) ?? resolve(dirname(target));
    const file = join(folder, basename(target));
    const link = attempt(() => fs.readlinkSync(file));
    if (link === undefined) return file;
    // `join` would cancel a `..` against the name before it, which may itself be a link.
    target = isAbsolute(link) ? link : `${folder}${sep}${link}`;
  }
  return target;
}

/** Joins short pieces of text into chunks that are worth a system call. */
export function* chunksOf(pieces: string | Iterable<string>): Generator<string> {
  let chunk = '';
  for (const piece of typeof pieces === 'string' ? [pieces] : pieces) {
    chunk += piece;
    if (chunk.length < CHUNK) continue;
    yield chunk;
    chunk = '';
  }
  yield chunk;
}

export function writeInChunks(pieces: string | Iterable<string>, write: (chunk: string) => void): void {
  for (const chunk of chunksOf(pieces)) write(chunk);
}

/** How long a write sleeps before it tries a full pipe again. */
const WAIT_MILLISECONDS = 2;

/** Writes to a file or a pipe, and waits for a slow reader. Once the reader has gone, it returns false. */
export function writeAll(descriptor: number, content: string | Uint8Array): boolean {
  const bytes = typeof content === 'string' ? Buffer.from(content) : content;
  for (let written = 0; written < bytes.length;) {
    try {
      written += fs.writeSync(descriptor, bytes, written);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === 'EPIPE' || code === 'EOF') return false;
      if (code !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, WAIT_MILLISECONDS);
    }
  }
  return true;
}
