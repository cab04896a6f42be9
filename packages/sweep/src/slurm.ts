import { join, resolve, sep } from 'node:path';
import { checkLimit, InputError, LIMITS, schema } from 'fracsolve';
import { prepare, type SweepOptions, type SweepSpec } from './sweep.js';
import { tablesToJson } from './tables.js';

export interface SlurmOptions extends SweepSpec, Pick<SweepOptions, 'retry'> {
  /** The size of the job array. There are never more tasks than cases. */
  readonly tasks: number;
  /** The cores of each task. The default is 1. */
  readonly jobs?: number;
  /** The words that run the command line on the cluster's nodes. The default is `['fracsolve']`. */
  readonly command?: readonly string[];
  /** More options for the job that gathers, such as `--show=y`. */
  readonly gatherOptions?: readonly string[];
}

export interface SlurmScripts {
  /** Queues the other two. Its arguments go to sbatch. */
  readonly submit: string;
  readonly array: string;
  readonly gather: string;
  readonly tasks: number;
  /** Why a cluster may refuse the scripts. */
  readonly warnings?: readonly string[];
}

/** The highest index of a job array is MaxArraySize − 1, and slurm.conf has 1001 by default. Many clusters raise it. */
const DEFAULT_MOST_TASKS = 1000;

function sizeWarning(tasks: number): string {
  return (
    `by default Slurm refuses an array of more than ${DEFAULT_MOST_TASKS} tasks, and this has ${tasks}. ` +
    `Check that "scontrol show config" gives a MaxArraySize above ${tasks}, or use --slurm ${DEFAULT_MOST_TASKS}, which solves the same cases.`
  );
}

/** One word for a POSIX shell, in which nothing is expanded. */
function quote(word: string): string {
  // sbatch refuses a script with a carriage return at the end of a line.
  if (/[\0\r]/.test(word)) throw new InputError(`${JSON.stringify(word)} holds a control character. Remove it.`);
  return `'${word.replaceAll("'", `'\\''`)}'`;
}

/** Slurm reads no quotes in its own lines, so those hold nothing that a user wrote. */
function jobScript(directives: readonly string[], words: readonly string[]): string {
  return `#!/bin/sh\n${directives.map((each) => `#SBATCH ${each}\n`).join('')}\nexec ${words.join(' \\\n  ')}\n`;
}

const LOGS = { array: 'array-%A-%a.log', gather: 'gather-%j.log' };

function submitScript(folder: string): string {
  // Slurm expands % in the whole path of a log, the working folder included.
  const output = (log: string): string => `--output=${quote(join(folder.replaceAll('%', '%%'), log))}`;
  return `#!/bin/sh
# Queues the job array, and the job that gathers its results. Arguments, such as --partition or --time, go to sbatch.
set -eu
cd ${quote(folder)}
array=$(sbatch --parsable ${output(LOGS.array)} "$@" array.sh)
array=\${array%%;*}
gather=$(sbatch --parsable ${output(LOGS.gather)} "$@" --dependency="afterany:$array" gather.sh)
echo "Queued the array as job $array, and the gathering as job \${gather%%;*}."
`;
}

/**
 * Writes the scripts that run a sweep on a Slurm cluster to the folder `slurm` in `out`, which the nodes must share.
 * The jobs read a copy of the problem and of the samples from its tables, so that the files can be edited while they wait.
 */
export async function writeSlurmScripts(problem: string | Uint8Array, options: SlurmOptions): Promise<SlurmScripts> {
  const { jobs = 1, command = ['fracsolve'], retry, gatherOptions = [] } = options;
  schema.integer({ min: 1, max: LIMITS.sweepCases }).parse(options.tasks, ['tasks']);
  schema.integer({ min: 1, max: LIMITS.sweepJobs }).parse(jobs, ['jobs']);
  if (sep === '/' && resolve(String(options.out)).includes('\\')) {
    throw new InputError('Slurm cannot write its logs to a path with a backslash. Use another folder.');
  }
  const { source, folder, cases, measures } = await prepare(problem, options);
  const tasks = Math.min(options.tasks, cases.length);
  const home = resolve(folder.path, 'slurm');
  const tables = source.inputs?.length ? tablesToJson(source.inputs) : undefined;
  checkLimit(tables?.length ?? 0, LIMITS.tableBytes, 'bytes in the copy of the tables', 'Thin the rows out.');
  const words = [
    `${command.map(quote).join(' ')} sweep ${quote(join(home, 'problem.yaml'))}`,
    ...Object.entries(options.vary).map(([name, values]) => `--vary=${quote(`${name}=${String(values)}`)}`),
    ...source.set.map((setting) => `--set=${quote(setting)}`),
    ...source.plugins.map((path) => `--plugin=${quote(path)}`),
    ...(tables ? [`--tables=${quote(join(home, 'tables.json'))}`] : []),
    ...(measures.peaks ? [`--peaks=${quote(measures.peaks.names.join(','))} --late=${measures.peaks.late}`] : []),
    ...(measures.lyapunov ? ['--lyapunov'] : []),
    `--out=${quote(resolve(folder.path))}`,
  ];
  const share = `--shard="$SLURM_ARRAY_TASK_ID/${tasks}" --jobs="\${SLURM_CPUS_PER_TASK:-1}"${retry ? ' --retry' : ''}`;
  const scripts = {
    array: jobScript(
      ['--job-name=fracsolve-sweep', `--array=1-${tasks}`, `--cpus-per-task=${jobs}`, `--output=${LOGS.array}`],
      [...words, share],
    ),
    gather: jobScript(
      ['--job-name=fracsolve-gather', `--output=${LOGS.gather}`],
      [...words, ...gatherOptions.map(quote), '--gather'],
    ),
    submit: submitScript(home),
  };
  folder.write('slurm/problem.yaml', problem);
  if (tables) folder.write('slurm/tables.json', tables);
  for (const [name, text] of Object.entries(scripts)) folder.write(`slurm/${name}.sh`, text, 0o777);
  const path = (name: string): string => join(folder.path, 'slurm', `${name}.sh`);
  const written = { submit: path('submit'), array: path('array'), gather: path('gather'), tasks };
  return tasks > DEFAULT_MOST_TASKS ? { ...written, warnings: [sizeWarning(tasks)] } : written;
}
