import { createRequire } from 'node:module';
import type * as Threads from 'node:worker_threads';

/** The places in the flags that the two threads share. */
const PRESSED = 0;
const RELEASED = 1;

// Node gives a worker no signals, but does break off a script with `breakOnSigint` in any thread.
const WATCHER = `
  const { workerData: flags } = require('node:worker_threads');
  try {
    require('node:vm').runInNewContext('Atomics.wait(flags, ${RELEASED}, 0)', { flags }, { breakOnSigint: true });
  } catch (error) {
    if (error.code === 'ERR_SCRIPT_EXECUTION_INTERRUPTED') Atomics.store(flags, ${PRESSED}, 1);
  }`;

/**
 * Sees one Ctrl-C while the main thread computes, when no signal handler can run. A sleeping thread takes the signal in
 * the handlers' place, and sets a flag. The next Ctrl-C ends the process.
 */
export class CtrlCWatch {
  private readonly flags = new Int32Array(new SharedArrayBuffer(2 * Int32Array.BYTES_PER_ELEMENT));

  constructor() {
    // Where there can be no thread, the handlers still act between steps.
    try {
      // Loading this module only now spares every short run its time.
      const { Worker } = createRequire(process.execPath)('node:worker_threads') as typeof Threads;
      new Worker(WATCHER, { eval: true, execArgv: [], workerData: this.flags }).on('error', () => {}).unref();
    } catch {
      return;
    }
  }

  get wasPressed(): boolean {
    return Atomics.load(this.flags, PRESSED) === 1;
  }

  release(): void {
    Atomics.store(this.flags, RELEASED, 1);
    Atomics.notify(this.flags, RELEASED);
  }
}
