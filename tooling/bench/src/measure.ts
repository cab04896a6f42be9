import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import type { Report } from './suite.js';

/** The best time of `work` in milliseconds. It runs at least once, and again until `budget` milliseconds are spent. */
export function bestTime(work: () => unknown, budget = 300): number {
  let best = Infinity;
  const deadline = performance.now() + budget;
  do {
    const started = performance.now();
    work();
    best = Math.min(best, performance.now() - started);
  } while (performance.now() < deadline);
  return best;
}

export interface IsolatedRun {
  readonly milliseconds: number;
  /** The peak resident memory of the whole process. */
  readonly megabytes: number;
}

/** Runs the body of an ES module in a fresh process, with the built library in scope as `fracsolve`. */
export function isolated(body: string): IsolatedRun {
  const program = `
    import * as fracsolve from 'fracsolve';
    const started = performance.now();
    { ${body} }
    const milliseconds = performance.now() - started;
    // On Linux, maxRSS starts from the peak of the parent process. VmHWM does not.
    const status = await import('node:fs/promises').then((fs) => fs.readFile('/proc/self/status', 'utf8')).catch(() => '');
    const kilobytes = Number(/VmHWM:\\s*(\\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS);
    console.log(JSON.stringify({ milliseconds, megabytes: kilobytes / 1024 }));`;
  const cwd = fileURLToPath(new URL('..', import.meta.url));
  const printed = execFileSync(process.execPath, ['--input-type=module', '-e', program], { cwd, encoding: 'utf8' });
  return JSON.parse(printed) as IsolatedRun;
}

/** The time and the peak memory of a program for each end of the time span, each in a fresh process and beside the first. */
export function againstSpan(
  ends: readonly number[],
  bodyFor: (end: number) => string,
): Pick<Report, 'columns' | 'rows'> {
  const runs = ends.map((end) => isolated(bodyFor(end)));
  return {
    columns: ['span', 'ms', 'time ratio', 'peak MB', 'memory ratio'],
    rows: runs.map(({ milliseconds, megabytes }, i) => [
      ends[i],
      milliseconds,
      milliseconds / runs[0].milliseconds,
      megabytes,
      megabytes / runs[0].megabytes,
    ]),
  };
}
