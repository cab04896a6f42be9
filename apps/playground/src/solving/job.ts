import { checkStyle, csvLines, problemQuantities, sampleSolution, type ResultData } from '@fracsolve/plot';
import { fitCsvLines } from '@fracsolve/plot/internal';
import {
  createDefaultSolver,
  InputError,
  readProblem,
  SolveError,
  type Plan,
  type ProblemFile,
  type Progress,
  type Solution,
  type SpectrumFitOptions,
} from 'fracsolve';
import type { Comparison, Fault, Job, Outcome, Outline } from '../protocol.js';
import { offered } from '../study.js';
import { analyse, analysisCsv } from './analysis.js';
import { fitTable } from './fit.js';
import { tableReader } from './input-tables.js';
import { studiesOf } from './offer.js';
import { outlineOf } from './outline.js';
import { compareRun, describeRun } from './runs.js';

export interface JobControls {
  /** Its reason is true when the part that was computed is still wanted. */
  readonly signal: AbortSignal;
  onOutline(outline: Outline): void;
  onProgress(progress: Progress): void;
  onStopped?(): void;
  readonly onFitProgress?: SpectrumFitOptions['onProgress'];
}

export interface JobResult {
  readonly outcome: Outcome;
  /** The lines of the download. */
  readonly csv?: () => Iterable<string>;
}

interface Attempt {
  readonly plan: Plan;
  readonly solution?: Solution;
  readonly failure?: SolveError;
}

const solver = createDefaultSolver();

export function faultOf(error: unknown): Fault {
  if (error instanceof InputError && error.location) return { message: error.reason, location: error.location };
  return { message: error instanceof Error ? error.message : String(error) };
}

async function attempt(file: ProblemFile, { signal, onProgress }: JobControls): Promise<Attempt> {
  let plan: Plan | undefined;
  try {
    plan = solver.plan(file.problem, file.options);
    const options = { ...file.options, verify: file.options.verify ?? 'auto', signal, onProgress };
    return { plan, solution: await solver.solveAsync(file.problem, options) };
  } catch (error) {
    if (!plan || !(error instanceof SolveError)) throw file.locate(error);
    const { solution } = error;
    // A cancel during the check leaves a whole solution, which says that it is not checked.
    if (solution?.complete) return { plan, solution };
    return { plan, failure: error, solution: solution && solution.time[1] > solution.time[0] ? solution : undefined };
  }
}

/** Refuses a faulty `plot` block, with its place in the file. */
function checkPlot({ plot, problem, options, parameters, locate }: ProblemFile): void {
  try {
    if (plot) checkStyle(plot, problemQuantities(solver, solver.plan(problem, options), Object.keys(parameters)));
  } catch (error) {
    throw locate(error);
  }
}

/** The changes to a file that put the second scheme in the place of its own. */
function settingsFor({ kind, scheme, options }: Comparison): string[] {
  const displaced = kind === 'spaceTime' ? ['time', 'space', 'extrapolate'] : ['spaceTime'];
  const keys = [`scheme: ${scheme}`, options.trim()].filter(Boolean).join(', ');
  return [...displaced.map((key) => `solver.${key}=null`), `solver.${kind}={ ${keys} }`];
}

async function compare(
  job: Job,
  comparison: Comparison,
  first: ResultData,
  controls: JobControls,
): Promise<Pick<Outcome, 'compared' | 'comparisonFault'>> {
  try {
    const file = readProblem(job.text, { solver, tables: tableReader(job), set: settingsFor(comparison) });
    const { plan, solution, failure } = await attempt(file, controls);
    return { compared: solution && compareRun(plan, solution, first), comparisonFault: failure?.message };
  } catch (error) {
    return { comparisonFault: faultOf(error).message };
  }
}

/** Reads a problem, and solves and samples it, analyses it or fits it. It never throws: a fault is in the outcome. */
export async function runJob(job: Job, controls: JobControls): Promise<JobResult> {
  const { signal } = controls;
  try {
    const file = readProblem(job.text, { solver, tables: tableReader(job) });
    if (job.wantsOutline) controls.onOutline(outlineOf(solver, file));
    checkPlot(file);
    if (job.fit) {
      const { outcome, result } = fitTable(solver, file, job.fit, controls.onFitProgress);
      return { outcome, csv: result && (() => fitCsvLines(result)) };
    }
    const study = offered(studiesOf(solver, file), job.choice?.study);
    if (study !== 'solution') {
      const outcome = analyse(solver, file, { ...job.choice, study });
      const { analysis } = outcome;
      return { outcome, csv: analysis && (() => analysisCsv(analysis)) };
    }
    const { plan, solution, failure } = await attempt(file, controls);
    const isOvertaken = signal.aborted && signal.reason !== true;
    // A solve that a newer one overtakes in its check still keeps the plot moving under a slider.
    if (isOvertaken && (failure || job.comparison)) return { outcome: { state: 'cancelled' } };
    if (signal.aborted) controls.onStopped?.();
    const run = solution && describeRun(plan, solution, sampleSolution(solution));
    const csv = solution && (() => csvLines(solution.toResult()));
    const shown = { run, style: file.plot };
    if (failure || !run) {
      return {
        csv,
        outcome: { state: signal.aborted ? 'cancelled' : 'failed', fault: faultOf(failure), ...shown },
      };
    }
    const second = job.comparison && !signal.aborted && (await compare(job, job.comparison, run.data, controls));
    return {
      csv,
      outcome: { state: signal.aborted && !isOvertaken ? 'cancelled' : 'solved', ...shown, ...second },
    };
  } catch (error) {
    return { outcome: { state: error instanceof InputError ? 'refused' : 'failed', fault: faultOf(error) } };
  }
}
