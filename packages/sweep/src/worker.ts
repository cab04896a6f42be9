import { workerData } from 'piscina';
import { InputError, SolveError, type ParameterValues, type Result } from 'fracsolve';
import { SweepFolder, type CaseFailure } from './folder.js';
import type { Case } from './grid.js';
import { withLooseEnds } from './loose-ends.js';
import { loadSource, type Loaded, type Source } from './source.js';
import { replaying } from './tables.js';

export { settle } from './loose-ends.js';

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

const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

function outcomeOf({ solver, file }: Loaded, parameters: ParameterValues): Result | { failure: CaseFailure } {
  try {
    const { problem, options } = file.withParameters(parameters);
    return solver.solve(problem, options).toResult();
  } catch (error) {
    const code = error instanceof SolveError ? error.code : error instanceof InputError ? 'refused' : 'crashed';
    const message = error instanceof InputError ? error.reason : messageOf(error);
    return { failure: { code, message } };
  }
}

/** Solves one case on a thread of the pool, and writes its file. */
export async function solveCase({ parameters, file }: Case): Promise<WorkerReply> {
  const { source, out, fingerprint } = workerData as WorkerSetup;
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
    const outcome = await withLooseEnds(() => outcomeOf(loaded, parameters), recordCrash);
    if (crash) return crash;
    folder.writeCase(file, parameters, outcome);
    return 'failure' in outcome ? outcome : {};
  } catch (error) {
    // An error loses its class on the way between threads.
    if (error instanceof InputError) return { obstacle: error.message };
    throw error;
  }
}
