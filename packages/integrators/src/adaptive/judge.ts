import type { Attempt } from './attempt.js';
import { STAGES } from './collocation/stages.js';
import type { BreakdownGuard } from './control/breakdown.js';
import { earlySlack } from './control/early-slack.js';
import { errorFactor } from './control/restarts.js';
import type { ShortestStep } from './control/shortest-step.js';
import type { UnboundedSource } from './control/unbounded-source.js';
import type { Echoes } from './delays/echoes.js';
import type { StageEquations } from './newton/stage-equations.js';
import type { StageSolver } from './newton/stage-solver.js';
import { crossesPole, findHidden } from './watching/hidden-crossings.js';
import type { Path } from './watching/path.js';
import type { Relays } from './watching/relays.js';
import type { TimeProbe } from './watching/time-probe.js';

/** What becomes of an attempt at a step. Errors are in units of the tolerance. */
export type Verdict =
  /** It stands. */
  | { readonly kind: 'accurate'; readonly error: number }
  /** It stands although it misses the tolerance: no step can be shorter, and what it gets wrong is soon forgotten. */
  | { readonly kind: 'unavoidable' }
  /** Try a step that is shorter by as much as the error calls for. */
  | { readonly kind: 'inaccurate'; readonly error: number }
  /** Newton's iteration failed, so there is no error to go by. Try half the step, or far less at a start. */
  | { readonly kind: 'unsolved' }
  /** Try again at the same length. The clock now knows where to end the step, or a relay has changed its side. */
  | { readonly kind: 'replanned' }
  /** Try again at the shortest length, which may just have been lowered. */
  | { readonly kind: 'retry-shortest' };

export function stands({ kind }: Verdict): boolean {
  return kind === 'accurate' || kind === 'unavoidable';
}

/** So many inaccurate attempts may be used to aim at a kink. After that their polynomials have proved a poor guide. */
const KINK_GUESSES = 2;

interface Trial {
  /** The attempts at this step before this one. */
  readonly rejections: number;
  readonly isShortest: boolean;
}

/** The parts that the judge asks. None of them accepts or rejects a step by itself. */
interface Witnesses {
  readonly attempt: Attempt;
  readonly equations: StageEquations;
  readonly solver: StageSolver;
  readonly path: Path;
  readonly relays: Relays;
  readonly probe: TimeProbe;
  readonly guard: BreakdownGuard;
  readonly shortest: ShortestStep;
  readonly source: UnboundedSource;
  readonly echoes?: Echoes;
  /** True where the steps after a start grow as fast as its singularity allows. */
  readonly isGraded: boolean;
}

/** The one place that decides whether a step stands. Where no step can, it throws the error that ends the solve. */
export class Judge {
  constructor(private readonly parts: Witnesses) {}

  decide(isSolved: boolean, trial: Trial): Verdict {
    if (!isSolved) return this.whenUnsolved(trial);
    const { attempt, equations, isGraded } = this.parts;
    const { clock, increments, polynomial, previous, tolerance } = attempt;
    polynomial.fit(increments, clock.step.length);
    const slack = earlySlack(attempt.context, attempt.system, clock.times[STAGES - 1]);
    const factor = clock.atStart || isGraded ? errorFactor(clock.sinceStart, clock.step.length) : 1;
    const ofState = (polynomial.error(tolerance.weights) * factor) / slack;
    const error = Math.max(ofState, equations.sliding?.error() ?? 0);
    const worst = clock.atStart ? error : Math.max(error, polynomial.kinkError(previous, tolerance.weights) / slack);
    return worst <= 1 ? this.whenAccurate(error, trial) : this.whenInaccurate(worst, trial);
  }

  /** A step that is accurate at its stages stands, unless something lies hidden between them. */
  private whenAccurate(error: number, { isShortest }: Trial): Verdict {
    const { guard } = this.parts;
    const { clock, state, increments } = this.parts.attempt;
    if (this.replansForWatches(isShortest)) return { kind: 'replanned' };
    if (isShortest) guard.checkPole(clock.times[0], state, increments);
    guard.observe(clock.t, state, increments, clock.step.length, clock.resolution);
    return { kind: 'accurate', error };
  }

