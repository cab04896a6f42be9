import { SolveError } from '@fracsolve/core';
import type { AnalysisOptions } from './subject.js';

/** As often as a solve reports. */
const PROGRESS_MILLISECONDS = 50;

/** A function for long loops to call. It lets a caller's progress handler run, and throws once the signal is aborted. */
export function checkpointOf({ signal, onProgress }: AnalysisOptions, t: number): () => void {
  let last = performance.now();
  return () => {
    if (signal?.aborted) throw new SolveError('cancelled', 'The analysis was cancelled.', { cause: signal.reason });
    if (!onProgress || performance.now() - last < PROGRESS_MILLISECONDS) return;
    last = performance.now();
    onProgress({ t, fraction: 0, steps: 0 });
  };
}
