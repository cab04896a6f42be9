import { blocksOf, type System } from '@fracsolve/core';
import { largestMagnitude } from '@fracsolve/core/internal';
import { addScaled } from '@fracsolve/linalg/internal';
import { hasFields } from '../../common/fields.js';
import type { Attempt } from '../attempt.js';
import { Secants } from './secants.js';
import { MIXING, TARGET, type StageEquations } from './stage-equations.js';

/** Up to this size a new Jacobian costs no more than an iteration, so every step takes one. */
const SMALL_SYSTEM = 8;
/** Up to this size a system can afford the few evaluations for each unknown that `Secants` and `DomainEdge` take. */
const MOST_PROBED = 64;
/** The contraction of a solve with the exact Jacobian, which rounding in the eigenbasis limits. */
const EXACT_CONTRACTION = 1e-7;

/** Corrections that fall by less than `stalled` have stalled. Above `growing` they diverge, and the step is too long. */
const RATE = { stalled: 0.5, growing: 1.1 };
/** A Jacobian is kept for the next step only while corrections fall by this factor. */
const FAST = 0.1;
/** Corrections that stall below this share of the tolerance are rounding noise, and the solve has converged. */
const NOISE = 0.3;
/** The first ratio of two corrections can be far below those that follow, so it counts as up to this many times more. */
const FIRST_RATE_DOUBT = 10;
/** Iterates that hop across a jump are bounded if no correction is over `growth` times the largest of the `first` few. */
const BOUNDED = { first: 3, growth: 2 };

/** A shorter step or two cures the failure of smooth equations, at less cost than a Jacobian for each stage. */
const FAILURES_OF_SMOOTH = 2;
/** The stages are alike where the linear solves take so few iterations, in so many steps. */
const CALM = { iterations: 8, steps: 2 };

/**
 * How many iterations a solve may take, and how many new Jacobians where it stalls. A `retry` follows a rejection or a
 * singular start, and measures the rounding noise. A step that cannot be shortened is `persistent`, and never gives up early.
 */
const EFFORTS = {
  first: { iterations: 16, jacobians: 0 },
  retry: { iterations: 24, jacobians: 6 },
  persistent: { iterations: 60, jacobians: 60 },
};
export type Effort = keyof typeof EFFORTS;

/** The error left after a correction, in units of the tolerance. `rate` is its ratio to the one before, if there was one. */
function errorLeft(change: number, rate: number, isFirstRate: boolean): number {
  if (Number.isNaN(rate)) return change;
  if (rate > RATE.stalled && change < NOISE) return 0;
  const trusted = isFirstRate ? Math.min(Math.max(RATE.stalled, rate), FIRST_RATE_DOUBT * rate) : rate;
  return trusted < 1 ? (trusted / (1 - trusted)) * change : Infinity;
}

/** Whether a system may have corners or edges, and can be probed for them: it has few unknowns, and none is a field. */
export function mayProbe(system: System): boolean {
  return !system.affine && system.size <= MOST_PROBED && !hasFields(system);
}

/**
 * Simplified Newton iteration for the stage equations (Hairer and Wanner, Solving ODEs II, IV.8). The attempt's increments
 * are the guess, and then the solution. Unlike the iteration of the fixed-step schemes, it stops at a share of the
 * tolerance and gives up early, since a shorter step is the cheaper cure.
 */
export class StageSolver {
  /** How much the error fell in the last iteration. */
  contraction = 1;
  private correction: Float64Array;
  private lastCorrection: Float64Array;
  /** Present while it stands in for the Jacobian. */
  private secants?: Secants;
  /** With a Jacobian for each stage: the most steps that a linear solve of this attempt took, and the easy attempts in a row. */
  private hardest = 0;
  private calmSteps = 0;
  /** The failures in a row, and whether they have ever been too many for smooth equations. */
  private failures = 0;
  private switches = false;
  private readonly mayProbe: boolean;
  private readonly hasSeveralBlocks: boolean;

  constructor(
    private readonly equations: StageEquations,
    private readonly attempt: Attempt,
  ) {
    this.correction = attempt.room(attempt.increments.length);
    this.lastCorrection = attempt.room(attempt.increments.length);
    this.mayProbe = mayProbe(equations.system);
    this.hasSeveralBlocks = blocksOf(equations.system).length > 1;
  }

  /** Returns whether it converged. After a failure the next solve swaps Jacobian and `Secants`. Secants stay on a corner. */
  solve(effort: Effort): boolean {
    const { equations } = this;
    const { system } = equations;
    const { state, increments, tolerance } = this.attempt;
    if (this.secants) increments.fill(0);
    let converged = this.iterate(effort);
    this.failures = converged ? 0 : this.failures + 1;
    this.switches ||= this.failures > FAILURES_OF_SMOOTH;
    if (!converged && this.switches && equations.useStageJacobians()) {
      tolerance.update(state, increments.fill(0));
      converged = this.iterate(effort);
    }
    // Simplified Newton is tried again once the stages have been alike for a while.
    this.calmSteps = converged && this.hardest <= CALM.iterations ? this.calmSteps + 1 : 0;
    if (this.calmSteps >= CALM.steps) equations.stageJacobians = undefined;
    if (!converged) {
      this.contraction = 1;
      tolerance.update(state, increments.fill(0));
    }
    const useSecants = converged ? this.secants?.onCorner : !this.secants && this.mayProbe;
    this.secants = useSecants ? (this.secants ?? new Secants(system)) : undefined;
    return converged;
  }

