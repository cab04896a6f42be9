// Solves one job at a time, and keeps its result for a download.
import type { Fault, Job, SolvingReply, SolvingRequest } from '../protocol.js';
import { faultOf, runJob } from './job.js';

/** A fit to a spectrum makes thousands of trials in a second, and nobody reads more than a few. */
const PROGRESS_MILLISECONDS = 100;

let reportedAt = 0;
let controller = new AbortController();
let latestCsv: (() => Iterable<string>) | undefined;

const reply = (message: SolvingReply): void => postMessage(message);

async function solve(job: Job): Promise<void> {
  controller = new AbortController();
  latestCsv = undefined;
  const { outcome, csv } = await runJob(job, {
    signal: controller.signal,
    onOutline: (outline) => reply({ type: 'outline', outline }),
    onProgress: (progress) => reply({ type: 'progress', progress }),
    onStopped: () => reply({ type: 'stopped' }),
    onFitProgress({ solves, sumOfSquares }) {
      if (performance.now() - reportedAt < PROGRESS_MILLISECONDS) return;
      reportedAt = performance.now();
      reply({ type: 'fitting', solves, sumOfSquares });
    },
  });
  latestCsv = csv;
  reply({ type: 'outcome', outcome });
}

function csvFile(): Blob | Fault {
  if (!latestCsv) return { message: 'There is no result to save. Press Solve.' };
  try {
    return new Blob([...latestCsv()], { type: 'text/csv' });
  } catch (error) {
    return faultOf(error);
  }
}

addEventListener('message', ({ data: request }: MessageEvent<SolvingRequest>) => {
  if (request.type === 'solve') solve(request.job).catch(reportError);
  else if (request.type === 'abort') controller.abort(request.keepPart);
  else reply({ type: 'csv', file: csvFile() });
});
