import { atomicWriteSteps } from '@fracsolve/sweep/internal';
import { SolveError } from 'fracsolve';
import { Interruption } from './progress.js';

/** Lets Node run the handlers of the signals that have come. */
const nextTurn = (): Promise<void> => new Promise((resume) => setImmediate(resume));

/** Writes a file of the command's output, whole or not at all. Ctrl-C stops the write, and leaves the file as it was. */
export async function saveFile(path: string, content: string | Iterable<string> | Uint8Array): Promise<void> {
  const interruption = new Interruption();
  const steps = atomicWriteSteps(path, content);
  // A plugin's stray error can end the process between two steps.
  const removeDraft = (): void => void steps.return(undefined);
  process.once('exit', removeDraft);
  try {
    while (!steps.next().done) {
      interruption.listen();
      await nextTurn();
      if (interruption.signal.aborted)
        throw new SolveError('cancelled', `The writing of ${path} was stopped. Nothing has changed there.`);
    }
  } finally {
    removeDraft();
    process.off('exit', removeDraft);
    interruption.release();
  }
}
