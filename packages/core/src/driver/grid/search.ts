import { FracsolveError, SolveError } from '../../common/errors.js';
import type { GridAdvice } from '../../contracts/grid.js';
import type { Progress } from '../../contracts/options.js';
import type { Plan, PlannedScheme } from '../../planning/plan.js';
import type { Registry } from '../../planning/registry.js';
import { RecordedSolution, type SolutionParts } from '../../solution/solution.js';
import type { Controls } from '../context.js';
import type { Work } from '../drive.js';
import { solveOnce } from '../shooting/shoot.js';
import { gridWarning, unsettledFailure, type GridEnding } from '../verify/warnings.js';
import { Budget, DEFAULT_BUDGET } from './budget.js';
import { differencesOf, sizesOf, type Difference, type FieldSize, type GridSolve } from './measure.js';
import { advisedPlan, firstPlan } from './plans.js';

/** A solve is costly if it takes this share of the default budget. The search then settles for {@link MARGIN}. */
const COSTLY = 0.07;
/** Limits on a search that gets nowhere: all grids, those that check the one before, and those in a row that show a jump. */
const MOST = { grids: 24, checks: 6, withJump: 4 };
/** Each check that fails divides the tolerance of the cells by its miss, up to this. */
const MOST_TIGHTENING = 10;
/** Work grows like this power of the cost of a step, since a finer grid also takes more steps and iterations. */
const WORK_GROWTH = 1.25;
/** Where the budget has no room for a grid, one is tried for an error this many times larger. */
const LOOSENING = 3;
/** Two grids agree within so many tolerances. The finer one is returned, whose own error is smaller still. */
const AGREEMENT = 3;
/** A search is warned of unless its last check came within so many tolerances. */
const MARGIN = 10;
/** Two grids fail at the same time if they differ by less than this share of the time that they ran. */
const SAME_FAILURE = 0.01;
/** Each grid leaves this share of the remaining progress bar to those that may follow. */
const PROGRESS_LEFT = 0.5;

export interface Pass extends GridSolve {
  readonly plan: Plan;
  /** The `pass` that its schemes were told. */
  readonly index: number;
  readonly sizes: readonly FieldSize[];
  readonly work: number;
}

/** A solve on the grid that was chosen, with the plan that fixes that grid. */
export interface ChosenGrid {
  readonly plan: Plan;
  readonly parts: SolutionParts;
  readonly solves: number;
}

/** Solves on one grid after another, each as the scheme advises from the last, until a finer one changes nothing. */
export class GridSearch {
  /** The last solve that was started, and the last that reached its end. */
  tried: Pick<Pass, 'plan' | 'index'>;
  best?: Pass;
  private solves = 0;
  private checks = 0;
  private withJump = 0;
  /** The share of the tolerance at which the cells aim. */
  private aim = 1;
  /** How the best solve differs from the one before, and whether its grid is finer everywhere. */
  private last?: { readonly differences: readonly Difference[]; readonly isCheck: boolean };
  readonly budget: Budget;

  constructor(
    private readonly registry: Registry,
    private readonly plan: Plan,
    private readonly controls: Controls & { readonly started: number },
  ) {
    this.tried = { plan, index: 0 };
    this.budget = new Budget(DEFAULT_BUDGET * (plan.options.effort ?? 1));
  }

  /** Returns why the search ended, unless it met the tolerance. */
  *run(): Work<GridEnding | undefined> {
    let best = (this.best = yield* this.solveFirst());
    while (this.solves < MOST.grids && this.checks < MOST.checks) {
      if (this.keepsJumping(best.parts)) return 'stalled';
      const share = this.aim * (this.agreementFor(best) / AGREEMENT);
      const wanted = this.adviceOf(best, share);
      if (!wanted) return 'finest';
      const advice = this.affords(wanted, best)
        ? wanted
        : this.loosened(best, share, (each) => this.affords(each, best));
      // After a check, a grid that looks fine everywhere and is near the one before needs no warning.
      if (!advice) return wanted.isCheck && this.checks > 0 && this.isWithin(MARGIN) ? undefined : 'budget';
      if (advice.isCheck) this.checks++;
      const finer = yield* this.solve(
        advisedPlan(this.registry, this.plan, advice, best, this.checks),
        this.budget.check,
      );
      const tolerance = { rtol: this.plan.rtol, atol: this.plan.options.atol ?? 0 };
      const differences = differencesOf(best, finer, finer.sizes, tolerance);
      this.last = { differences, isCheck: advice.isCheck };
      best = this.best = finer;
      if (this.agreesWithin(this.agreementFor(best))) return undefined;
      if (advice.isCheck) this.aim /= Math.min(MOST_TIGHTENING, Math.max(...differences.map(({ excess }) => excess)));
    }
    return 'stalled';
  }

  /** The best solve, with what is known of its error. */
  result(ending: GridEnding | FracsolveError | undefined): ChosenGrid {
    const { last, solves } = this;
    const best = this.best as Pass;
    const { plan, parts } = best;
    const worst = last?.differences.reduce((a, b) => (b.excess > a.excess ? b : a));
    const isDoubted = ending && (ending instanceof FracsolveError || !this.agreesWithin(MARGIN));
    const { scheme, options } = plan.space as PlannedScheme;
    return {
      plan,
      solves,
      parts: {
        ...parts,
        stats: { ...parts.stats, seconds: (performance.now() - this.controls.started) / 1000 },
        warnings: isDoubted
          ? [
              ...parts.warnings,
              ...[parts.adviser?.jump?.() ?? []].flat(),
              gridWarning(this.plan, ending, worst, this.likelyError(best)),
            ]
          : parts.warnings,
        errorEstimate: last && Math.max(...last.differences.map(({ value }) => value)),
        grid: { scheme: scheme.name, ...options },
      },
    };
  }

