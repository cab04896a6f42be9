import type { SolverOptions } from '../../contracts/options.js';
import type { SchemeKind } from '../../contracts/plugins.js';
import { FracsolveError, InputError, SolveError } from '../../common/errors.js';
import { atOutputTimes } from '../../solution/recorder.js';
import type { Solution } from '../../contracts/solution.js';
import { RecordedSolution, type SolutionParts } from '../../solution/solution.js';
import { TIGHTEST_RTOL } from '../../planning/options-schema.js';
import { createPlan, SCHEME_KINDS, type Plan } from '../../planning/plan.js';
import type { Registry } from '../../planning/registry.js';
import type { Controls } from '../context.js';
import { unseen, type Work } from '../drive.js';
import type { ChosenGrid } from '../grid/search.js';
import { convergenceOrders } from '../inspect.js';
import { solveOnce } from '../shooting/shoot.js';
import { compareFields } from './compare-fields.js';
import { compareSystems } from './compare-systems.js';
import type { Allowance, Comparison } from './comparison.js';
import { countWarning, toleranceWarning } from './warnings.js';

/** Past this many steps × unknowns, `verify: auto` solves no more. The clock has no say, so that results repeat. */
const LARGE_SOLVE = 1e6;
/** Each pass divides the tolerance by this, so that its own error is small beside the one that it measures. */
const TIGHTENING = 100;
/** The first check, and three repeats. */
const MOST_TIGHTENINGS = 4;
/** Two solves agree when they differ by at most this many tolerances. */
const MARGIN = 10;
/** However loose the tolerance, two solves that differ by more than this share do not agree. */
const WIDEST_AGREEMENT = 0.1;
/** The error allowed to fixed steps or a fixed grid, where the user gave no `rtol`. */
const COUNT_TOLERANCE = 0.01;

/** One solve of the problem. */
interface Pass {
  /** The `pass` that its schemes were told. */
  readonly index: number;
  readonly plan: Plan;
  readonly parts: SolutionParts;
  readonly solution: Solution;
}

function compare(coarse: Pass, fine: Pass, allowed: Allowance): Comparison {
  const { output } = coarse.parts;
  return coarse.solution.nodes
    ? compareFields(coarse.solution, fine.solution, output, allowed)
    : compareSystems(coarse.solution, fine.solution, output.times, allowed);
}

/** The check of one result, and what it has found so far. */
class Check {
  private best: Pass;
  /** The last pass whose error in time is known, or else the first. */
  private measured: Pass;
  /** The absolute error that each scheme adds. */
  private readonly errors = new Map<SchemeKind, number>();
  private readonly warnings = new Map<SchemeKind | 'failure', string>();
  /** Why a scheme has no error. */
  private reason?: string;

  constructor(
    private readonly registry: Registry,
    private readonly plan: Plan,
    private readonly controls: Controls & { readonly started: number },
    parts: SolutionParts,
    private solves: number,
  ) {
    this.best = this.measured = { index: 0, plan, parts, solution: new RecordedSolution(parts) };
  }

  /** Measures the error of each scheme in turn, so that a warning can name the one at fault. */
  *run(): Work<void> {
    const { errorEstimate, grid } = this.best.parts;
    if (grid) yield* this.completeChosenGrid(errorEstimate);
    else if (errorEstimate !== undefined) this.errors.set('spaceTime', errorEstimate);
    else if (this.isLarge(this.best)) this.reason = 'the solve is large';
    else {
      for (const kind of SCHEME_KINDS) {
        const scheme = this.plan[kind]?.scheme;
        if (scheme?.refine) yield* this.raiseCount(kind);
        else if (scheme && kind === 'time') yield* this.tighten();
        if (scheme && !this.errors.has(kind)) this.reason = `${scheme.name} cannot be refined`;
      }
    }
  }

  /** Notes why a later pass ended. A limit casts no doubt on the result, so it warns only if a check was demanded. */
  giveUp(error: FracsolveError): void {
    const code = error instanceof SolveError ? error.code : undefined;
    const isLimit = code === 'limit' || error instanceof InputError;
    this.reason =
      code === 'cancelled' ? 'the check was cancelled' : `a finer solve ${isLimit ? 'met a limit' : 'failed'}`;
    if (code === 'cancelled' || (isLimit && this.plan.options.verify === 'auto')) return;
    const doubt = isLimit ? 'could not be checked' : 'may be wrong';
    this.warnings.set('failure', `The result ${doubt}, since ${this.reason}: ${error.message}`);
  }

  /** The best solution so far, with what is known of its error. */
  result(): Solution {
    const { best, reason, solves } = this;
    const checked = SCHEME_KINDS.every((kind) => !this.plan[kind] || this.errors.has(kind));
    const { timeline, layout, output, problem } = best.parts;
    const keptForCheck = this.plan.options.keep === 'output' && !layout;
    return new RecordedSolution({
      ...best.parts,
      timeline: keptForCheck ? atOutputTimes(timeline, problem.time[0], output.times) : timeline,
      stats: { ...best.parts.stats, seconds: (performance.now() - this.controls.started) / 1000 },
      warnings: [...best.parts.warnings, ...this.warnings.values()],
      errorEstimate: checked ? [...this.errors.values()].reduce((sum, error) => sum + error, 0) : undefined,
      verification: checked ? { checked, solves } : { checked, solves, reason },
    });
  }

