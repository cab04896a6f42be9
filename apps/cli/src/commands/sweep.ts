import { basename, join } from 'node:path';
import { plainText, spreadIndices } from '@fracsolve/plot';
import type { CaseSummary, SweepProgress, SweepSpec, SweepSummary } from '@fracsolve/sweep';
import { tablesFromJson, threadsThatFit } from '@fracsolve/sweep/internal';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { LIMITS, readProblem, SolveError, type ProblemFile, type TableReader } from 'fracsolve';
import { formatNumber } from '@fracsolve/core/internal';
import type { Host } from '../host.js';
import { tell, warn } from '../common/errors.js';
import { readInput } from '../common/files.js';
import { InputTables } from '../common/input-tables.js';
import { collect, collectList, parseNumber } from '../common/options.js';
import { checkOutputs, deliver, jsonPieces, type OutputFlags } from '../common/outputs.js';
import { addProblemOptions, checkShown, settingsOf, type ProblemFlags } from '../common/problem.js';
import { Interruption, ProgressBar } from '../common/progress.js';
import { loadSolver } from '../common/solver.js';
import { columnTexts, durationText, formatTable } from '../common/table.js';

interface SweepFlags extends ProblemFlags, Omit<OutputFlags, 'out'> {
  readonly vary: Readonly<Record<string, string>>;
  readonly out: string;
  readonly jobs?: number;
  readonly shard?: { readonly index: number; readonly count: number };
  readonly slurm?: number;
  readonly gather?: boolean;
  readonly restart?: boolean;
  readonly retry?: boolean;
  readonly tables?: string;
  readonly show?: readonly string[];
}

const MOST_ROWS = 60;
const MOST_VALUES = 4;
const MOST_MESSAGES = 5;
const TERMINAL_CURVES = 6;

function collectAxis(text: string, previous: Readonly<Record<string, string>> = {}): Record<string, string> {
  const [name, values, ...rest] = text.split('=').map((part) => part.trim());
  if (!name || !values || rest.length) {
    throw new InvalidArgumentError('Write k=1,2,5 or alpha=0.1:0.9:0.1, with one --vary for each parameter.');
  }
  if (Object.hasOwn(previous, name)) throw new InvalidArgumentError(`Put all the values of ${name} in one list.`);
  return { ...previous, [name]: values };
}

function parseShard(text: string): SweepFlags['shard'] {
  const [index, count] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [];
  if (index >= 1 && index <= count) return { index, count };
  throw new InvalidArgumentError('Write i/n with i from 1 to n, as in 2/8.');
}

function summaryTable({ vary, cases }: SweepSummary, show?: readonly string[]): string {
  const shown = spreadIndices(cases.length, MOST_ROWS).map((index) => cases[index]);
  const all = Object.keys(cases.find(({ values }) => values)?.values ?? {});
  const names = show
    ? all.filter((name) => show.includes(name.split(' ').at(-1) as string))
    : all.slice(0, MOST_VALUES);
  const columns = names.map((name) =>
    columnTexts(
      shown.map(({ values }) => values?.[name] ?? 0),
      6,
    ),
  );
  const rows = shown.map(({ parameters, status, t }, k) => [
    ...Object.values(parameters).map(String),
    status,
    t === undefined ? '' : formatNumber(t),
    ...columns.map((column) => (status === 'solved' ? column[k] : '')),
  ]);
  const table = formatTable([...Object.keys(vary), 'status', 't', ...names], rows);
  const leftOut = [shown.length < cases.length && 'case', !show && names.length < all.length && 'value'].filter(
    Boolean,
  );
  return leftOut.length ? `${table}This is a selection. summary.csv has every ${leftOut.join(' and ')}.\n` : table;
}

/** The first few of the messages that some cases have. */
function messages(cases: readonly CaseSummary[], messageOf: (each: CaseSummary) => string | undefined): string[] {
  const lines = cases.filter(messageOf).map((each) => {
    const values = Object.entries(each.parameters).map((entry) => entry.join(' = '));
    return `${values.join(', ')}: ${plainText(messageOf(each) as string, 400)}`;
  });
  const more = lines.length - MOST_MESSAGES;
  return more > 1 ? [...lines.slice(0, MOST_MESSAGES), `and so for ${more} more cases.`] : lines;
}

/** A sweep with failed or missing cases has done what it could, and still ends as a failure. */
function checkComplete({ cases }: SweepSummary): void {
  const count = (status: CaseSummary['status']): number => cases.filter((each) => each.status === status).length;
  const lines = [];
  if (count('missing'))
    lines.push(`${count('missing')} of ${cases.length} cases are missing. Run the sweep again for those.`);
  if (count('failed')) {
    lines.push(`${count('failed')} of ${cases.length} cases failed, and are recorded. --retry tries them again.`);
    lines.push(...messages(cases, ({ failure }) => failure?.message).map((line) => `  ${line}`));
  }
  if (lines.length) throw new SolveError('no-convergence', lines.join('\n'));
}

function copiedTables(path: string): TableReader {
  return tablesFromJson(new TextDecoder().decode(readInput(path, LIMITS.tableBytes)), path);
}

async function specOf(path: string, problem: Uint8Array, flags: SweepFlags): Promise<SweepSpec> {
  const { vary, out, restart, plugin = [], show } = flags;
  const set = settingsOf(flags);
  const file = path === '-' ? 'stdin' : path;
  const solver = await loadSolver(flags);
  const read = (tables: TableReader): [ProblemFile, TableReader] => [
    readProblem(problem, { solver, file, set, tables }),
    tables,
  ];
  const [own, tables] =
    flags.tables === undefined ? await new InputTables(path).supply(read) : read(copiedTables(flags.tables));
  try {
    // A field would have to be discretized to tell its names, so there the plot refuses a wrong one afterwards.
    if (show && !('domain' in own.problem)) checkShown(show, solver.names(own.problem, own.options));
  } catch (error) {
    throw own.locate(error);
  }
  const plugins = await Promise.all(
    plugin.map(async (name) => (await import('../lazy/plugins.js')).findPlugin(name, process.cwd())),
  );
  return { vary, out, set, restart, plugins, file, tables };
}

