// What the commands equilibria, response and lyapunov do alike.
import type { AnalysisOptions } from 'fracsolve';
import type { Host } from '../host.js';
import type * as Analysis from '../lazy/analysis.js';
import { tell, warn } from './errors.js';
import { checkPlot } from './figure-style.js';
import { checkOutputs, deliver, type OutputFlags, type Report } from './outputs.js';
import { loadProblem, type LoadedProblem, type ProblemFlags } from './problem.js';
import { withProgress } from './progress.js';

export interface AnalysisFlags extends ProblemFlags, OutputFlags {}

/** The code of the analyses, which is loaded only for these commands. */
export type Library = typeof Analysis;

export interface Outcome {
  readonly report: Report;
  readonly warnings: readonly string[];
  /** A line on the work that was done. */
  readonly summary?: string;
}

export async function runAnalysis(
  host: Host,
  path: string,
  flags: AnalysisFlags,
  analyse: (library: Library, file: LoadedProblem, options: AnalysisOptions) => Outcome,
): Promise<void> {
  checkOutputs(flags, [path]);
  const file = await loadProblem(path, flags);
  checkPlot(file, flags);
  const library = await import('../lazy/analysis.js');
  const { report, warnings, summary } = await file.located(() =>
    withProgress(host, flags, async (controls) => analyse(library, file, { solver: file.solver, ...controls })),
  );
  warn(host, warnings);
  await file.located(() => deliver(host, { ...report, style: file.plot }, flags));
  if (summary && !flags.quiet) tell(host, summary);
}