  /**
   * Where the right-hand side jumps as an unknown passes a value, the stage equations may have no solution, and a
   * Jacobian by differences is meaningless. Iterates without one, and returns whether the iterates stay bounded.
   */
  crossJump(): boolean {
    const { equations } = this;
    const { state, increments, tolerance } = this.attempt;
    const { linear } = equations.system;
    const changes: number[] = [];
    tolerance.update(state, increments.fill(0));
    equations.factor(linear ? [linear] : []);
    equations.factoredLength = NaN;
    while (changes.length < EFFORTS.first.iterations) {
      if (!equations.evaluate(increments) || !this.correct(true)) return false;
      changes.push(tolerance.norm(this.correction));
    }
    return Math.max(...changes) <= BOUNDED.growth * Math.max(...changes.slice(0, BOUNDED.first));
  }

  /** There is one way to succeed: the error left is small, and the equations are seen to hold. */
  private iterate(effort: Effort): boolean {
    const { equations } = this;
    const { state, increments, tolerance, clock } = this.attempt;
    const { size } = equations.system;
    const { stageJacobians } = equations;
    const { iterations } = EFFORTS[stageJacobians && effort === 'first' ? 'retry' : effort];
    this.hardest = 0;
    const isPersistent = effort === 'persistent';
    let { jacobians } = EFFORTS[effort];
    const isFast = size > SMALL_SYSTEM && effort === 'first' && this.contraction < FAST && !this.secants;
    let renew = clock.step.length !== equations.factoredLength;
    // `age` counts the corrections since the Jacobian was taken. Only those of one Jacobian can be compared.
    for (let iteration = 0, age = 0; iteration < iterations; iteration++, age++) {
      if (!equations.evaluate(increments)) return false;
      const { isLinear } = equations;
      if (iteration === 0) renew ||= !(isLinear || isFast);
      renew ||= stageJacobians !== undefined;
      if (renew) equations.linearize(this.secants);
      if (renew && !isPersistent) age = 0;
      if (!this.correct(renew || iteration === 0)) return false;
      this.hardest = Math.max(this.hardest, stageJacobians?.iterations ?? 0);
      if (iteration === 0 && (effort !== 'first' || tolerance.isNoisy)) equations.measureNoise();
      // The weights follow the iterates, so the correction before is measured again.
      tolerance.update(state, increments);
      const change = tolerance.norm(this.correction);
      if (!(change < Infinity)) return false;
      const rate = age ? change / tolerance.norm(this.lastCorrection) : NaN;
      const left = Math.min(errorLeft(change, rate, age === 1), isLinear ? this.leftByRounding(change) : Infinity);
      // The rate of corrections that are already tiny is that of noise.
      this.contraction = age && left && change > TARGET ? rate : 0;
      if (left < TARGET && equations.hold(this.correction, change)) return true;

      // The first correction may have passed a corner. A new Jacobian there can do what the old one cannot.
      const goesBack = iteration === 1 && rate > RATE.growing && this.mayProbe && !isPersistent;
      if (goesBack) for (let k = 0; k < increments.length; k++) increments[k] -= this.correction[k];
      const isStalled = left < TARGET || (rate > RATE.stalled && rate < RATE.growing) || isPersistent;
      renew = goesBack || (!isLinear && isStalled && jacobians-- > 0);
      // It gives up where even all the iterations that are left would not bring a correction below the tolerance.
      if (!renew && age > 1 && !(change * rate ** (iterations - 1 - iteration) < 1)) return false;
    }
    return false;
  }

  /** The error that a correction with the exact Jacobian leaves. Pivoting can pass that of a large block to a small one. */
  private leftByRounding(change: number): number {
    const { tolerance } = this.attempt;
    const mixed = this.hasSeveralBlocks ? largestMagnitude(this.correction) * largestMagnitude(tolerance.weights) : 0;
    return Math.max(EXACT_CONTRACTION * change, MIXING * mixed);
  }

  /** Adds the next correction to the increments. Returns false where there is none. */
  private correct(isNewMatrix: boolean): boolean {
    const { increments, context } = this.attempt;
    const correction = this.lastCorrection;
    this.lastCorrection = this.correction;
    this.correction = correction;
    if (!this.equations.correct(correction, isNewMatrix)) return false;
    addScaled(increments, 1, correction);
    context.stats.iterations++;
    return true;
  }
}
