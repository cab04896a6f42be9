import { workerData } from 'piscina';
import { InputError, type ParameterValues, type Result, type Solution } from 'fracsolve';
import { valuesText } from './branches.js';
import { failureOf, messageOf } from './failure.js';
import { SweepFolder, type CaseFailure, type CaseOutcome } from './folder.js';
import type { Case } from './grid.js';
import { withLooseEnds } from './loose-ends.js';
import { measure, storedMeasures, type Measured, type Measures } from './measures.js';
import { loadSource, type Loaded, type Source } from './source.js';
import { replaying } from './tables.js';

export { settle } from './loose-ends.js';

export interface WorkerSetup {
  readonly source: Source;
  readonly measures?: Measures;
  readonly out: string;
  readonly fingerprint: string;
}

export interface WorkerReply {
  readonly failure?: CaseFailure;
  /** Why no case can be done, as when the disk is full. */
  readonly obstacle?: string;
}

let loading: Promise<Loaded> | undefined;

function solveWith(
  { solver, file: whole }: Loaded,
  parameters: ParameterValues,
  { peaks }: Measures,
): { file: Loaded['file']; solution: Solution; result: Result } | { failure: CaseFailure } {
  try {
    const file = whole.withParameters(parameters);
    const { problem, options } = file;
    // Peaks lie between the output times.
    const solution = solver.solve(problem, peaks && options.keep === 'output' ? { ...options, keep: 'auto' } : options);
    return { file, solution, result: solution.toResult() };
  } catch (error) {
    return { failure: failureOf(error) };
  }
}

/** @throws InputError where a measure does not apply to the problem. That ends the sweep, so that it is said once. */
function outcomeOf(loaded: Loaded, parameters: ParameterValues, measures: Measures, before?: Measured): CaseOutcome {
  const solved = solveWith(loaded, parameters, measures);
  if ('failure' in solved) return solved;
  const { file, solution, result } = solved;
  try {
    return { ...result, ...measure({ ...loaded, file }, solution, measures, before) };
  } catch (error) {
    if (!(error instanceof InputError)) return { failure: failureOf(error) };
    const where = `The sweep stopped at ${valuesText(Object.entries(parameters))}.`;
    throw new InputError(`${file.locate(error).message}\n${where}`, { cause: error });
  }
}

/** Solves one case on a thread of the pool, and writes its file. */
export async function solveCase({ parameters, file }: Case): Promise<WorkerReply> {
  const { source, measures = {}, out, fingerprint } = workerData as WorkerSetup;
  const folder = new SweepFolder(out, fingerprint);
  let crash: { failure: CaseFailure } | undefined;
  /** This may come long after the case's result, which it then replaces. */
  function recordCrash(error: unknown): void {
    if (crash) return;
    crash = { failure: { code: 'crashed', message: `a plugin's asynchronous work failed: ${messageOf(error)}` } };
    folder.writeCase(file, parameters, crash);
  }
  try {
    const loaded = await (loading ??= loadSource(source, replaying(source.inputs ?? [])));
    const record = folder.readCase(file);
    const before = record?.failure ? undefined : record;
    const outcome = await withLooseEnds(() => outcomeOf(loaded, parameters, measures, before), recordCrash);
    if (crash) return crash;
    folder.writeCase(file, parameters, outcome);
    return 'failure' in outcome
      ? outcome
      : { failure: storedMeasures(outcome, measures).find((each) => each?.failure)?.failure };
  } catch (error) {
    // An error loses its class on the way between threads.
    if (error instanceof InputError) return { obstacle: error.message };
    throw error;
  }
}
