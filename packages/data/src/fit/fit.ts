import { checkLimit, InputError, LIMITS, schema, SolveError } from '@fracsolve/core';
import { isRecord, suggest } from '@fracsolve/core/internal';
import type { Domain, Interval, Problem, Solution, Solver, SolverOptions } from '@fracsolve/core';
import type { ParameterValues, ProblemFile } from '@fracsolve/problem-file';
import { asTable, type TableInput } from '../table/table.js';
import type { Target } from './assign-columns.js';
import { checkWarnings, edgeWarnings, estimate, judge, parameterWarnings } from './diagnose.js';
import { describeValues, minimize, type Minimum } from './least-squares.js';
import { ModelObjective, type Setup, type SolvedTrial } from './objective.js';
import { observe, type Observations, type Weighting } from './observations.js';

/** A problem file, or any function from parameters to a problem. */
export type FitModel = ProblemFile | ((parameters: ParameterValues) => Problem);

export interface FitOptions extends Weighting {
  readonly solver: Solver;
  /** The parameters to fit. The default is those of `start`. */
  readonly vary?: readonly string[];
  /** Where the search starts. A problem file has values of its own, and these take their place. */
  readonly start?: ParameterValues;
  /** For a parameter, its least and its greatest value. Either may be infinite. */
  readonly bounds?: Readonly<Record<string, Interval>>;
  /** Options for each solve, over those of a problem file. */
  readonly solverOptions?: SolverOptions;
  /** The default is 100. */
  readonly maxIterations?: number;
  readonly signal?: AbortSignal;
  /** Called after each solve. */
  readonly onProgress?: (progress: { solves: number; parameters: ParameterValues; sumOfSquares: number }) => void;
}

export interface FittedParameter {
  readonly value: number;
  /** Infinity where the data determine only a combination of this parameter with others. */
  readonly standardError: number;
  /** Present where a bound, or the end of the legal range, holds the value back. */
  readonly bound?: 'lower' | 'upper';
}

type ByName<T> = Readonly<Record<string, T>>;

export interface FitResult {
  readonly format: 1;
  readonly parameters: ByName<FittedParameter>;
  readonly correlations: ByName<ByName<number>>;
  /** The time of each row of the data and, where a field is measured, its place. A steady problem has the time 0. */
  readonly t: readonly number[];
  readonly x?: readonly number[];
  readonly y?: readonly number[];
  /** For each unknown, field or series that was measured, a value for each row. An empty cell is NaN. */
  readonly data: ByName<readonly number[]>;
  readonly fitted: ByName<readonly number[]>;
  /** Data minus fit, without weights. */
  readonly residuals: ByName<readonly number[]>;
  /** For `t`, `x`, `y` and each name in `data`, the unit of its column, where the table has one. */
  readonly units?: ByName<string>;
  /** Of the weighted residuals. */
  readonly sumOfSquares: number;
  readonly degreesOfFreedom: number;
  readonly warnings: readonly string[];
  readonly stats: { readonly solves: number; readonly iterations: number; readonly seconds: number };
  /** The solution at the fitted values. It is checked, as by `verify: 'auto'`, unless the options give `verify`. */
  readonly solution: Solution;
}

/** How often the search is taken up again because the default grid at its end is not the one that it used. */
const MOST_REGRIDS = 2;

function checkOptions({ solver, weights = {}, sigma = {}, start = {}, ...rest }: FitOptions): void {
  if (typeof solver?.solve !== 'function')
    throw new InputError('fit needs a solver. Add solver: createDefaultSolver().');
  const known = ['vary', 'bounds', 'solverOptions', 'maxIterations', 'signal', 'onProgress'];
  const unknown = Object.keys(rest).find((key) => !known.includes(key));
  if (unknown)
    throw new InputError(`unknown option "${unknown}". ${suggest(unknown, [...known, 'weights', 'sigma', 'start'])}`);
  const ranges = { weights: [weights, { min: 0 }], sigma: [sigma, { above: 0 }], start: [start, {}] } as const;
  for (const [key, [given, range]] of Object.entries(ranges)) {
    for (const [name, value] of Object.entries(given)) schema.number(range).parse(value, [key, name]);
  }
  schema.list(schema.string(), { min: 0 }).parse(rest.vary ?? [], ['vary']);
  schema.integer({ min: 1 }).parse(rest.maxIterations ?? 1, ['maxIterations']);
}

/** The names that vary, with their bounds and their starting values. A start outside its bounds is moved onto them. */
function chooseParameters(
  model: FitModel,
  { start = {}, vary = Object.keys(start), bounds = {} }: FitOptions,
): { names: string[]; bounds: Interval[]; first: Float64Array } {
  const values = typeof model === 'function' ? start : model.withParameters(start).parameters;
  function ownName(name: string): string {
    if (typeof model !== 'function') return model.parameterName(name);
    if (Object.hasOwn(start, name)) return name;
    throw new InputError(`${name} has no starting value. Add one, as in start: { ${name}: 1 }.`);
  }
  const names = vary.map(ownName);
  if (names.length === 0) throw new InputError('no parameter varies. Name those to fit, under vary.');
  checkLimit(names.length, LIMITS.fitParameters, 'parameters', 'Vary fewer.');
  const twice = names.find((name, j) => names.indexOf(name) < j);
  if (twice) throw new InputError(`${twice} is to vary twice. Name it once.`);
  const intervals = names.map((): Interval => [-Infinity, Infinity]);
  for (const [name, ends] of Object.entries(bounds)) {
    const j = names.indexOf(ownName(name));
    if (j < 0) throw new InputError(`${name} has bounds but does not vary. Vary it, or remove them.`);
    if (!Array.isArray(ends) || !ends.every((end) => typeof end === 'number') || !(ends[0] < ends[1])) {
      throw new InputError(`the bounds of ${name} must be two numbers, the lower one first.`);
    }
    intervals[j] = ends as unknown as Interval;
  }
  const first = Float64Array.from(names, (name, j) =>
    Math.min(intervals[j][1], Math.max(intervals[j][0], values[name])),
  );
  return { names, bounds: intervals, first };
}

