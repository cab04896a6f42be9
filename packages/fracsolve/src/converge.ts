import {
  FracsolveError,
  InputError,
  schema,
  type Output,
  type Plan,
  type Problem,
  type SchemeKind,
  type Solution,
  type SolveInput,
  type SolveOptions,
  type Solver,
  type SolverOptions,
} from '@fracsolve/core';
import { formatNumber, innerPoints, largestDifference, largestValue, roundingShare } from '@fracsolve/core/internal';
import { sharedSolver } from './solve.js';

export interface ConvergenceOptions {
  /** The number of solves. The default is 4. */
  readonly levels?: number;
  /** By default every scheme with a fixed step, grid or degree is refined, and where none has one, the tolerance. */
  readonly refine?: 'time' | 'space' | 'tolerance';
  /** A solver with plugins of your own. */
  readonly solver?: Solver;
  /** Called before each solve, with its number from 0. */
  readonly onLevel?: (level: number) => void;
}

export interface ConvergenceLevel {
  /** The steps, cells, points or degree of each refined scheme. */
  readonly resolution: Partial<Record<SchemeKind, number>>;
  readonly rtol: number;
  readonly steps: number;
  readonly seconds: number;
  /** The largest absolute error, or difference from the next level, which the last level does not have. */
  readonly error?: number;
  /** log(previous error / error) / log(resolution / previous resolution), for the first scheme in `refined`. */
  readonly order?: number;
  /** Present, and true, when `error` is no more than rounding. Such a level has no order. */
  readonly converged?: true;
  /** The value of each series of a field, at the last of the study's times. */
  readonly series?: Readonly<Record<string, number>>;
}

export interface Convergence {
  readonly against: 'exact' | 'finer';
  /** The schemes that were refined. It is empty where the tolerance was. */
  readonly refined: readonly SchemeKind[];
  /** The times at which errors were measured: the problem's output times, or else the end of its span. */
  readonly times: readonly number[];
  /** The lowest order that a refined scheme declares for a smooth solution. */
  readonly expectedOrder?: number;
  readonly levels: readonly ConvergenceLevel[];
  readonly warnings: readonly string[];
  /** Why the study ended before its last level: a failure, a limit or a cancellation. */
  readonly failure?: FracsolveError;
}

/** What is kept of one solve. */
interface Run extends Omit<ConvergenceLevel, 'order' | 'converged'> {
  /** The error that rounding alone explains. */
  readonly rounding: number;
  /** The error that adaptive steps are allowed. Fixed steps have none. */
  readonly tolerance: number;
}

const TIGHTEST_RTOL = 1e-13;
/** The places along each axis at which levels on chosen grids are compared. None is within a hundredth of an end. */
const PLACES = 25;

function refinedKinds(plan: Plan, refine: ConvergenceOptions['refine']): SchemeKind[] {
  if (refine === 'tolerance') return [];
  const kinds = (refine ? [refine] : (['time', 'space', 'spaceTime'] as const)).filter(
    (kind) => plan[kind]?.scheme.refine && (refine || kind !== 'space' || !plan.choosesGrid),
  );
  if (!refine || kinds.length) return kinds;
  const name = plan[refine]?.scheme.name;
  throw new InputError(
    name
      ? `${name} has no step or grid to refine. Refine the tolerance, or name another scheme under solver.${refine}.`
      : `this solve has no ${refine} scheme to refine. Leave the choice of what to refine out.`,
  );
}

/** The plan of the first level. A grid that the tolerance would choose gives way to a fixed one, if that is to be refined. */
function firstPlan(solver: Solver, problem: Problem, options: SolveInput, refine: ConvergenceOptions['refine']): Plan {
  const plan = solver.plan(problem, options);
  return plan.choosesGrid && refine === 'space' ? solver.plan(problem, plan.refined(['space'])) : plan;
}

/** Where levels are compared. The nodes of a chosen grid crowd into singular places, where no tolerance holds. */
function placesOf(solution: Solution, t: number): Output {
  const { nodes, grid, problem } = solution;
  if (!nodes || !grid) return solution.toResult({ times: [t] });
  const across = (points: ArrayLike<number>): readonly number[] =>
    innerPoints([points[0], points[points.length - 1]], PLACES);
  return { x: problem.output?.x ?? across(nodes.x), y: problem.output?.y ?? (nodes.y && across(nodes.y)) };
}

/** Tolerances fall tenfold at each level, from the given one or from as high as it takes to stay above rounding. */
function withTolerance(plan: Plan, level: number, levels: number): SolverOptions {
  // Each digit costs a field a finer grid, so unless the user names a tolerance, its study ends at the default one.
  const last = plan.choosesGrid && plan.options.rtol === undefined ? plan.rtol : TIGHTEST_RTOL;
  const first = Math.min(0.1, Math.max(plan.rtol, last * 10 ** (levels - 1)));
  return plan.withTolerance(Number((first / 10 ** level).toPrecision(12)));
}

