// Clusters often limit the addresses of a process, by `ulimit -v`. A thread that finds none left ends the whole process.
import { readFileSync } from 'node:fs';
import { attempt } from './files.js';

/** By default V8 reserves 512 MB of addresses for each thread's machine code, of which a solve fills a few. */
export const THREAD_LIMITS = { codeRangeSizeMb: 64 } as const;

/** The addresses to allow for a thread: some 150 MB to start it, and the rest for what it solves. */
const THREAD_BYTES = 2 ** 29;

/** A number in one of the files in which Linux describes this process. NaN where there is none. */
function processFigure(file: string, pattern: RegExp): number {
  return Number(attempt(() => pattern.exec(readFileSync(`/proc/self/${file}`, 'utf8'))?.[1]));
}

/** How many more threads this process has addresses for. Infinity where it has no limit. */
export function threadsThatFit(): number {
  const free =
    processFigure('limits', /^Max address space +(\d+)/m) - 1024 * processFigure('status', /^VmSize:\s+(\d+) kB/m);
  return Number.isNaN(free) ? Infinity : Math.floor(free / THREAD_BYTES);
}