  /** Call it once for each grid. */
  private keepsJumping({ adviser }: SolutionParts): boolean {
    this.withJump = adviser?.jump?.() ? this.withJump + 1 : 0;
    return this.withJump >= MOST.withJump || (this.withJump > 1 && this.budget.spent > COSTLY * DEFAULT_BUDGET);
  }

  private agreesWithin(tolerances: number): boolean {
    return this.last?.isCheck === true && this.isWithin(tolerances);
  }

  private isWithin(tolerances: number): boolean {
    return this.last?.differences.every(({ excess }) => excess <= tolerances) ?? false;
  }

  private agreementFor({ work }: Pass): number {
    return work > COSTLY * DEFAULT_BUDGET ? MARGIN : AGREEMENT;
  }

  private adviceOf({ parts, sizes }: Pick<Pass, 'parts' | 'sizes'>, share: number): GridAdvice | undefined {
    const { rtol, options } = this.plan;
    return parts.adviser?.advise(sizes.map(({ size, noise }) => share * (rtol * size + (options.atol ?? 0)) + noise));
  }

  /** Whether the budget has room for the advised grid, to judge by the work of the one before. */
  private affords({ cost, isCheck }: GridAdvice, { parts, work }: Pick<Pass, 'parts' | 'work'>): boolean {
    return this.budget.affords(work * (cost / (parts.adviser?.cost ?? cost)) ** WORK_GROWTH, isCheck);
  }

  /** The first advice that suits, as ever larger errors are allowed, with the error that it allows as a share of the size. */
  private loosened(
    pass: Pass,
    share: number,
    suits: (advice: GridAdvice) => boolean,
  ): (GridAdvice & { rtol: number }) | undefined {
    for (let looser = share; looser * this.plan.rtol < 1; looser *= LOOSENING) {
      const advice = this.adviceOf(pass, looser);
      if (advice && suits(advice)) return { ...advice, rtol: looser * this.plan.rtol };
    }
    return undefined;
  }

  /** With no check, the last difference is the error of a far coarser grid. An adviser that watched the solve knows more. */
  private likelyError(best: Pass): number | undefined {
    if (this.last?.isCheck || !best.parts.adviser?.observe) return undefined;
    const resolved = this.loosened(best, 1, ({ isCheck }) => isCheck);
    return resolved && Math.max(AGREEMENT * resolved.rtol, best.plan.rtol);
  }

  /** A grid may fail only because it is too coarse. So a failure stands when a finer grid meets it at the same time. */
  private *solveFirst(): Work<Pass> {
    let plan = firstPlan(this.registry, this.plan);
    for (let lastEnd = NaN; ;) {
      const before = this.budget.spent;
      try {
        return yield* this.solve(plan);
      } catch (error) {
        const isNumerical =
          error instanceof SolveError && !['cancelled', 'limit', 'user-function'].includes(error.code);
        if (!isNumerical || !(error.solution instanceof RecordedSolution)) throw error;
        const { solution } = error;
        const [start, end] = solution.time;
        const parts = RecordedSolution.partsOf(solution);
        parts.adviser?.observe?.(end, solution.at(end), 1);
        const stands = this.keepsJumping(parts) || Math.abs(end - lastEnd) <= SAME_FAILURE * (end - start);
        if (this.withJump) error.message = `${parts.adviser?.jump?.()} ${error.message}`;
        if (stands) throw error;
        const failed = { parts, solution, sizes: sizesOf({ parts, solution }), work: this.budget.spent - before };
        const advice = this.adviceOf(failed, 1);
        if (!advice || !this.affords(advice, failed) || this.solves >= MOST.grids) {
          error.message += ` ${unsettledFailure(lastEnd)}`;
          throw error;
        }
        plan = advisedPlan(this.registry, this.plan, advice, failed, 0);
        lastEnd = end;
      }
    }
  }

  private *solve(plan: Plan, onCheckpoint?: () => void): Work<Pass> {
    const { onProgress } = this.controls;
    const index = this.checks;
    const grid = ++this.solves;
    this.tried = { plan, index };
    const left = (fraction: number): number => PROGRESS_LEFT ** (grid - 1) * (1 - (1 - PROGRESS_LEFT) * fraction);
    const report = (progress: Progress): void =>
      onProgress?.({ ...progress, fraction: 1 - left(progress.fraction), grid });
    const controls = { ...this.controls, pass: index, gridTolerance: this.plan.rtol, onProgress: onProgress && report };
    const before = this.budget.spent;
    const guess = this.best?.parts.parameters;
    const parts = yield* this.budget.count(solveOnce(this.registry, plan, { ...controls, onCheckpoint, guess }));
    const solution = new RecordedSolution(parts);
    return { plan, index, parts, solution, sizes: sizesOf({ parts, solution }), work: this.budget.spent - before };
  }
}
