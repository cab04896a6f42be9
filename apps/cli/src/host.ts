import { fstatSync, writeSync } from 'node:fs';
import { InputError } from 'fracsolve';

/** Standard output or standard error. */
export interface OutputStream {
  write(text: string): void;
  readonly isTerminal: boolean;
  readonly columns: number;
  /** Bits of colour. It is 1, for none, unless this is a terminal and NO_COLOR is not set. */
  readonly colorDepth: number;
}

/** What a command knows of the world beside files. Results go to `out`, and messages to `err`. */
export interface Host {
  readonly out: OutputStream;
  readonly err: OutputStream;
}

const WAIT_MILLISECONDS = 2;

/** Writes to a file or a pipe, and waits for a slow reader. Once the reader has gone, it returns false. */
function writeAll(descriptor: number, text: string): boolean {
  const bytes = Buffer.from(text);
  for (let written = 0; written < bytes.length;) {
    try {
      written += writeSync(descriptor, bytes, written);
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      if (code === 'EPIPE' || code === 'EOF') return false;
      if (code !== 'EAGAIN') throw new InputError(`cannot write the output: ${message}.`, { cause: error });
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, WAIT_MILLISECONDS);
    }
  }
  return true;
}

/** Node's streams take milliseconds to load and would buffer a whole large result, so only a terminal gets one. */
function processStream(descriptor: 1 | 2): OutputStream {
  const stream = fstatSync(descriptor).isCharacterDevice()
    ? process[descriptor === 1 ? 'stdout' : 'stderr']
    : undefined;
  if (stream?.isTTY) {
    const colorDepth = process.env.NO_COLOR ? 1 : stream.getColorDepth();
    return { write: (text) => stream.write(text), isTerminal: true, columns: stream.columns || 80, colorDepth };
  }
  let open = true;
  return { write: (text) => (open &&= writeAll(descriptor, text)), isTerminal: false, columns: 80, colorDepth: 1 };
}

export function processHost(): Host {
  return { out: processStream(1), err: processStream(2) };
}
