import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { InputError, LIMITS, schema, type ParameterValues, type TableReader } from 'fracsolve';
import { SweepFolder, type CaseFailure } from './folder.js';
import { casesOf, readGrid, type Case, type Grid } from './grid.js';
import { readMeasures, type Measures } from './measures.js';
import { runPool } from './pool.js';
import { fingerprintOf, loadSource, type Source } from './source.js';
import { peaksToCsv, summarizeCase, summaryToCsv, type SweepSummary } from './summary.js';
import { keeping, type InputSamples } from './tables.js';

/** What a sweep is, wherever it runs. */
export interface SweepSpec {
  readonly vary: Grid;
  /** The folder of the results. It is created if need be. */
  readonly out: string;
  /** The problem file's name, for messages. */
  readonly file?: string;
  /** Changes to the file, such as `solver.rtol=1e-9`. */
  readonly set?: readonly string[];
  /** Modules whose default export is a plugin or a list of them, as paths or `file:` URLs. */
  readonly plugins?: readonly (string | URL)[];
  /** Gives the inputs that name a file their samples, as in `readProblem`. It is asked once for each, on this thread. */
  readonly tables?: TableReader;
  /** Replaces the cases of a problem that has changed, where the sweep would otherwise refuse. */
  readonly restart?: boolean;
  /** Unknowns or series whose late peaks are taken from each case, for a bifurcation diagram. */
  readonly peaks?: readonly string[];
  /** The share at the end of the span in which peaks count. The default is 0.5. */
  readonly late?: number;
  /** Also finds the largest Lyapunov exponent of each case. */
  readonly lyapunov?: boolean;
}

export interface SweepProgress {
  /** The cases that this run has finished, of the `total` that it has to do. */
  readonly done: number;
  readonly total: number;
  readonly parameters: ParameterValues;
  readonly failure?: CaseFailure;
}

export interface SweepOptions extends SweepSpec {
  /** The number of threads. The default is one for each core. There are fewer where `ulimit -v` has no room for them. */
  readonly jobs?: number;
  /** Does share `index` of `count`, counted from 1, and writes no summary. */
  readonly shard?: { readonly index: number; readonly count: number };
  /** Tries the failed cases again. */
  readonly retry?: boolean;
  readonly signal?: AbortSignal;
  /** Called after each case. */
  readonly onProgress?: (progress: SweepProgress) => void;
}

export interface Prepared {
  readonly source: Source;
  readonly folder: SweepFolder;
  readonly measures: Measures;
  readonly vary: SweepSummary['vary'];
  readonly cases: readonly Case[];
}

/** Checks the problem and the grid, and only then touches the folder. */
export async function prepare(problem: string | Uint8Array, spec: SweepSpec): Promise<Prepared> {
  const { out, file: name, set = [], plugins = [], tables, restart = false } = spec;
  if (typeof out !== 'string' || out === '')
    throw new InputError('a sweep needs a folder for its results. Name it as out.');
  const paths = plugins.map((each) => (String(each).startsWith('file:') ? fileURLToPath(each) : resolve(String(each))));
  const inputs: InputSamples[] = [];
  const source = { problem, file: name, set, plugins: paths, inputs };
  const { solver, file } = await loadSource(source, tables && keeping(tables, inputs));
  let measures: Measures;
  try {
    measures = readMeasures(spec, { solver, file }, solver.plan(file.problem, file.options));
  } catch (error) {
    throw file.locate(error);
  }
  const axes = readGrid(spec.vary, file);
  const folder = new SweepFolder(out, fingerprintOf(source, file));
  folder.claim(restart, inputs.length > 0);
  return { source, folder, measures, vary: Object.fromEntries(axes), cases: casesOf(axes) };
}

function summarize({ folder, vary, measures }: Prepared, cases: readonly Case[]): SweepSummary {
  return { format: 1, vary, ...measures, cases: cases.map((each) => summarizeCase(folder, each, measures)) };
}

function gather(prepared: Prepared): SweepSummary {
  const { folder, cases } = prepared;
  const summary = summarize(prepared, cases);
  folder.write('summary.json', `${JSON.stringify(summary)}\n`);
  folder.write('summary.csv', summaryToCsv(summary));
  if (summary.peaks) folder.write('peaks.csv', peaksToCsv(summary));
  if (summary.cases.every(({ status }) => status !== 'missing')) folder.removeDrafts();
  return summary;
}

/**
 * Solves a problem file for every combination of values, on a pool of threads. Each case goes to a file of its own, a
 * failed one too, and the cases that the folder already holds are not solved again, unless they lack the peaks or the
 * exponent that are asked for.
 *
 * @param problem The text or the bytes of a problem file.
 * @throws InputError where the folder holds the cases of another problem, and SolveError when `signal` stops the sweep.
 */
export async function sweep(problem: string | Uint8Array, options: SweepOptions): Promise<SweepSummary> {
  const { jobs = Math.min(availableParallelism(), LIMITS.sweepJobs), shard, retry, signal, onProgress } = options;
  schema.integer({ min: 1, max: LIMITS.sweepJobs }).parse(jobs, ['jobs']);
  const { index, count } = shard ?? { index: 1, count: 1 };
  schema.integer({ min: 1 }).parse(count, ['shard', 'count']);
  schema.integer({ min: 1, max: count }).parse(index, ['shard', 'index']);
  const prepared = await prepare(problem, options);
  const { source, folder, measures } = prepared;
  // Neighbours in the grid cost about the same, so they are dealt out in turn.
  const share = prepared.cases.filter((_, k) => k % count === index - 1);
  const open = share.filter((each) => {
    const { status } = summarizeCase(folder, each, measures);
    return status === 'missing' || (retry && status === 'failed');
  });
  let done = 0;
  await runPool(source, folder, open, {
    jobs,
    measures,
    signal,
    onCase({ parameters }, failure) {
      onProgress?.({ done: ++done, total: open.length, parameters, failure });
    },
  });
  return shard ? summarize(prepared, share) : gather(prepared);
}

/** Writes the summary of the cases that the folder holds, and solves nothing. The others have the status `missing`. */
export async function gatherSweep(problem: string | Uint8Array, spec: SweepSpec): Promise<SweepSummary> {
  return gather(await prepare(problem, spec));
}
