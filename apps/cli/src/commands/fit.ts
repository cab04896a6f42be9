import { exponentText } from '@fracsolve/core/internal';
import { realTarget } from '@fracsolve/sweep/internal';
import { Option, type Command } from 'commander';
import {
  InputError,
  type FitResult,
  type Interval,
  type SpectrumFitOptions,
  type SpectrumFitResult,
  type Table,
} from 'fracsolve';
import type { Host } from '../host.js';
import { addTableOptions, describeTable, loadTable, tableFlags, type TableFlags } from '../common/data.js';
import { describeCheck } from '../common/describe.js';
import { tell, warn } from '../common/errors.js';
import { checkPlot } from '../common/figure-style.js';
import { InputTables } from '../common/input-tables.js';
import { collectList, collectNamed, parseBounds, parseNumber } from '../common/options.js';
import { addOutputOptions, checkOutputs, deliver, type OutputFlags } from '../common/outputs.js';
import { addProblemOptions, loadProblem, type ProblemFlags } from '../common/problem.js';
import { ProgressBar } from '../common/progress.js';
import { durationText } from '../common/table.js';
import { describeColumns, fitReport } from './fit-report.js';

type ByName<T> = Readonly<Record<string, T>>;

type SpectrumFlags = Pick<SpectrumFitOptions, 'from' | 'to' | 'frequencyUnit' | 'phaseUnit' | 'relativeTo'>;

interface FitFlags extends ProblemFlags, TableFlags, OutputFlags, SpectrumFlags {
  readonly starts?: number;
  readonly vary: readonly string[];
  readonly bounds?: ByName<Interval>;
  readonly weights?: ByName<number>;
  readonly sigma?: ByName<number>;
  readonly maxIterations?: number;
}

/** The solves that a fit usually takes for each parameter, which is all that a progress bar can go by. */
const USUAL_SOLVES = 10;

/** What was read, and the work that the fit took. */
function describeFit(result: FitResult | SpectrumFitResult, table: Table): string {
  const { solves, iterations, seconds } = result.stats;
  const work = (trials: string): string => `${iterations} iterations, ${solves} ${trials}, ${durationText(seconds)}`;
  if ('omega' in result) return `${describeColumns(result)}\n${work('evaluations')}`;
  return `${describeTable(table)}\n${work('solves')}, ${describeCheck(result.solution)}`;
}

async function fitFile(host: Host, path: string, dataPath: string, flags: FitFlags): Promise<void> {
  if (path === '-' && dataPath === '-') throw new InputError('only one of the two files can be standard input.');
  checkOutputs(flags, [path, dataPath]);
  // An input that shares its table with the data must read it alike, or their times could be in different units.
  const inputs = new InputTables(path, (table) =>
    dataPath !== '-' && realTarget(table) === realTarget(dataPath) ? tableFlags(flags) : undefined,
  );
  const file = await loadProblem(path, flags, inputs);
  const table = await loadTable(dataPath, flags);
  const { fit, fitSpectrum, isSpectrum } = await import('../lazy/data.js');
  const { vary, bounds, weights, sigma, starts, maxIterations, from, to, frequencyUnit, phaseUnit, relativeTo } = flags;
  const bar = new ProgressBar(host.err, flags.quiet);
  const onProgress = ({ solves, sumOfSquares }: { solves: number; sumOfSquares: number }): void =>
    bar.update(
      1 - Math.exp(-solves / USUAL_SOLVES / vary.length / (starts ?? 1)),
      `${solves} solves, sum of squares ${exponentText(sumOfSquares)}`,
    );
  const search = { solver: file.solver, vary, bounds, weights, sigma, starts, maxIterations, onProgress };
  const options = { ...search, from, to, frequencyUnit, phaseUnit, relativeTo };
  const isOnSpectrum = await file.located(() => isSpectrum(file, table, options));
  // The figure of a spectrum has quantities of its own, against which the flags are checked when it is drawn.
  if (!isOnSpectrum) checkPlot(file, flags);
  const run = (): FitResult | SpectrumFitResult => (isOnSpectrum ? fitSpectrum : fit)(file, table, options);
  const result = await file.located(run).finally(() => bar.clear());
  warn(host, result.warnings);
  await deliver(host, { ...fitReport(result, file.title), style: file.plot }, flags);
  if (!flags.quiet) tell(host, describeFit(result, table));
}

export function addFitCommand(program: Command, host: Host): void {
  const command = program
    .command('fit')
    .description('fit parameters of a problem file to measurements in time, or to a spectrum')
    .requiredOption('--vary <names>', 'the parameters to fit, as in alpha,k', collectList)
    .option(
      '--bounds <name=lower:upper>',
      'keep a parameter within these, as in k=0:10 or k=0:',
      collectNamed('k=0:10', parseBounds),
    )
    .option(
      '--weights <name=number>',
      'a factor on the squared residuals of an unknown',
      collectNamed('y=4', parseNumber),
    )
    .option('--sigma <name=number>', "the standard deviation of an unknown's data", collectNamed('y=0.01', parseNumber))
    .option('--max-iterations <number>', 'fail after this many iterations (default: 100)', parseNumber)
    .option('--starts <number>', 'search from this many starts, the same in every run', parseNumber)
    .optionsGroup('Spectrum:')
    .option('--from <name>', 'for an ode: the parameter or input that is driven')
    .option('--to <name>', 'for an ode: the unknown that answers')
    .option('--frequency-unit <unit>', 'Hz, kHz, rad/s or the like, where the heading does not say')
    .addOption(new Option('--phase-unit <unit>', 'where the heading does not say').choices(['deg', 'rad']))
    .addOption(
      new Option('--relative-to <size>', 'what divides a residual (default: modulus)').choices([
        'modulus',
        'part',
        'none',
      ]),
    )
    .optionsGroup('Options:');
  addOutputOptions(addTableOptions(addProblemOptions(command))).action((path: string, data: string, flags: FitFlags) =>
    fitFile(host, path, data, flags),
  );
}
