import { createRequire } from 'node:module';
import type * as Threads from 'node:worker_threads';
import { THREAD_LIMITS, threadsThatFit } from '@fracsolve/sweep/internal';

/** The places in the flags that the two threads share. */
const PRESSED = 0;
const RELEASED = 1;
const WATCHING = 2;
const FLAGS = 3;

/** The thread wakes at once. This only keeps one that has died from holding up the command. */
const RELEASE_MILLISECONDS = 1000;

// Node gives a worker no signals, but does break off a script with `breakOnSigint` in any thread.
const WATCHER = `
  const { workerData: flags } = require('node:worker_threads');
  Atomics.store(flags, ${WATCHING}, 1);
  try {
    if (!Atomics.load(flags, ${RELEASED}))
      require('node:vm').runInNewContext('Atomics.wait(flags, ${RELEASED}, 0)', { flags }, { breakOnSigint: true });
  } catch (error) {
    if (error.code === 'ERR_SCRIPT_EXECUTION_INTERRUPTED') Atomics.store(flags, ${PRESSED}, 1);
  }
  Atomics.store(flags, ${WATCHING}, 0);
  Atomics.notify(flags, ${WATCHING});`;

/**
 * Sees one Ctrl-C while the main thread computes, when no signal handler can run. A sleeping thread takes the signal in
 * the handlers' place, and sets a flag. The next Ctrl-C ends the process.
 */
export class CtrlCWatch {
  private readonly flags = new Int32Array(new SharedArrayBuffer(FLAGS * Int32Array.BYTES_PER_ELEMENT));

  constructor() {
    // Where there can be no thread, the handlers still act between steps.
    if (threadsThatFit() < 1) return;
    try {
      // Loading this module only now spares every short run its time.
      const { Worker } = createRequire(process.execPath)('node:worker_threads') as typeof Threads;
      const options = { eval: true, execArgv: [], workerData: this.flags, resourceLimits: THREAD_LIMITS };
      new Worker(WATCHER, options).on('error', () => {}).unref();
    } catch {
      return;
    }
  }

  get wasPressed(): boolean {
    return Atomics.load(this.flags, PRESSED) === 1;
  }

  /** Waits for the thread. As it leaves, Node resets the signal, which would undo a handler that was added since. */
  release(): void {
    Atomics.store(this.flags, RELEASED, 1);
    Atomics.notify(this.flags, RELEASED);
    Atomics.wait(this.flags, WATCHING, 1, RELEASE_MILLISECONDS);
  }
}