async function runCases(host: Host, problem: Uint8Array, spec: SweepSpec, flags: SweepFlags): Promise<SweepSummary> {
  const { sweep } = await import('../lazy/sweep.js');
  const { jobs, shard, retry, quiet } = flags;
  const room = Math.max(1, threadsThatFit());
  if (jobs !== undefined && jobs > room)
    warn(host, [
      `the limit on virtual memory has room for ${room} of the ${jobs} threads. Raise "ulimit -v" for more.`,
    ]);
  const started = performance.now();
  const bar = new ProgressBar(host.err, quiet);
  const interruption = new Interruption();
  let [done, total, failed] = [0, 0, 0];
  const draw = (): void =>
    bar.update(done / total, total ? `${done} of ${total} cases${failed ? `, ${failed} failed` : ''}` : '');
  function onProgress(progress: SweepProgress): void {
    ({ done, total } = progress);
    if (progress.failure) failed++;
  }
  const ticker = setInterval(draw, 100);
  interruption.listen();
  const summary = await sweep(problem, {
    ...spec,
    jobs,
    shard,
    retry,
    onProgress,
    signal: interruption.signal,
  }).finally(() => {
    clearInterval(ticker);
    interruption.release();
    bar.clear();
  });
  const time = durationText((performance.now() - started) / 1000);
  const kept = summary.cases.length - done;
  if (!quiet)
    tell(
      host,
      `Ran ${done} of ${summary.cases.length} cases in ${time}${kept ? `, and kept ${kept} from before` : ''}.`,
    );
  return summary;
}

async function sweepFile(host: Host, path: string, flags: SweepFlags): Promise<void> {
  const { out, jobs, retry, show, shard, plot = [], format, quiet } = flags;
  checkOutputs({ plot }, [path]);
  const problem = readInput(path, LIMITS.fileBytes);
  const spec = await specOf(path, problem, flags);
  const { gatherSweep, summaryToCsv, sweepFigure, writeSlurmScripts } = await import('../lazy/sweep.js');
  if (flags.slurm !== undefined) {
    const [command, gatherOptions] = [[process.execPath, process.argv[1]], show && [`--show=${show.join(',')}`]];
    const scripts = await writeSlurmScripts(problem, {
      ...spec,
      tasks: flags.slurm,
      jobs,
      retry,
      command,
      gatherOptions,
    });
    warn(host, scripts.warnings ?? []);
    tell(host, `Wrote ${scripts.array} for ${scripts.tasks} tasks, and ${scripts.gather}. This script queues both:`);
    return host.out.write(`${scripts.submit}\n`);
  }
  const summary = flags.gather ? await gatherSweep(problem, spec) : await runCases(host, problem, spec, flags);
  warn(
    host,
    messages(summary.cases, ({ warnings }) => warnings?.join(' ')),
  );
  const report = {
    csv: () => [summaryToCsv(summary)],
    json: () => jsonPieces(summary),
    figure: (compact: boolean) =>
      shard
        ? undefined
        : sweepFigure(out, summary, {
            names: show,
            ...(compact ? { most: TERMINAL_CURVES } : { title: basename(path) }),
          }),
    table: () => summaryTable(summary, show),
  };
  if (!shard && !quiet) tell(host, `Wrote ${join(out, 'summary.csv')} and ${join(out, 'summary.json')}.`);
  await deliver(host, report, { plot: shard ? [] : [join(out, 'overlay.svg'), ...plot], format, quiet });
  checkComplete(summary);
}

export function addSweepCommand(program: Command, host: Host): void {
  const command = program
    .command('sweep')
    .description('solve a problem file over a grid of parameters, on all cores or on a cluster')
    .requiredOption(
      '--vary <name=values>',
      'a list as in k=1,2,5, or start:stop:step as in alpha=0.1:0.9:0.1',
      collectAxis,
    )
    .requiredOption('-o, --out <folder>', 'where the cases, the summary and the overlay plot go');
  addProblemOptions(command)
    .option('-j, --jobs <number>', 'the number of threads (default: one for each core)', parseNumber)
    .option('--retry', 'try the failed cases again')
    .option('--restart', 'replace the cases of a problem that has changed')
    .addOption(
      new Option('--shard <i/n>', 'do share i of n').argParser(parseShard).conflicts(['slurm', 'gather', 'plot']),
    )
    .addOption(
      new Option('--gather', 'sum up the cases that are there, and solve none').conflicts(['slurm', 'restart']),
    )
    .addOption(
      new Option('--slurm <n>', 'write the scripts for a Slurm array of n tasks')
        .argParser(parseNumber)
        .conflicts('plot'),
    )
    .option('--tables <file>', 'take the measured inputs from the copy that --slurm wrote')
    .option('--show <names>', 'the unknowns, fields or series for the plot and the table, as in x,y', collectList)
    .option('-p, --plot <file>', 'also draw the overlay to this .svg or .html file', collect)
    .addOption(new Option('-f, --format <format>', 'print the summary, and no table').choices(['csv', 'json']))
    .option('-q, --quiet', 'print no progress and no statistics')
    .action((path: string, flags: SweepFlags) => sweepFile(host, path, flags));
}
