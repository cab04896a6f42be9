import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { createDefaultSolver, readProblem, type ProblemFile, type Solver, type TableReader } from 'fracsolve';
import { usePluginModule } from './plugins.js';
import type { InputSamples } from './tables.js';

/** All that a thread or another machine needs to have the same problem. */
export interface Source {
  readonly problem: string | Uint8Array;
  readonly file?: string;
  readonly set: readonly string[];
  /** Absolute paths. */
  readonly plugins: readonly string[];
  /** The inputs that come from tables. These are read once, so every case has the samples that were fingerprinted. */
  readonly inputs?: readonly InputSamples[];
}

export interface Loaded {
  readonly solver: Solver;
  readonly file: ProblemFile;
}

export async function loadSource({ problem, file, set, plugins }: Source, tables?: TableReader): Promise<Loaded> {
  const solver = createDefaultSolver();
  for (const path of plugins) await usePluginModule(solver, path, () => pathToFileURL(path).href);
  return { solver, file: readProblem(problem, { solver, file, set, tables }) };
}

function withSortedKeys(_key: string, value: unknown): unknown {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}

/**
 * A hash of what the file says, of each plugin's entry module, and of the samples from each table. Comments, layout and
 * the order of keys have no part, and neither has `plot`, which says only how figures look.
 */
export function fingerprintOf({ plugins, inputs = [] }: Source, { definition }: ProblemFile): string {
  const { plot: _plot, ...solved } = definition;
  const hash = createHash('sha256').update(JSON.stringify(solved, withSortedKeys));
  for (const path of plugins) hash.update(readFileSync(path));
  for (const { name, times, values } of inputs.toSorted((a, b) => (a.name < b.name ? -1 : 1))) {
    hash
      .update(JSON.stringify([name, times.length]))
      .update(times)
      .update(values);
  }
  return hash.digest('hex').slice(0, 32);
}
