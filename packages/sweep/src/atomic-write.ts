import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { attempt, chunksOf, fileError, realTarget, writeAll } from './files.js';

type Content = string | Iterable<string> | Uint8Array;
type Chunks = Iterable<string | Uint8Array>;

/** The name of a file that is still being written. A process that is killed leaves one behind. */
export const DRAFT_NAME = /^\.[0-9a-f]{16}\.tmp$/;

/** Loading node:crypto would slow the start of every command, and a draft is never opened over an existing file. */
function draftName(): string {
  return `.${Array.from({ length: 16 }, () => Math.floor(16 * Math.random()).toString(16)).join('')}.tmp`;
}

/** The descriptor of standard output or standard error, if it leads to this file. */
function standardStream(path: string): number | undefined {
  // The number of a file can be too large for a double.
  const { dev, ino } = fs.statSync(path, { bigint: true });
  return [1, 2].find((descriptor) => {
    const stream = attempt(() => fs.fstatSync(descriptor, { bigint: true }));
    return ino > 0 && stream?.ino === ino && stream.dev === dev;
  });
}

/** Whether a path leads to a pipe, a device or our own output. Renaming would remove it, so it is written in place. */
export function isStream(path: string): boolean {
  const file = fs.statSync(path, { throwIfNoEntry: false });
  return file !== undefined && !file.isDirectory() && (!file.isFile() || standardStream(path) !== undefined);
}

function writeInPlace(path: string, chunks: Chunks): void {
  // Opening /dev/stdout anew would fail for a socket, and would empty a file that the shell appends to.
  const stream = standardStream(path);
  const descriptor = stream ?? fs.openSync(path, 'w');
  try {
    for (const chunk of chunks) if (!writeAll(descriptor, chunk)) break;
  } finally {
    if (stream === undefined) fs.closeSync(descriptor);
  }
}

/** Only root may give a file away, only a member may give it to a group, and some disks have no permissions at all. */
function inheritAccess(descriptor: number, { uid, gid, mode }: fs.Stats): void {
  attempt(() => fs.fchownSync(descriptor, -1, gid));
  // The umask has cut the mode that the draft was opened with.
  attempt(() => fs.fchmodSync(descriptor, mode));
  attempt(() => fs.fchownSync(descriptor, uid, -1));
}

/** Waits until the disk has the data. A full disk on a network may show only now. */
function syncFile(descriptor: number): void {
  try {
    fs.fsyncSync(descriptor);
  } catch (error) {
    const unsupported = ['EINVAL', 'ENOTSUP'].includes((error as NodeJS.ErrnoException).code ?? '');
    if (!unsupported) throw error;
  }
}

/** Waits until the disk has the names in a folder, so that a rename outlasts a power cut. */
function syncFolder(folder: string): void {
  const descriptor = fs.openSync(folder, 'r');
  try {
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

function* replaceFile(target: string, chunks: Chunks, mode?: number): Generator<void> {
  yield;
  const old = mode === undefined ? fs.statSync(target, { throwIfNoEntry: false }) : undefined;
  const draft = join(dirname(target), draftName());
  const descriptor = fs.openSync(draft, 'wx', mode ?? old?.mode);
  try {
    try {
      if (old) inheritAccess(descriptor, old);
      for (const chunk of chunks) {
        writeAll(descriptor, chunk);
        yield;
      }
      syncFile(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
    yield;
    fs.renameSync(draft, target);
  } finally {
    fs.rmSync(draft, { force: true });
  }
  // Windows cannot sync a folder, and the file is in its place by now.
  attempt(() => syncFolder(dirname(target)));
}

/**
 * {@link writeAtomically} in short steps. The first makes no draft yet, and a caller that stops after any step leaves the
 * old file and no draft. A stream is written with no step, as nothing could be taken back.
 */
export function* atomicWriteSteps(path: string, content: Content, mode?: number): Generator<void> {
  const chunks = content instanceof Uint8Array ? [content] : chunksOf(content);
  try {
    if (isStream(path)) writeInPlace(path, chunks);
    else yield* replaceFile(realTarget(path), chunks, mode);
  } catch (cause) {
    throw fileError('write', path, cause);
  }
}

/**
 * Writes a draft beside the file and then renames it, so that a failure or a power cut leaves the old file or the new one
 * whole. With no `mode`, the new file has the permissions, the group and the owner of the old.
 */
export function writeAtomically(path: string, content: Content, mode?: number): void {
  Array.from(atomicWriteSteps(path, content, mode));
}
