// A solve is synchronous, but a plugin may start timers, writes and promises that outlast it. Node calls their failure
// uncaught, and would end the thread in the middle of whichever case came next.
import { AsyncLocalStorage } from 'node:async_hooks';
import { setImmediate, setTimeout } from 'node:timers/promises';

type OnError = (error: unknown) => void;

/** How long a thread waits for such work after its last case. A timer that repeats would never end. */
const SETTLE_MILLISECONDS = 2000;
const POLL_MILLISECONDS = 5;

const starter = new AsyncLocalStorage<OnError>();
let latest: OnError | undefined;

/**
 * Runs work, and hands `onError` the failure of anything that it started, however late that comes. A promise that is
 * rejected at once is reported before this returns. A failure that belongs to no work goes to the latest.
 */
export async function withLooseEnds<T>(work: () => T, onError: OnError): Promise<T> {
  if (!latest) {
    const report: OnError = (error) => (starter.getStore() ?? latest)?.(error);
    process.on('uncaughtException', report).on('unhandledRejection', report);
  }
  latest = onError;
  const result = starter.run(onError, work);
  await setImmediate();
  return result;
}

/** Lets a plugin's last work end, and what it has printed arrive, before the pool ends this thread. */
export async function settle(): Promise<void> {
  const deadline = performance.now() + SETTLE_MILLISECONDS;
  // The ports are the thread's links to the pool.
  const isBusy = (): boolean =>
    process.getActiveResourcesInfo().some((kind) => kind !== 'MessagePort') ||
    process.stdout.writableLength + process.stderr.writableLength > 0;
  // A timer counts as active until its turn is over, so each wait ends in a turn of another kind.
  while (isBusy() && performance.now() < deadline) await setTimeout(POLL_MILLISECONDS).then(() => setImmediate());
}
