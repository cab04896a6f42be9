// The options of `sweep`.
import { InvalidArgumentError, Option, type Command } from 'commander';
import { addStyleOptions, chosenStyle, type StyleFlags } from '../common/figure-style.js';
import { collect, collectList, parseNumber } from '../common/options.js';
import type { OutputFlags } from '../common/outputs.js';
import { addProblemOptions, type ProblemFlags } from '../common/problem.js';

export interface SweepFlags extends ProblemFlags, Omit<OutputFlags, 'out'> {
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
  readonly peaks?: readonly string[];
  readonly late?: number;
  readonly lyapunov?: boolean;
}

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

export function addSweepOptions(command: Command): Command {
  command
    .requiredOption(
      '--vary <name=values>',
      'a list as in k=1,2,5, or start:stop:step as in alpha=0.1:0.9:0.1',
      collectAxis,
    )
    .requiredOption('-o, --out <folder>', 'where the cases, the summary and the plots go');
  addProblemOptions(command)
    .option('--peaks <names>', 'draw a bifurcation diagram: the late peaks of these unknowns or series', collectList)
    .option('--late <share>', 'the share at the end of the span in which peaks count (default: 0.5)', parseNumber)
    .option('--lyapunov', 'draw the largest Lyapunov exponent of each case')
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
    .option('-p, --plot <file>', 'also draw to this .svg, .png, .pdf or .html file', collect)
    .addOption(new Option('-f, --format <format>', 'print the summary, and no table').choices(['csv', 'json']))
    .option('-q, --quiet', 'print no progress and no statistics');
  return addStyleOptions(command);
}

/** The words that give a command these style flags again. */
function styleWords(flags: StyleFlags): string[] {
  const { axes = {}, ...figure } = chosenStyle(flags);
  const ofFigure = Object.entries(figure).map(([key, value]) => `--${key.replace('fontSize', 'font-size')}=${value}`);
  const ofAxes = Object.entries(axes).flatMap(([name, { label, unit, log, min, max }]) => [
    label !== undefined && `--label=${name}=${label}`,
    unit !== undefined && `--unit=${name}=${unit}`,
    log !== undefined && `--${log ? 'log' : 'linear'}=${name}`,
    (min ?? max) !== undefined && `--limits=${name}=${min ?? ''}:${max ?? ''}`,
  ]);
  return [...ofFigure, ...ofAxes.filter((word) => word !== false)];
}

/** The flags that bear only on what is shown, for the Slurm job that gathers. */
export function gatherWords(flags: SweepFlags): string[] {
  return [...(flags.show ? [`--show=${flags.show.join(',')}`] : []), ...styleWords(flags)];
}
