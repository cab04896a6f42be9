// What a fit is asked for, in time or on a spectrum: its options, and the parameters that vary.
import { checkLimit, InputError, LIMITS, schema } from '@fracsolve/core';
import { suggest } from '@fracsolve/core/internal';
import type { Interval, Problem, Solver, SolverOptions } from '@fracsolve/core';
import type { ParameterValues, ProblemFile } from '@fracsolve/problem-file';
import type { Measured, Weighting } from './observations.js';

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
  /**
   * How many starts to search from: the given one, and others that are spread around it or within the bounds. They are
   * the same in every run. The default is 1, with a few more for a spectrum that the first does not explain.
   */
  readonly starts?: number;
  /** The default is 100. */
  readonly maxIterations?: number;
  readonly signal?: AbortSignal;
  /** Called after each solve. */
  readonly onProgress?: (progress: { solves: number; parameters: ParameterValues; sumOfSquares: number }) => void;
}

/** The parameters that vary, with their bounds and their starting values. */
export interface Varied {
  readonly names: readonly string[];
  readonly bounds: readonly Interval[];
  readonly first: Float64Array;
  named(values: Float64Array): ParameterValues;
}

export const DEFAULT_ITERATIONS = 100;

/** Each start is a whole search, and its minimum is kept until the last has ended. */
const MOST_STARTS = 1000;

function checkOptions(options: FitOptions, others: readonly string[]): void {
  const { solver, weights = {}, sigma = {}, start = {}, ...rest } = options;
  if (typeof solver?.solve !== 'function')
    throw new InputError('fit needs a solver. Add solver: createDefaultSolver().');
  const known = ['vary', 'bounds', 'solverOptions', 'starts', 'maxIterations', 'signal', 'onProgress', ...others];
  const unknown = Object.keys(rest).find((key) => !known.includes(key));
  if (unknown)
    throw new InputError(`unknown option "${unknown}". ${suggest(unknown, [...known, 'weights', 'sigma', 'start'])}`);
  const ranges = { weights: [weights, { min: 0 }], sigma: [sigma, { above: 0 }], start: [start, {}] } as const;
  for (const [key, [given, range]] of Object.entries(ranges)) {
    for (const [name, value] of Object.entries(given)) schema.number(range).parse(value, [key, name]);
  }
  schema.list(schema.string(), { min: 0 }).parse(rest.vary ?? [], ['vary']);
  schema.integer({ min: 1 }).parse(rest.maxIterations ?? 1, ['maxIterations']);
  schema.integer({ min: 1, max: MOST_STARTS }).parse(rest.starts ?? 1, ['starts']);
}

/** A start outside its bounds is moved onto them. */
export function chooseParameters(
  model: FitModel,
  { start = {}, vary = Object.keys(start), bounds = {} }: FitOptions,
): Varied {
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
  const named = (own: Float64Array): ParameterValues => Object.fromEntries(names.map((name, j) => [name, own[j]]));
  return { names, bounds: intervals, first, named };
}

/** Refuses faulty arguments. `others` are the options that are known beside those of every fit. */
export function checkArguments(model: FitModel, options: FitOptions, others: readonly string[]): void {
  checkOptions(options ?? {}, others);
  if (typeof model !== 'function' && typeof model?.withParameters !== 'function') {
    throw new InputError('fit needs a problem file from readProblem, or a function from parameters to a problem.');
  }
}

export function checkEnoughData(measured: readonly Measured[], { names }: Varied): void {
  const count = measured.reduce((sum, { entries }) => sum + entries.length, 0);
  if (count > names.length) return;
  throw new InputError(
    `the fit needs more values than parameters, and has ${count} for ${names.length}. Add data, or vary fewer.`,
  );
}
