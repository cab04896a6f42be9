import { workerData } from 'piscina';
import { InputError, SolveError, type ParameterValues, type Result } from 'fracsolve';
import { SweepFolder, type CaseFailure } from './folder.js';
import type { Case } from './grid.js';
import { loadSource, type Loaded, type Source } from './source.js';
import { replaying } from './tables.js';

export interface WorkerSetup {
  readonly source: Source;
  readonly out: string;
  readonly fingerprint: string;
}

export interface WorkerReply {
  readonly failure?: CaseFailure;
  /** Why no case can be done, as when the disk is full. */
  readonly obstacle?: string;
}

let loading: Promise<Loaded> | undefined;

function outcomeOf({ solver, file }: Loaded, parameters: ParameterValues): Result | { failure: CaseFailure } {
  try {
    const { problem, options } = file.withParameters(parameters);
    return solver.solve(problem, options).toResult();
  } catch (error) {
    const code = error instanceof SolveError ? error.code : error instanceof InputError ? 'refused' : 'crashed';
    const message = error instanceof InputError ? error.reason : error instanceof Error ? error.message : String(error);
    return { failure: { code, message } };
  }
}

/** Solves one case on a thread of the pool, and writes its file. */
export async function solveCase({ parameters, file }: Case): Promise<WorkerReply> {
  const { source, out, fingerprint } = workerData as WorkerSetup;
  try {
    const outcome = outcomeOf(await (loading ??= loadSource(source, replaying(source.inputs ?? []))), parameters);
    new SweepFolder(out, fingerprint).writeCase(file, parameters, outcome);
    return 'failure' in outcome ? outcome : {};
  } catch (error) {
    // An error loses its class on the way between threads.
    if (error instanceof InputError) return { obstacle: error.message };
    throw error;
  }
}
