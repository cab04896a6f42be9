import { axisStyle, resultFigure, sampleSolution, type FigureOptions, type FigureStyle } from '@fracsolve/plot';
import type { Command } from 'commander';
import { InputError, SolveError, type Plan, type Result, type Solution, type Solver } from 'fracsolve';
import { exponentText, formatNumber } from '@fracsolve/core/internal';
import type { Host } from '../host.js';
import {
  describeCheck,
  describeFound,
  describeGrid,
  describePlan,
  describeStep,
  describeWork,
} from '../common/describe.js';
import { reportError, tell, warn } from '../common/errors.js';
import { checkPlot, chosenStyle } from '../common/figure-style.js';
import { collectList } from '../common/options.js';
import {
  addOutputOptions,
  checkOutputs,
  deliver,
  jsonPieces,
  resultCsv,
  type OutputFlags,
  type Report,
} from '../common/outputs.js';
import {
  addProblemOptions,
  checkShown,
  loadProblem,
  type LoadedProblem,
  type ProblemFlags,
} from '../common/problem.js';
import { withProgress } from '../common/progress.js';
import { solutionTable } from '../common/solution-table.js';

interface SolveFlags extends ProblemFlags, OutputFlags {
  readonly show?: readonly string[];
  readonly phase?: boolean;
  readonly logTime?: boolean;
  readonly verify?: boolean;
}

const MOST_EVENTS = 20;

function findings(solution: Solution, errorEstimate: number | undefined, error: number | undefined): string[] {
  const { events } = solution;
  const lines = events
    .slice(0, MOST_EVENTS)
    .map(({ name, t, direction }) => `Event ${name}, ${direction}, at t = ${Number(t.toPrecision(10))}`);
  if (events.length > MOST_EVENTS)
    lines.push(`${events.length - MOST_EVENTS} more events. A .json result lists them all.`);
  if (error !== undefined) lines.push(`Largest error against exact: ${exponentText(error, 2)}`);
  if (errorEstimate !== undefined) lines.push(`Estimated error: ${exponentText(errorEstimate, 2)}`);
  return [...describeFound(solution), ...describeStep(solution), ...lines];
}

/** The file's `plot` block, in which `--log-time` and `--no-log-time` override the scale of time. */
function withTimeScale(block: FigureStyle = {}, log: boolean | undefined): FigureStyle {
  return log === undefined ? block : { ...block, axes: { ...block.axes, t: { ...block.axes?.t, log } } };
}

function solutionReport(host: Host, solution: Solution, plan: Plan, file: LoadedProblem, flags: SolveFlags): Report {
  const { title } = file;
  const style = withTimeScale(file.plot, flags.logTime);
  const { show: names, phase } = flags;
  // The scale of time also decides at which times a field is drawn.
  const logTime = axisStyle(chosenStyle(flags, { style }), 't').log;
  const { complete, time } = solution;
  const result = flags.out || flags.format ? solution.toResult() : undefined;
  const note = `${complete ? '' : `Incomplete: ends at t = ${formatNumber(time[1])}. `}${describePlan(plan)}`;
  const options: FigureOptions = { names, phase, logTime };
  return {
    style,
    csv: () => resultCsv(result as Result),
    json: () => jsonPieces(result as Result),
    figure: (compact) =>
      resultFigure(
        sampleSolution(solution, { compact }),
        compact ? { ...options, compact } : { ...options, title, note },
      ),
    table: () => solutionTable(solution, { names, rtol: plan.rtol, width: host.out.columns }),
    // The estimate of `verify` is in the summary. Any other is part of the result.
    findings: findings(
      solution,
      solution.verification && !plan.spaceTime ? undefined : solution.errorEstimate,
      result ? result.error : solution.error(),
    ),
    incomplete: !complete,
  };
}

/** Refuses chart options that the problem cannot meet, before it is solved. */
function checkChartFlags(solver: Solver, { problem, options, spaceTime }: Plan, { show, phase }: SolveFlags): void {
  // A space-time scheme would have to solve to tell its names, so there the chart refuses a wrong one afterwards.
  if (show && !spaceTime)
    checkShown(show, [...solver.names(problem, options), ...solver.seriesNames(problem, options)]);
  if (phase && ('domain' in problem || (show ?? solver.names(problem, options)).length < 2)) {
    throw new InputError('--phase needs two unknowns of a system. Leave it out.');
  }
}

async function solve(host: Host, path: string, flags: SolveFlags): Promise<void> {
  checkOutputs(flags, [path]);
  const file = await loadProblem(path, flags);
  const { solver, problem, options, located } = file;
  const plan = await located(() => solver.plan(problem, options));
  await located(() => checkChartFlags(solver, plan, flags));
  checkPlot(file, flags);
  const show = (solution: Solution): Promise<void> => {
    warn(host, solution.warnings);
    return deliver(host, solutionReport(host, solution, plan, file, flags), flags);
  };
  const verify = flags.verify ?? options.verify ?? 'auto';
  const solving = located(() =>
    withProgress(host, flags, (controls) => solver.solveAsync(problem, { ...options, verify, ...controls })),
  );
  const solution = await solving.catch(async (error: unknown) => {
    const part = error instanceof SolveError ? error.solution : undefined;
    // Whatever goes wrong with the part, the failure of the solve is what the exit status reports.
    if (part && part.time[1] > part.time[0]) await show(part).catch((second) => reportError(host, second));
    throw error;
  });
  // A space-time scheme has told its names only now.
  if (plan.spaceTime) checkPlot(file, flags, solution);
  await located(() => show(solution));
  if (!flags.quiet)
    tell(
      host,
      `${describePlan(plan)}\n${describeGrid(solution)}${describeWork(solution.stats)}, ${describeCheck(solution)}`,
    );
}

export function addSolveCommand(program: Command, host: Host): void {
  const command = program.command('solve').description('solve a problem file, and show a chart and a table');
  addOutputOptions(addProblemOptions(command))
    .option('--verify', 'check the result against a finer solve (default: unless the solve is large)')
    .option('--no-verify', 'solve once, with no check')
    .option('--show <names>', 'the unknowns, fields or series for the chart and the table, as in x,y', collectList)
    .option('--phase', 'draw the phase plane of the first two unknowns')
    .option('--log-time', 'put time on a log axis (default: where the solution needs it)')
    .option('--no-log-time', 'put time on a linear axis')
    .action((path: string, flags: SolveFlags) => solve(host, path, flags));
}