  private whenInaccurate(error: number, { rejections, isShortest }: Trial): Verdict {
    const { clock, state, increments, tolerance } = this.parts.attempt;
    tolerance.scale.lookAhead(clock.t, clock.times, state, increments);
    // Even a poor step shows roughly where a kink lies, which is quicker than to close in on it by halving.
    const isAimed = isShortest
      ? this.replansForWatches(isShortest)
      : rejections < KINK_GUESSES && !clock.atStart && this.aimsAtHidden(1);
    if (isAimed || this.findsJump(rejections)) return { kind: 'replanned' };
    return isShortest ? this.whenNoneIsShorter() : { kind: 'inaccurate', error };
  }

  private whenUnsolved({ rejections, isShortest }: Trial): Verdict {
    const { attempt, equations, solver, relays, guard, shortest } = this.parts;
    const { clock, state, increments, polynomial, tolerance } = attempt;
    if (!isShortest) return { kind: relays.releaseSingular() || this.findsJump(rejections) ? 'replanned' : 'unsolved' };
    if (shortest.lower() || relays.releaseAll()) return { kind: 'retry-shortest' };
    guard.checkBlowUp(clock.t, state, tolerance.weights);
    const failure = equations.explainFailure();
    // The last cause that can be cured is a jump in an unknown, across which the equations have no solution.
    if (!solver.crossJump()) throw guard.unsolvable(clock.t, failure);
    polynomial.fit(increments, clock.step.length);
    return this.whenNoneIsShorter();
  }

  /**
   * The shortest step has missed the tolerance. That does no harm later on, unless the solution or the right-hand side is
   * unbounded there. A source such as t^−0.5 can be integrated, so the shortest length is lowered while that helps.
   */
  private whenNoneIsShorter(): Verdict {
    const { attempt, guard, shortest, source } = this.parts;
    const { clock, state, increments, tolerance } = attempt;
    guard.checkBlowUp(clock.t, state, tolerance.weights);
    guard.checkPole(clock.times[0], state, increments);
    if (source.mattersInStep()) {
      if (source.isGettingWorse() || !shortest.lower()) throw guard.unbounded(clock.t);
      return { kind: 'retry-shortest' };
    }
    guard.countTrouble(clock.t);
    if (!clock.atStart) {
      guard.checkBranch(clock, increments, tolerance.scale.peak);
      tolerance.scale.touchDown(state);
    }
    return { kind: 'unavoidable' };
  }

  /**
   * Looks between the stages at what the right-hand side has declared. A step that passes the change of a relay is cut
   * back to it, and needs no new attempt. Returns whether one is needed.
   */
  private replansForWatches(isShortest: boolean): boolean {
    const { attempt, relays, path, guard, shortest } = this.parts;
    const { clock, state, increments, system } = attempt;
    if (!system.watches?.length) return false;
    const change = relays.findChange();
    if (change && change.share * clock.step.length < shortest.least) {
      relays.changeAtOnce(change);
      return true;
    }
    if (!isShortest && this.aimsAtHidden(change?.share ?? 1)) return true;
    if (change) relays.endStepOn(change);
    else if (crossesPole(system.watches, path)) guard.checkPole(clock.times[0], state, increments);
    return false;
  }

  /** Makes the next attempt end where this one met a kink, a front or a pole, if it did before this share of its length. */
  private aimsAtHidden(share: number): boolean {
    const { attempt, relays, path } = this.parts;
    const { clock } = attempt;
    const cut = findHidden(relays.unheld, path, share);
    // A cut within rounding of the end would give the same step again.
    if (!cut || (1 - cut.share) * clock.step.length <= 2 * clock.resolution) return false;
    clock.limitTo(cut.share * clock.step.length, cut.isKink);
    return true;
  }

  /**
   * Looks for a cause of the rejection on which the step can end: the echo of an earlier start or, on the second rejection
   * in a row, a jump in time that the right-hand side did not declare.
   */
  private findsJump(rejections: number): boolean {
    const { attempt, probe, shortest, echoes } = this.parts;
    const { clock, state, system } = attempt;
    if (echoes) return echoes.announceWeak();
    if (rejections !== 1 || system.watches) return false;
    const jumps = probe.search(state, clock.t + shortest.length, clock.times[STAGES - 1]);
    if (jumps.length) clock.announce(jumps);
    return jumps.length > 0;
  }
}