  /** The choice of a grid has measured the error of adaptive steps along with its own, but not that of fixed steps. */
  private *completeChosenGrid(errorEstimate: number | undefined): Work<void> {
    this.reason = 'no finer grid was solved';
    if (errorEstimate === undefined) return;
    this.errors.set('space', errorEstimate);
    const scheme = this.plan.time?.scheme;
    if (scheme?.family === 'adaptive') this.errors.set('time', 0);
    else if (scheme?.refine) yield* this.raiseCount('time');
    else this.reason = `${scheme?.name} cannot be refined`;
  }

  /** Solves with ever tighter tolerances until two passes agree. The tighter of the two is the better result. */
  private *tighten(): Work<void> {
    const { rtol, options } = this.plan;
    const allowed = { relative: Math.min(MARGIN * rtol, WIDEST_AGREEMENT), absolute: MARGIN * (options.atol ?? 0) };
    for (let index = 1, isFinal = false; !isFinal; index++) {
      const coarse = this.best;
      const tighter = Math.max(TIGHTEST_RTOL, Number((rtol / TIGHTENING ** index).toPrecision(12)));
      const fine = yield* this.solve(this.plan.withTolerance(tighter), index);
      isFinal = index === MOST_TIGHTENINGS || tighter === TIGHTEST_RTOL || this.isLarge(fine);
      const { largest, miss } = compare(coarse, fine, { ...allowed, isFinal });
      // A scheme that ignores the tolerance repeats itself, which proves nothing.
      if (largest === 0 && fine.parts.stats.steps === coarse.parts.stats.steps) return;
      [this.measured, this.best] = [coarse, fine];
      this.errors.set('time', largest);
      if (!miss) return void this.warnings.delete('time');
      this.warnings.set('time', toleranceWarning(this.plan, miss, largest, tighter));
    }
  }

  /** Estimates the error of fixed steps or a fixed grid from one solve with more. The result stays as it is. */
  private *raiseCount(kind: SchemeKind): Work<void> {
    const { measured, plan } = this;
    const isAdaptive = measured !== this.best;
    const finer: SolverOptions = { ...measured.plan.refined([kind]), keep: 'output' };
    // Adaptive steps are chosen as before, so that the difference is the grid's, but for their own small error.
    const fine = yield* this.solve(finer, isAdaptive ? measured.index : this.solves);
    const ofSteps = isAdaptive ? (this.errors.get('time') ?? 0) : 0;
    // Halving the step or the cell removes the share 1 − 2^−order of the error (Richardson).
    const gain = 1 / (1 - 2 ** -(convergenceOrders(this.registry, plan)[kind] ?? Infinity));
    const { rtol = COUNT_TOLERANCE, atol = 0 } = plan.options;
    const allowed = {
      relative: Math.min(rtol, COUNT_TOLERANCE) / gain,
      absolute: atol / gain + ofSteps,
      looksAhead: true,
      isFinal: true,
    };
    const { largest, miss } = compare(measured, fine, allowed);
    this.errors.set(kind, gain * largest);
    if (miss) this.warnings.set(kind, countWarning(plan, kind, miss, gain));
  }

  private *solve(options: SolverOptions, index: number): Work<Pass> {
    const { onProgress } = this.controls;
    const plan = createPlan(this.registry, this.plan.problem, options);
    const check = this.solves++;
    onProgress?.({ t: plan.problem.time[0], fraction: 0, steps: 0, check });
    const parts = yield* unseen(
      solveOnce(this.registry, plan, {
        ...this.controls,
        pass: index,
        guess: this.best.parts.parameters,
        onProgress: onProgress && ((progress) => onProgress({ ...progress, check })),
      }),
    );
    return { index, plan, parts, solution: new RecordedSolution(parts) };
  }

  private isLarge({ solution }: Pass): boolean {
    const unknowns = solution.at(solution.time[1]).length;
    return this.plan.options.verify === 'auto' && solution.stats.steps * unknowns > LARGE_SOLVE;
  }
}

/** Checks a result against finer solves. Whatever becomes of those, the result is not lost. */
export function* verify(
  registry: Registry,
  { plan, parts, solves }: ChosenGrid,
  controls: Controls & { readonly started: number },
): Work<Solution> {
  const check = new Check(registry, plan, controls, parts, solves);
  try {
    yield* check.run();
  } catch (error) {
    if (!(error instanceof FracsolveError)) throw error;
    check.giveUp(error);
    if (error instanceof SolveError && error.code === 'cancelled') {
      const message = 'The check was cancelled. The solve itself had reached its end.';
      const solution = check.result();
      throw Object.assign(new SolveError('cancelled', message, { t: solution.time[1], cause: error.cause }), {
        solution,
      });
    }
  }
  return check.result();
}