/**
 * An order is measured only where the ratio of two errors is more than noise: above rounding and, within the tolerance of
 * adaptive steps, as long as the error still halves.
 */
function withOrders(runs: readonly Run[], lead: SchemeKind | undefined): ConvergenceLevel[] {
  const aboveRounding = runs.map(({ error = 0, rounding }) => (error > rounding ? error : undefined));
  return runs.map(({ rounding: _rounding, tolerance, ...run }, k) => {
    const [before, error] = [aboveRounding[k - 1], aboveRounding[k]];
    if (run.error !== undefined && !error) return { ...run, converged: true };
    if (!lead || !before || !error || (error <= tolerance && error > before / 2)) return run;
    const ratio = (run.resolution[lead] ?? 2) / (runs[k - 1].resolution[lead] ?? 1);
    return { ...run, order: Math.log(before / error) / Math.log(ratio) };
  });
}

/**
 * Solves a problem again and again, finer each time, and measures the errors and the order of convergence. Errors are
 * taken against `exact` where the problem has it. Otherwise each level is compared with the next, since that
 * difference falls at the same rate as the error.
 *
 * @throws what the first solve throws. A later failure ends the study, and is returned with the levels before it.
 */
export function converge(problem: Problem, options?: SolveInput, study?: ConvergenceOptions): Promise<Convergence>;
export function converge(
  problem: Problem,
  // eslint-disable-next-line @typescript-eslint/unified-signatures -- Programs may take the type of the options from here.
  options?: SolveOptions,
  study?: ConvergenceOptions,
): Promise<Convergence>;
export async function converge(
  problem: Problem,
  options: SolveInput = {},
  { levels = 4, refine, solver = sharedSolver(), onLevel }: ConvergenceOptions = {},
): Promise<Convergence> {
  schema.integer({ min: 2, max: 12 }).parse(levels, ['levels']);
  if (refine !== undefined) schema.choice(['time', 'space', 'tolerance']).parse(refine, ['refine']);
  const given = firstPlan(solver, problem, options, refine);
  const kinds = refinedKinds(given, refine);
  const orders = kinds.length && !options.extrapolate ? solver.orders(problem, given.options) : {};
  const algebraic = kinds.filter((kind) => orders[kind] !== undefined);
  const refined = [...new Set([...algebraic, ...kinds])];
  const { output, time } = given.problem;
  const times = output?.times ?? [time[1]];
  const end = times[times.length - 1];
  const runs: Run[] = [];
  const warnings = new Set<string>();
  let plan = given;
  let places: Output | undefined;
  let previous: Solution | undefined;
  let failure: FracsolveError | undefined;
  for (let level = 0; level < levels && !failure; level++) {
    try {
      const finer = level > 0 ? plan.refined(refined) : given.options;
      plan = solver.plan(problem, refined.length ? finer : withTolerance(given, level, levels));
      onLevel?.(level);
      const { signal, onProgress } = options;
      const solution = await solver.solveAsync(problem, {
        keep: 'output',
        ...plan.options,
        verify: false,
        signal,
        onProgress,
      });
      if (solution.time[1] < end) {
        const fault = `an event stops the solve at t = ${formatNumber(solution.time[1])}, so levels cannot be compared later.`;
        throw new InputError(`${fault} Name earlier times under output.times.`);
      }
      const { x, y } = (places ??= placesOf(solution, times[0]));
      const error = solution.error({ times, ...(solution.grid && { x, y }) });
      const { steps, seconds } = solution.stats;
      const resolution = Object.fromEntries(refined.map((kind) => [kind, plan[kind]?.resolution]));
      const size = largestValue(solution, times);
      const rounding = roundingShare(solution) * size;
      const tolerance = plan.time && !plan.time.scheme.refine ? plan.rtol * size : 0;
      if (previous && error === undefined) {
        runs[level - 1] = {
          ...runs[level - 1],
          error: largestDifference(previous, solution, { times, x, y }),
          rounding,
        };
      }
      const series = solution.seriesNames?.map((name) => [name, solution.value({ t: end }, name)]);
      runs.push({
        resolution,
        rtol: plan.rtol,
        steps,
        seconds,
        error,
        rounding,
        tolerance,
        ...(series && { series: Object.fromEntries(series) }),
      });
      previous = solution;
      for (const warning of solution.warnings) warnings.add(warning);
    } catch (error) {
      if (level === 0 || !(error instanceof FracsolveError)) throw error;
      failure = error;
    }
  }
  const exact = runs[runs.length - 1].error !== undefined;
  return {
    against: exact ? 'exact' : 'finer',
    refined,
    times,
    expectedOrder: algebraic.length ? Math.min(...algebraic.map((kind) => orders[kind] as number)) : undefined,
    levels: withOrders(runs, refined[0]),
    warnings: [...warnings],
    failure,
  };
}
