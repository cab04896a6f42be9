import { fstatSync } from 'node:fs';
import { withFile, writeAll } from '@fracsolve/sweep/internal';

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
  const write = (text: string): boolean => (open &&= withFile('write', 'the output', () => writeAll(descriptor, text)));
  return { write, isTerminal: false, columns: 80, colorDepth: 1 };
}

export function processHost(): Host {
  return { out: processStream(1), err: processStream(2) };
}
