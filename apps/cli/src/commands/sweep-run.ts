// Runs the cases of a sweep under a progress bar, until they are done or the user interrupts.
import type { SweepProgress, SweepSpec, SweepSummary } from '@fracsolve/sweep';
import { threadsThatFit } from '@fracsolve/sweep/internal';
import type { Host } from '../host.js';
import { tell, warn } from '../common/errors.js';
import { Interruption, ProgressBar } from '../common/progress.js';
import { durationText } from '../common/table.js';
import type { SweepFlags } from './sweep-flags.js';

export async function runCases(
  host: Host,
  problem: Uint8Array,
  spec: SweepSpec,
  flags: SweepFlags,
): Promise<SweepSummary> {
  const { sweep } = await import('../lazy/sweep.js');
  const { jobs, shard, retry, quiet } = flags;
  const room = Math.max(1, threadsThatFit());
  if (jobs !== undefined && jobs > room)
    warn(host, [
      `the limit on virtual memory has room for ${room} of the ${jobs} threads. Raise "ulimit -v" for more.`,
    ]);
  const started = performance.now();
  const bar = new ProgressBar(host.err, quiet);
  const interruption = new Interruption();
  let [done, total, failed] = [0, 0, 0];
  const draw = (): void =>
    bar.update(done / total, total ? `${done} of ${total} cases${failed ? `, ${failed} failed` : ''}` : '');
  function onProgress(progress: SweepProgress): void {
    ({ done, total } = progress);
    if (progress.failure) failed++;
  }
  const ticker = setInterval(draw, 100);
  interruption.listen();
  const summary = await sweep(problem, {
    ...spec,
    jobs,
    shard,
    retry,
    onProgress,
    signal: interruption.signal,
  }).finally(() => {
    clearInterval(ticker);
    interruption.release();
    bar.clear();
  });
  const time = durationText((performance.now() - started) / 1000);
  const kept = summary.cases.length - done;
  if (!quiet)
    tell(
      host,
      `Ran ${done} of ${summary.cases.length} cases in ${time}${kept ? `, and kept ${kept} from before` : ''}.`,
    );
  return summary;
}