/** Runs work on the starting values, where a failure is the user's to mend. */
function atStart<T>(where: string, work: () => T): T {
  try {
    return work();
  } catch (cause) {
    if (!(cause instanceof SolveError) || cause.code === 'cancelled') throw cause;
    const message = `the fit cannot start from ${where}: ${cause.message}\nStart from values at which the problem solves.`;
    throw new SolveError(cause.code, message, { t: cause.t, cause });
  }
}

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

function present(
  names: readonly string[],
  minimum: Minimum<SolvedTrial>,
  observations: Observations,
  objective: ModelObjective,
): Omit<FitResult, 'stats'> {
  const { best, stops } = minimum;
  const { t, x, y, measured, units } = observations;
  const residualWarnings = judge(names, minimum, observations);
  const checked = objective.check(best.values);
  const { solution } = checked ?? best;
  const estimates = estimate(minimum);
  const byParameter = <T>(value: (j: number) => T): ByName<T> =>
    Object.fromEntries(names.map((name, j) => [name, value(j)]));
  const byUnknown = (value: (data: number, fitted: number) => number): ByName<number[]> =>
    Object.fromEntries(
      measured.map(({ name, column }, m) => [
        name,
        Array.from(column.values, (data, i) => value(data, best.fitted[m][i])),
      ]),
    );
  return {
    format: 1,
    parameters: byParameter((j) => ({
      value: best.values[j],
      standardError: estimates.standardErrors[j],
      ...(stops[j] && { bound: stops[j].side }),
    })),
    correlations: byParameter((j) => byParameter((k) => estimates.correlations[j][k])),
    t: Array.from(t),
    ...(x && { x: Array.from(x) }),
    ...(y && { y: Array.from(y) }),
    data: byUnknown((data) => data),
    fitted: byUnknown((_, fitted) => fitted),
    residuals: byUnknown((data, fitted) => data - fitted),
    ...(Object.keys(units).length > 0 && { units }),
    sumOfSquares: best.sumOfSquares,
    degreesOfFreedom: best.residuals.length - names.length,
    warnings: [
      ...observations.warnings,
      ...solution.warnings,
      ...(checked ? checkWarnings(minimum, checked) : []),
      ...edgeWarnings(names, minimum),
      ...parameterWarnings(names, best.values, estimates),
      ...residualWarnings,
    ],
    solution,
  };
}

/**
 * Fits parameters of a model to data by weighted least squares. Columns match unknowns, fields and series by name, empty
 * cells are skipped, and the data of a field have a column for each axis. A parameter stays within what the model accepts.
 *
 * @throws InputError for data that do not suit the model, and SolveError for a fit that fails.
 */
export function fit(model: FitModel, data: TableInput, options: FitOptions): FitResult {
  const started = performance.now();
  checkOptions(options ?? {});
  if (typeof model !== 'function' && typeof model?.withParameters !== 'function') {
    throw new InputError('fit needs a problem file from readProblem, or a function from parameters to a problem.');
  }
  const { solver, start, solverOptions, signal, onProgress, maxIterations = 100 } = options;
  const table = asTable(data);
  const { names, bounds, first } = chooseParameters(model, options);
  const named = (values: Float64Array): ParameterValues =>
    Object.fromEntries(names.map((name, j) => [name, values[j]]));
  function setup(values: Float64Array): Setup {
    const parameters = { ...start, ...named(values) };
    const own =
      typeof model === 'function' ? { problem: model(parameters), options: {} } : model.withParameters(parameters);
    return { problem: own.problem, options: { ...own.options, ...solverOptions } };
  }
  const where = describeValues(names, first);
  const observations = observe(
    table,
    atStart(where, () => targetOf(solver, setup(first), inputColumnsOf(model))),
    options,
  );
  const count = observations.measured.reduce((sum, { entries }) => sum + entries.length, 0);
  if (count <= names.length) {
    throw new InputError(
      `the fit needs more values than parameters, and has ${count} for ${names.length}. Add data, or vary fewer.`,
    );
  }
  const report = ({ values, sumOfSquares }: SolvedTrial, solves: number): void =>
    onProgress?.({ solves, parameters: named(values), sumOfSquares });
  const objective = new ModelObjective(
    { names, bounds, solver, signal, setup, report },
    observations,
    setup(first).options,
  );

  objective.holdSchemes(first);
  let minimum = minimize(
    objective,
    atStart(where, () => objective.evaluate(first)),
    maxIterations,
  );
  let { iterations } = minimum;
  for (let k = 0; k < MOST_REGRIDS && objective.holdSchemes(minimum.best.values); k++) {
    minimum = minimize(objective, objective.evaluate(minimum.best.values), maxIterations);
    iterations += minimum.iterations;
  }
  const { solution, ...result } = present(names, minimum, observations, objective);
  const stats = { solves: objective.solves, iterations, seconds: (performance.now() - started) / 1000 };
  return { ...result, stats, solution };
}
