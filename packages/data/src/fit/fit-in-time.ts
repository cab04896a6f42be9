import type { Domain, Problem, Solver } from '@fracsolve/core';
import { isRecord } from '@fracsolve/core/internal';
import type { Table } from '../table/table.js';
import type { Target } from './assign-columns.js';
import { checkWarnings } from './diagnose.js';
import { atStart, minimize, type Minimum } from './least-squares.js';
import { ModelObjective, type Setup, type SolvedTrial } from './objective.js';
import { observe } from './observations.js';
import { checkEnoughData, DEFAULT_ITERATIONS, type FitModel, type FitOptions, type Varied } from './options.js';
import { summarize, type FitResult } from './result.js';
import { searchFromStarts } from './starts.js';

/** How often the search is taken up again because the default grid at its end is not the one that it used. */
const MOST_REGRIDS = 2;

/** The columns that the inputs of a problem file ask their tables for. */
function inputColumnsOf(model: FitModel): string[] {
  const inputs = typeof model === 'function' ? undefined : model.definition?.inputs;
  return Object.entries(isRecord(inputs) ? inputs : {}).flatMap(([name, input]) =>
    isRecord(input) && input.file !== undefined ? [String(input.column ?? name)] : [],
  );
}

/** The unknowns, the series and the axes of a problem. */
function targetOf(solver: Solver, { problem, options }: Setup, inputColumns: readonly string[]): Target {
  const checked: Problem & { readonly domain?: Domain } = solver.plan(problem, options).problem;
  const { time, domain } = checked;
  const seriesNames = solver.seriesNames(checked, options);
  return { names: solver.names(checked, options), seriesNames, time, domain, inputColumns };
}

export function fitInTime(model: FitModel, table: Table, options: FitOptions, varied: Varied): FitResult {
  const started = performance.now();
  const { solver, start, solverOptions, signal, onProgress, starts = 1, maxIterations = DEFAULT_ITERATIONS } = options;
  const { names, bounds, first, named } = varied;
  function setup(values: Float64Array): Setup {
    const parameters = { ...start, ...named(values) };
    const own =
      typeof model === 'function' ? { problem: model(parameters), options: {} } : model.withParameters(parameters);
    return { problem: own.problem, options: { ...own.options, ...solverOptions } };
  }
  const target = atStart(names, first, () => targetOf(solver, setup(first), inputColumnsOf(model)));
  const observations = observe(table, target, options);
  const { t, x, y, measured, units } = observations;
  checkEnoughData(measured, varied);
  const report = ({ values, sumOfSquares }: SolvedTrial, solves: number): void =>
    onProgress?.({ solves, parameters: named(values), sumOfSquares });
  const objective = new ModelObjective(
    { names, bounds, solver, signal, setup, report },
    observations,
    setup(first).options,
  );

  function search(from: Float64Array): Minimum<SolvedTrial> {
    objective.holdSchemes(from);
    let minimum = minimize(
      objective,
      atStart(names, from, () => objective.evaluate(from)),
      maxIterations,
    );
    for (let k = 0; k < MOST_REGRIDS && objective.holdSchemes(minimum.best.values); k++) {
      const again = minimize(objective, objective.evaluate(minimum.best.values), maxIterations);
      minimum = { ...again, iterations: minimum.iterations + again.iterations };
    }
    return minimum;
  }

  const searches = searchFromStarts(varied, { count: starts, search, accepts: (values) => !objective.refusal(values) });
  const { minimum, iterations } = searches;
  const summary = summarize(names, searches, measured);
  // The schemes that are held are those of the last start, which need not be the best.
  if (starts > 1) objective.holdSchemes(minimum.best.values);
  const checked = objective.check(minimum.best.values);
  const { solution } = checked ?? minimum.best;
  return {
    ...summary,
    t: Array.from(t),
    ...(x && { x: Array.from(x) }),
    ...(y && { y: Array.from(y) }),
    ...(Object.keys(units).length > 0 && { units }),
    warnings: [
      ...observations.warnings,
      ...solution.warnings,
      ...(checked ? checkWarnings(minimum, checked) : []),
      ...summary.warnings,
    ],
    stats: { solves: objective.solves, iterations, seconds: (performance.now() - started) / 1000 },
    solution,
  };
}
