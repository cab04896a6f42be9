import { InputError, SolveError } from '@fracsolve/core';
import { dot, formatNumber } from '@fracsolve/core/internal';
import type { Interval, Problem, SchemeChoice, Solution, SolveOptions, Solver, SolverOptions } from '@fracsolve/core';
import { orReason, type FittedTrial, type Objective } from './least-squares.js';
import { predict, type Observations } from './observations.js';

export interface Setup {
  readonly problem: Problem;
  readonly options: SolverOptions;
}

export interface SolvedTrial extends FittedTrial {
  readonly solution: Solution;
}

/** A trial solved once more, with `verify`. */
export interface CheckedTrial extends SolvedTrial {
  /** The length of the error that its tolerance allows in the residuals. */
  readonly blur: number;
}

export interface ModelParts {
  readonly names: readonly string[];
  readonly bounds: readonly Interval[];
  readonly solver: Solver;
  readonly signal?: AbortSignal;
  setup(values: Float64Array): Setup;
  /** Called after each solve that succeeds. */
  report(trial: SolvedTrial, solves: number): void;
}

/** The loosest tolerance of a fit, as a share of the data less their baseline. Differences keep half of the digits. */
const RTOL = 1e-8;
/** Below this, rounding sets the error of a solve, whatever its tolerance. */
const TIGHTEST_RTOL = 1e-13;
/** However small the tolerance, the error of a solve is taken to be at least this share of the data less their baseline. */
const LEAST_NOISE = 1e-12;
/** The error allowed to fixed steps or a fixed grid on a baseline. Times `signalShare`, it is 1% of the variation. */
const COUNT_TOLERANCE = 1e-3;
/** The tolerance for which a grid is chosen. Its error changes smoothly with the parameters, so differences do not need more. */
const GRID_RTOL = 1e-6;
/** A value below this share of the largest datum of its unknown has an absolute error, not a relative one. */
const SMALL_VALUE = 0.01;
/** A trial may take this many times the steps of the first solve, and at least the second number. */
const STEP_ALLOWANCE = [100, 5000] as const;
const KINDS = ['time', 'space'] as const;

/** A grid is made accurate at the places of the data. More than this many cover the domain anyway, and are not named. */
const MOST_PLACES = 200;

function distinct(places: Float64Array): number[] | undefined {
  const sorted = [...new Set(places)].filter(Number.isFinite).sort((a, b) => a - b);
  return sorted.length > 0 && sorted.length <= MOST_PLACES ? sorted : undefined;
}

/** The weighted residuals of a model against observations, as a function of its parameters. */
export class ModelObjective implements Objective<SolvedTrial> {
  readonly names: readonly string[];
  readonly bounds: readonly Interval[];
  readonly noise: number;
  solves = 0;

  private readonly rtol: number;
  /** The least `signalShare` of the data. A solve's tolerance is relative to baseline and all, so it shrinks by this. */
  private readonly share: number;
  /** For each measured unknown, the size of a value below which its error is absolute. */
  private readonly floors: readonly number[];
  private readonly count: number;
  private schemes: Partial<Record<(typeof KINDS)[number], object>> = {};
  private maxSteps?: number;

  constructor(
    private readonly model: ModelParts,
    private readonly observations: Observations,
    { rtol = RTOL }: SolverOptions,
  ) {
    ({ names: this.names, bounds: this.bounds } = model);
    const { measured } = observations;
    this.share = Math.min(...measured.map(({ signalShare }) => signalShare));
    this.rtol = Math.min(rtol, Math.max(TIGHTEST_RTOL, RTOL * this.share));
    this.noise = Math.max(LEAST_NOISE, Math.max(TIGHTEST_RTOL, this.rtol) / this.share);
    this.count = measured.reduce((sum, { entries }) => sum + entries.length, 0);
    const scales = measured.map(({ column }) => column.values.reduce((most, v) => Math.max(most, Math.abs(v) || 0), 0));
    const least = Math.min(1, ...scales.filter((scale) => scale > 0));
    this.floors = scales.map((scale) => SMALL_VALUE * (scale || least));
  }

  readonly refusal = (values: Float64Array): string | undefined => {
    try {
      this.model.setup(values);
      return undefined;
    } catch (error) {
      if (error instanceof InputError) return error.reason;
      throw error;
    }
  };

  /**
   * A model's default grid depends on its parameters, and a change of grid would look like an effect of them. So the
   * defaults at these values are held for the solves that follow. It returns whether that changed anything.
   */
  holdSchemes(values: Float64Array): boolean {
    const { problem, options } = this.model.setup(values);
    const plan = this.model.solver.plan(problem, options);
    const before = this.schemesWith(options);
    const chosen = plan.choosesGrid ? this.chooseGrid(problem, options) : undefined;
    this.schemes = Object.fromEntries(
      KINDS.flatMap((kind) => (plan[kind] ? [[kind, { scheme: plan[kind].scheme, ...plan[kind].options }]] : [])),
    );
    if (chosen) this.schemes.space = chosen;
    return JSON.stringify(before) !== JSON.stringify(this.schemesWith(options));
  }

