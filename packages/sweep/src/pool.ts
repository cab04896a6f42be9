import { fileURLToPath } from 'node:url';
import { InputError, SolveError } from 'fracsolve';
import { Piscina } from 'piscina';
import { THREAD_LIMITS, threadsThatFit } from './address-space.js';
import type { CaseFailure, SweepFolder } from './folder.js';
import type { Case } from './grid.js';
import type { Measures } from './measures.js';
import type { Source } from './source.js';
import type { WorkerReply, WorkerSetup } from './worker.js';

export interface PoolOptions {
  readonly jobs: number;
  readonly measures: Measures;
  readonly signal?: AbortSignal;
  onCase(done: Case, failure?: CaseFailure): void;
}

/** From the sources, from either build, and from a bundle that puts the worker beside itself in a folder named dist. */
const WORKER = '../dist/sweep-worker.cjs';

function endedItsThread(error: unknown): error is Error {
  const { code, message } = error as NodeJS.ErrnoException;
  return code === 'ERR_WORKER_OUT_OF_MEMORY' || /^worker exited/.test(message);
}

/** Solves cases on a pool of threads. A case that takes its thread down is recorded like any other failure. */
export async function runPool(
  source: Source,
  folder: SweepFolder,
  cases: readonly Case[],
  { jobs, measures, signal, onCase }: PoolOptions,
): Promise<void> {
  const cancelled = (): SolveError =>
    new SolveError('cancelled', 'The sweep was stopped. Its finished cases are kept: run it again for the rest.');
  if (signal?.aborted) throw cancelled();
  if (cases.length === 0) return;
  const threads = Math.max(1, Math.min(jobs, cases.length, threadsThatFit()));
  const workerData: WorkerSetup = { source, measures, out: folder.path, fingerprint: folder.fingerprint };
  const pool = new Piscina<Case | undefined, WorkerReply>({
    filename: fileURLToPath(new URL(WORKER, import.meta.url)),
    name: 'solveCase',
    minThreads: threads,
    maxThreads: threads,
    workerData,
    resourceLimits: THREAD_LIMITS,
    // By default a thread blocks between cases, and a plugin's timers and writes with it.
    atomics: 'disabled',
  });
  const waiting = cases.values();
  let open = true;

  async function work(): Promise<void> {
    for (const next of waiting) {
      const { failure, obstacle } = await pool.run(next).catch((error: unknown): WorkerReply => {
        if (!open || !endedItsThread(error)) throw error;
        const crash = { failure: { code: 'crashed', message: `its thread ended: ${error.message}` } };
        folder.writeCase(next.file, next.parameters, crash);
        return crash;
      });
      if (!open) return;
      if (obstacle) throw new InputError(obstacle);
      onCase(next, failure);
    }
  }

  /** The threads are idle by now, so each gets one of these tasks. One that ends meanwhile has no case to lose. */
  const settleAll = (): Promise<unknown> =>
    Promise.allSettled(Array.from({ length: threads }, () => pool.run(undefined, { name: 'settle' })));

  let stop = (): void => {};
  try {
    await new Promise((resolve, reject) => {
      stop = () => reject(cancelled());
      signal?.addEventListener('abort', stop);
      // Piscina replaces a thread that ends between two cases.
      pool.on('error', (error) => endedItsThread(error) || reject(error));
      Promise.all(Array.from({ length: threads }, work))
        .then(settleAll)
        .then(resolve, reject);
    });
  } finally {
    open = false;
    signal?.removeEventListener('abort', stop);
    await pool.destroy();
  }
}
