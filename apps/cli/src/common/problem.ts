import { basename } from 'node:path';
import type { Command } from 'commander';
import { suggest } from '@fracsolve/core/internal';
import { InputError, LIMITS, readProblem, type ProblemFile, type Solver } from 'fracsolve';
import { readInput } from './files.js';
import { InputTables } from './input-tables.js';
import { collect, parseNumber } from './options.js';
import { checkOutputs, type OutputFlags } from './outputs.js';
import { addPluginOption, loadSolver, type PluginFlags } from './solver.js';

export interface ProblemFlags extends PluginFlags {
  readonly set?: readonly string[];
  readonly rtol?: number;
  readonly atol?: number;
}

export interface LoadedProblem extends ProblemFile {
  readonly solver: Solver;
  /** The file's name, for a chart. */
  readonly title: string;
  /** Runs work on the problem, and gives a refusal its place in the file. */
  located<T>(work: () => T | Promise<T>): Promise<T>;
}

/** The argument and the options of every command that reads a problem file. */
export function addProblemOptions(command: Command): Command {
  command
    .argument('<file>', 'a problem in YAML or JSON, or - for standard input')
    .option('-s, --set <key=value>', 'override a key of the file, as in parameters.alpha=0.6', collect)
    .option('--rtol <number>', "the relative tolerance (default: the file's, or 1e-6)", parseNumber)
    .option('--atol <number>', "the absolute tolerance (default: the file's, or by each unknown's size)", parseNumber);
  return addPluginOption(command);
}

/** The changes to the file that the flags ask for. `--rtol X` is short for a last `--set solver.rtol=X`. */
export function settingsOf({ set = [], rtol, atol }: ProblemFlags): string[] {
  const tolerances = Object.entries({ rtol, atol }).filter(([, value]) => value !== undefined);
  return [...set, ...tolerances.map(([key, value]) => `solver.${key}=${value}`)];
}

/** Reads a problem file with the tables that it names, and refuses an output that would replace one of them. */
export async function loadProblem(
  path: string,
  flags: ProblemFlags & OutputFlags,
  inputs = new InputTables(path),
): Promise<LoadedProblem> {
  const bytes = readInput(path, LIMITS.fileBytes);
  const solver = await loadSolver(flags);
  const name = path === '-' ? 'stdin' : path;
  const set = settingsOf(flags);
  const file = await inputs.supply((tables) => readProblem(bytes, { solver, file: name, set, tables }));
  if (inputs.paths.length) checkOutputs(flags, inputs.paths);
  async function located<T>(work: () => T | Promise<T>): Promise<T> {
    try {
      return await work();
    } catch (error) {
      throw file.locate(error);
    }
  }
  return { ...file, solver, title: basename(name), located };
}

/** Refuses a name after `--show` that is not among those of the result. */
export function checkShown(show: readonly string[], names: readonly string[]): void {
  const stranger = show.find((name) => !names.includes(name));
  if (stranger === undefined) return;
  const parts = [`${stranger}.re`, `${stranger}.im`];
  const remedy = names.includes(parts[0]) ? `It is complex: name ${parts.join(' or ')}.` : suggest(stranger, names);
  throw new InputError(`--show: there is no unknown "${stranger}". ${remedy}`);
}
