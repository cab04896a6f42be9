// Solves one job at a time, and keeps its result for a download.
import { csvLines } from '@fracsolve/plot';
import type { Fault, Job, SolvingReply, SolvingRequest } from '../protocol.js';
import { analysisCsv } from './analysis.js';
import { faultOf, runJob } from './job.js';

let controller = new AbortController();
let latestCsv: (() => Iterable<string>) | undefined;

const reply = (message: SolvingReply): void => postMessage(message);

async function solve(job: Job): Promise<void> {
  controller = new AbortController();
  latestCsv = undefined;
  const { outcome, solution } = await runJob(job, {
    signal: controller.signal,
    onOutline: (outline) => reply({ type: 'outline', outline }),
    onProgress: (progress) => reply({ type: 'progress', progress }),
    onStopped: () => reply({ type: 'stopped' }),
  });
  const { analysis } = outcome;
  latestCsv = analysis ? () => analysisCsv(analysis) : solution && (() => csvLines(solution.toResult()));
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