  /** The grid that the tolerance calls for. Where the solve fails there is none, and the trial that follows says why. */
  private chooseGrid(problem: Problem, options: SolverOptions): SchemeChoice | undefined {
    try {
      return this.solve(problem, { ...this.forGrid(options), verify: false }).grid;
    } catch (error) {
      if (error instanceof InputError || (error instanceof SolveError && error.code !== 'cancelled')) return undefined;
      throw error;
    }
  }

  private forGrid(options: SolverOptions): SolverOptions {
    return { ...options, rtol: options.rtol ?? Math.max(TIGHTEST_RTOL, GRID_RTOL * this.share) };
  }

  /** @throws what the model or the solver throws. */
  evaluate(values: Float64Array): SolvedTrial {
    const { problem, options } = this.model.setup(values);
    const solution = this.solve(problem, { maxSteps: this.maxSteps, ...this.tightened(options), verify: false });
    const trial = this.compare(values, solution);
    this.maxSteps ??= Math.min(2 ** 24, Math.max(STEP_ALLOWANCE[0] * solution.stats.steps, STEP_ALLOWANCE[1]));
    this.model.report(trial, this.solves);
    return trial;
  }

  /** Solves with `verify`, unless the user turned that off. A grid that the tolerance chooses is chosen anew in any case. */
  check(values: Float64Array): CheckedTrial | undefined {
    const { problem, options } = this.model.setup(values);
    const { verify = 'auto' } = options;
    const { choosesGrid } = this.model.solver.plan(problem, options);
    if (!verify && !choosesGrid) return undefined;
    const all = { ...(choosesGrid ? this.forGrid(options) : this.tightened(options)), verify };
    const plan = this.model.solver.plan(problem, all);
    // An rtol would be demanded of fixed steps and of a fixed grid too, and the search's is none that the user asked for.
    if (!choosesGrid && KINDS.some((kind) => plan[kind]?.resolution !== undefined)) {
      all.rtol = options.rtol ?? (this.share < 1 ? Math.max(TIGHTEST_RTOL, COUNT_TOLERANCE * this.share) : undefined);
    }
    const trial = this.compare(values, this.solve(problem, all));
    return { ...trial, blur: (this.model.solver.plan(problem, all).rtol / this.share) * trial.size };
  }

  attempt(values: Float64Array): SolvedTrial | string {
    return orReason(() => this.evaluate(values));
  }

  /** The schemes that are held, under the options that the problem gives itself, as those may follow a parameter. */
  private schemesWith(options: SolverOptions): SolverOptions {
    const entries = KINDS.flatMap((kind) => {
      const [held, given] = [this.schemes[kind], options[kind]];
      return held ? [[kind, { ...held, ...(typeof given === 'object' ? given : {}) }]] : [];
    });
    return Object.fromEntries(entries);
  }

  /** The options with the tolerances of the search. A default `atol` follows each unknown's size, and stays a default. */
  private tightened(options: SolverOptions): SolverOptions {
    const rtol = Math.min(options.rtol ?? Infinity, this.rtol);
    const atol = options.atol && Math.min(options.atol, rtol * Math.min(SMALL_VALUE, ...this.floors));
    return { ...options, ...this.schemesWith(options), rtol, atol };
  }

  private compare(values: Float64Array, solution: Solution): SolvedTrial {
    const { observations } = this;
    const fitted = predict(solution, observations);
    const residuals = new Float64Array(this.count);
    let [next, squaredSize] = [0, 0];
    observations.measured.forEach(({ column, entries, factors, signalShare }, m) => {
      entries.forEach((i, k) => {
        residuals[next++] = factors[k] * (column.values[i] - fitted[m][i]);
        squaredSize += (factors[k] * signalShare * (Math.abs(fitted[m][i]) + this.floors[m])) ** 2;
      });
    });
    const sumOfSquares = dot(residuals, residuals);
    if (!Number.isFinite(sumOfSquares)) {
      throw new SolveError('not-finite', 'the residuals are not finite. Rescale the data or the weights.');
    }
    return { values, residuals, sumOfSquares, size: Math.sqrt(squaredSize), solution, fitted };
  }

  private solve(problem: Problem, options: SolveOptions): Solution {
    const { solver, signal } = this.model;
    const { times, x, y } = this.observations;
    const last = times[times.length - 1];
    if (times[0] < problem.time[0] || last > problem.time[1]) {
      throw new InputError('the time span no longer covers the data. Keep it apart from the parameters that vary.');
    }
    // A problem that is not frozen has yet to be validated, and must stay so.
    const atData = {
      ...problem,
      output: { ...problem.output, times, ...(x && { x: distinct(x) }), ...(y && { y: distinct(y) }) },
    };
    this.solves++;
    let solution: Solution;
    try {
      solution = solver.solve(Object.isFrozen(problem) ? Object.freeze(atData) : atData, { ...options, signal });
    } catch (error) {
      // What happens after the last measurement does not bear on the fit.
      const part = error instanceof SolveError && error.code !== 'cancelled' ? error.solution : undefined;
      if (!part || options.extrapolate || part.time[1] <= last) throw error;
      solution = part;
    }
    if (solution.time[1] >= last) return solution;
    const reason = `an event stops the solve at t = ${formatNumber(solution.time[1])}, before the data end.`;
    throw new InputError(`${reason} Remove its stop.`);
  }
}
