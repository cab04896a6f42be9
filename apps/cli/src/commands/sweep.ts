import { basename } from 'node:path';
import { checkStyle } from '@fracsolve/plot';
import type { SweepSpec } from '@fracsolve/sweep';
import { tablesFromJson } from '@fracsolve/sweep/internal';
import type { Command } from 'commander';
import { LIMITS, readProblem, type ProblemFile, type Solver, type TableReader } from 'fracsolve';
import type { Host } from '../host.js';
import { tell, warn } from '../common/errors.js';
import { blameFlag, checkPlot, chosenStyle } from '../common/figure-style.js';
import { readInput } from '../common/files.js';
import { InputTables } from '../common/input-tables.js';
import { checkOutputs } from '../common/outputs.js';
import { checkShown, settingsOf } from '../common/problem.js';
import { loadSolver } from '../common/solver.js';
import { addSweepOptions, gatherWords, type SweepFlags } from './sweep-flags.js';
import { reportSweep } from './sweep-report.js';
import { runCases } from './sweep-run.js';

function copiedTables(path: string): TableReader {
  return tablesFromJson(new TextDecoder().decode(readInput(path, LIMITS.tableBytes)), path);
}

/** Refuses what the figures could not show, before any case is solved. */
function checkFigures(solver: Solver, file: ProblemFile, flags: SweepFlags): void {
  const { show, peaks = [], lyapunov } = flags;
  try {
    // A field would have to be discretized to tell its names, so there the plot refuses a wrong one afterwards.
    if (show && !('domain' in file.problem)) checkShown(show, solver.names(file.problem, file.options));
  } catch (error) {
    throw file.locate(error);
  }
  checkPlot({ ...file, solver }, flags);
  if (peaks.length === 0 && !lyapunov) return;
  try {
    checkStyle(chosenStyle(flags), [...Object.keys(file.parameters), ...peaks, ...(lyapunov ? ['exponent'] : [])]);
  } catch (error) {
    throw blameFlag(flags, error);
  }
}

async function readSweep(path: string, problem: Uint8Array, flags: SweepFlags): Promise<[SweepSpec, ProblemFile]> {
  const { vary, out, restart, plugin = [], peaks, late, lyapunov } = flags;
  const set = settingsOf(flags);
  const file = path === '-' ? 'stdin' : path;
  const solver = await loadSolver(flags);
  const read = (tables: TableReader): [ProblemFile, TableReader] => [
    readProblem(problem, { solver, file, set, tables }),
    tables,
  ];
  const [own, tables] =
    flags.tables === undefined ? await new InputTables(path).supply(read) : read(copiedTables(flags.tables));
  checkFigures(solver, own, flags);
  const plugins = await Promise.all(
    plugin.map(async (name) => (await import('../lazy/plugins.js')).findPlugin(name, process.cwd())),
  );
  return [{ vary, out, set, restart, plugins, file, tables, peaks, late, lyapunov }, own];
}

async function sweepFile(host: Host, path: string, flags: SweepFlags): Promise<void> {
  const { jobs, retry, slurm: tasks } = flags;
  checkOutputs({ ...flags, out: [] }, [path]);
  const problem = readInput(path, LIMITS.fileBytes);
  const [spec, file] = await readSweep(path, problem, flags);
  const { gatherSweep, writeSlurmScripts } = await import('../lazy/sweep.js');
  if (tasks !== undefined) {
    const [command, gatherOptions] = [[process.execPath, process.argv[1]], gatherWords(flags)];
    const scripts = await writeSlurmScripts(problem, { ...spec, tasks, jobs, retry, command, gatherOptions });
    warn(host, scripts.warnings ?? []);
    tell(host, `Wrote ${scripts.array} for ${scripts.tasks} tasks, and ${scripts.gather}. This script queues both:`);
    return host.out.write(`${scripts.submit}\n`);
  }
  const summary = flags.gather ? await gatherSweep(problem, spec) : await runCases(host, problem, spec, flags);
  await reportSweep(host, summary, { title: basename(path), style: file.plot }, flags);
}

export function addSweepCommand(program: Command, host: Host): void {
  const command = program
    .command('sweep')
    .description('solve a problem file over a grid of parameters, on all cores or on a cluster');
  addSweepOptions(command).action((path: string, flags: SweepFlags) => sweepFile(host, path, flags));
}
