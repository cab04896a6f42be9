import { csvLine, type Figure, type Series } from '@fracsolve/plot';
import { Option, type Command } from 'commander';
import { converge, type Convergence, type ConvergenceLevel, type ConvergenceOptions, type Plan } from 'fracsolve';
import { exponentText, formatNumber, isSteady } from '@fracsolve/core/internal';
import type { Host } from '../host.js';
import { describePlan } from '../common/describe.js';
import { warn } from '../common/errors.js';
import { checkPlot } from '../common/figure-style.js';
import { parseNumber } from '../common/options.js';
import {
  addOutputOptions,
  checkOutputs,
  deliver,
  jsonPieces,
  type OutputFlags,
  type Report,
} from '../common/outputs.js';
import { addProblemOptions, loadProblem, type ProblemFlags } from '../common/problem.js';
import { withProgress } from '../common/progress.js';
import { durationText, formatTable } from '../common/table.js';

interface ConvergeFlags extends ProblemFlags, OutputFlags {
  readonly levels: number;
  readonly refine?: ConvergenceOptions['refine'];
}

interface Column {
  readonly name: string;
  value(level: ConvergenceLevel, index: number): number | undefined;
  text?(value: number): string;
}

/** Enough to see a series settle at the default tolerance, and beyond it. */
const SERIES_DIGITS = 10;

/** A column for the count of each refined scheme, under the name of its option, or else for the tolerance. */
function resolutionColumns({ refined }: Convergence, plan: Plan): Column[] {
  if (!refined.length) {
    const tolerance: Column = { name: 'rtol', value: ({ rtol }) => rtol, text: (rtol) => rtol.toExponential() };
    return isSteady(plan.problem.time) ? [tolerance] : [tolerance, { name: 'steps', value: ({ steps }) => steps }];
  }
  return refined.map((kind) => {
    const { options = {}, resolution } = plan[kind] ?? {};
    if (resolution === undefined && kind === 'space' && plan.choosesGrid)
      return { name: 'cells', value: (level) => level.resolution[kind] };
    if (resolution === undefined) return { name: 'refinement', value: (_, index) => 2 ** index };
    const counts = ['steps', 'cells', 'points', 'degree'].filter((key) => options[key] !== undefined);
    const name = counts.find((key) => options[key] === resolution) ?? counts[0] ?? 'resolution';
    return { name, value: (level) => level.resolution[kind] };
  });
}

function seriesColumns({ levels }: Convergence): Column[] {
  return Object.keys(levels[0].series ?? {}).map((name) => ({
    name,
    value: ({ series }) => series?.[name],
    text: (value) => value.toPrecision(SERIES_DIGITS),
  }));
}

function errorFigure({ levels, expectedOrder }: Convergence, count: Column, label: string): Figure | undefined {
  const x = levels.map((level, index) => count.value(level, index) ?? NaN).filter((_, index) => levels[index].error);
  const y = levels.flatMap(({ error }) => (error ? [error] : []));
  if (!y.length) return undefined;
  const series: Series[] = [{ name: label, x, y, style: 'line-markers' }];
  if (expectedOrder !== undefined && y.length > 1) {
    const slope = x.map((at) => (y[0] / 2) * (x[0] / at) ** expectedOrder);
    series.push({ name: `order ${formatNumber(expectedOrder)}`, x, y: slope, style: 'dashed', color: 9 });
  }
  const ticks = x.toSorted((a, b) => a - b);
  return {
    charts: [{ kind: 'lines', x: { label: count.name, scale: 'log', ticks }, y: { label, scale: 'log' }, series }],
  };
}

function findings({ against, times, expectedOrder, levels }: Convergence, steady: boolean): string[] {
  const when = times.length > 1 ? `over the ${times.length} output times` : `at t = ${formatNumber(times[0])}`;
  const measure = against === 'exact' ? 'error against exact' : 'difference from the next level';
  const lines = [`The largest ${measure}${steady ? '' : `, ${when}`}.`];
  if (levels[0].series && !steady) lines.push(`Each series is given at t = ${formatNumber(times[times.length - 1])}.`);
  if (levels.findLast(({ error }) => error !== undefined)?.converged) {
    return [...lines, 'It has converged: what is left is rounding, which no finer level removes.'];
  }
  if (expectedOrder === undefined) return lines;
  lines.push(`The order for a smooth solution is ${formatNumber(expectedOrder)}.`);
  if ((levels.findLast(({ order }) => order !== undefined)?.order ?? Infinity) < expectedOrder - 0.3) {
    lines.push('Less is seen when the solution is not smooth, or when what was not refined limits the error.');
  }
  return lines;
}

function studyReport(study: Convergence, plan: Plan, title: string): Report {
  const { levels, failure, against, refined } = study;
  const label = against === 'exact' ? 'error' : 'difference';
  const counts = resolutionColumns(study, plan);
  const order: Column = { name: 'order', value: (level) => level.order, text: (value) => value.toFixed(2) };
  const columns: Column[] = [
    ...counts,
    { name: label, value: ({ error }) => error, text: exponentText },
    ...(refined.length ? [order] : []),
    ...seriesColumns(study),
  ];
  const names = columns.map(({ name }) => name);
  const values = levels.map((level, index) => columns.map((column) => column.value(level, index)));
  return {
    *csv() {
      yield csvLine([...names, 'seconds']);
      yield* values.map((row, index) => csvLine([...row, levels[index].seconds]));
      if (failure) yield '# incomplete: the study ended before its last level\n';
    },
    json: () => jsonPieces({ format: 1, ...study, complete: failure && false, failure: failure?.message }),
    figure(compact) {
      const figure = errorFigure(study, counts[0], label);
      return compact || !figure ? figure : { ...figure, title: `Convergence of ${title}`, note: describePlan(plan) };
    },
    table() {
      const blank = (column: Column, { converged }: ConvergenceLevel): string =>
        column === order && converged ? 'converged' : '';
      const rows = values.map((row, index) => [
        ...row.map((value, k) =>
          value === undefined ? blank(columns[k], levels[index]) : (columns[k].text ?? String)(value),
        ),
        durationText(levels[index].seconds),
      ]);
      return formatTable([...names, 'time'], rows);
    },
    findings: findings(study, isSteady(plan.problem.time)),
    incomplete: failure !== undefined,
  };
}

async function measureConvergence(host: Host, path: string, flags: ConvergeFlags): Promise<void> {
  checkOutputs(flags, [path]);
  const file = await loadProblem(path, flags);
  const { solver, problem, options, title, plot: style, located } = file;
  checkPlot(file, flags);
  const { levels, refine, quiet } = flags;
  let current = 0;
  const study = await located(() =>
    withProgress(host, { quiet, prefix: () => `level ${current + 1} of ${levels}, ` }, (controls) =>
      converge(problem, { ...options, ...controls }, { levels, refine, solver, onLevel: (level) => (current = level) }),
    ),
  );
  warn(host, study.warnings);
  await located(() => deliver(host, { ...studyReport(study, solver.plan(problem, options), title), style }, flags));
  if (study.failure) throw study.failure;
}

export function addConvergeCommand(program: Command, host: Host): void {
  const command = program.command('converge').description('solve ever finer, and show the errors and their order');
  const refine = new Option('--refine <what>', 'refine this alone (default: every step, grid and degree)');
  addOutputOptions(addProblemOptions(command))
    .option('--levels <count>', 'the number of solves', parseNumber, 4)
    .addOption(refine.choices(['time', 'space', 'tolerance']))
    .action((path: string, flags: ConvergeFlags) => measureConvergence(host, path, flags));
}
