import {
  allFinite,
  largestMagnitude,
  notFiniteError,
  type LinearOperator,
  type SolveContext,
  type SolveError,
  type System,
} from '@fracsolve/core';
import { jacobianOf, type Jacobian } from '../common/jacobian.js';
import { stageViews } from './channel.js';
import type { Clock } from './clock.js';
import { Evidence } from './evidence.js';
import { Rounding } from './rounding.js';
import { Secants } from './secants.js';
import type { Sliding } from './sliding.js';
import { StageMatrix } from './stage-matrix.js';
import type { StageTerm } from './stage-term.js';
import { STAGES } from './stages.js';
import type { Tolerance } from './tolerance.js';

/** The iteration ends when the error left is this share of the tolerance. */
const TARGET = 0.01;
/** Up to this size a new Jacobian costs no more than an iteration, so every step takes one. */
const SMALL_SYSTEM = 8;
/** Up to this size a system can afford a right-hand side for each unknown, where it rests on a corner or an edge. */
export const MOST_PROBED = 64;
/** The contraction of a solve with the exact Jacobian, which rounding in the eigenbasis limits. */
const EXACT_CONTRACTION = 1e-7;
/** The share of one unknown's correction that rounding in the eigenbasis can leave in another. */
const MIXING = 1e-12;
/** Corrections that fall by less than `stalled` have stalled. Above `growing` they diverge, and the step is too long. */
const RATE = { stalled: 0.5, growing: 1.1 };
/** Corrections that stall below this share of the tolerance are noise. */
const NOISE = 0.3;
/** The residual is probed this many corrections away, and at least this share of the tolerance and of the unknowns. */
const OVERSHOOT = { corrections: 8, tolerance: 0.1, size: 1e-11 };
/** The stage at which the Jacobian is taken: that nearest the middle of the step, which halves its error. */
const MIDDLE = STAGES / 2 - 1;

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
  // The first ratio can be far below those that follow, so it is trusted less.
  const trusted = isFirstRate ? Math.min(Math.max(RATE.stalled, rate), 10 * rate) : rate;
  return trusted < 1 ? (trusted / (1 - trusted)) * change : Infinity;
}

/** Solves the stage equations Σ term(increments) = rhs(times, state + increments) by simplified Newton iteration. */
export class StageSolver {
  /** The guess before `solve`, and the solution after it. */
  readonly increments: Float64Array;
  readonly rounding: Rounding;
  /** How much the error fell in the last iteration. */
  contraction = 1;
  /** The jumps on which the solution sticks in this step. */
  sliding?: Sliding;

  private readonly stages: Float64Array;
  private readonly residual: Float64Array;
  private correction: Float64Array;
  private lastCorrection: Float64Array;
  private readonly stageViews: Float64Array[];
  private readonly residualViews: Float64Array[];
  private readonly matrix: StageMatrix;
  private readonly evidence: Evidence;
  private readonly jacobian: Jacobian;
  /** Present while it stands in for the Jacobian. */
  private secants?: Secants;
  private parts: readonly LinearOperator[] = [];
  private factoredLength = NaN;
  private linearFailure?: SolveError;
  private spare?: {
    readonly increments: Float64Array;
    readonly residual: Float64Array;
    readonly views: Float64Array[];
  };

  /** `state` and `clock` are the stepper's own, and give the start and the times of each step. */
  constructor(
    private readonly system: System,
    private readonly terms: readonly StageTerm[],
    private readonly tolerance: Tolerance,
    private readonly state: Float64Array,
    private readonly clock: Clock,
    private readonly context: SolveContext,
  ) {
    const { size } = system;
    [this.increments, this.stages, this.residual, this.correction, this.lastCorrection] = [0, 0, 0, 0, 0].map(
      () => new Float64Array(STAGES * size),
    );
    this.stageViews = stageViews(this.stages);
    this.residualViews = stageViews(this.residual);
    this.matrix = new StageMatrix(size, system.affine ?? false);
    this.evidence = new Evidence(size, terms);
    this.rounding = new Rounding(system);
    this.jacobian = jacobianOf(system, context);
  }

  /** Returns whether it converged. Tangents and secants take turns after a failure, and secants go on at a corner. */
  solve(effort: Effort): boolean {
    const { names, size } = this.system;
    if (this.secants) this.increments.fill(0);
    const converged = this.iterate(effort);
    if (!converged) {
      this.contraction = 1;
      this.tolerance.update(this.state, this.increments.fill(0));
    }
    const useSecants = converged ? this.secants?.onCorner : !this.secants && names && size <= MOST_PROBED;
    this.secants = useSecants ? (this.secants ?? new Secants(this.system)) : undefined;
    return converged;
  }

  /** There is one way to succeed: the error left is small, and the equations are seen to hold. */
  private iterate(effort: Effort): boolean {
    const { tolerance, state, increments } = this;
    const { affine, size } = this.system;
    const { iterations } = EFFORTS[effort];
    let { jacobians } = EFFORTS[effort];
    // A system that is not small keeps its Jacobian while the step stays the same and the iteration is fast.
    const mayKeep = affine || (size > SMALL_SYSTEM && effort === 'first' && this.contraction < 0.1 && !this.secants);
    let renew = !(mayKeep && this.clock.step.length === this.factoredLength);

    this.contraction = 0;
    for (let iteration = 0, age = 0; iteration < iterations; iteration++, age++) {
      if (!this.evaluateResidual(increments, this.residual, this.residualViews)) return false;
      if (renew) this.linearize();
      if (!this.correct(renew || iteration === 0)) return false;
      if (iteration === 0) this.measureNoise(effort);
      tolerance.update(state, increments);
      const change = tolerance.norm(this.correction);
      if (!(change < Infinity)) return false;
      if (renew && effort !== 'persistent') age = 0;
      // The weights follow the iterates, so the correction before is measured again.
      const rate = age ? change / tolerance.norm(this.lastCorrection) : NaN;
      const left = errorLeft(change, rate, age === 1);
      this.contraction = age && left ? rate : 0;
      const isSmall = (affine ? Math.min(left, this.leftByRounding(change)) : left) < TARGET;
      if (isSmall && (affine || this.equationsHold(change))) return true;

      // The first correction may have passed a corner. A new Jacobian there can do what the old one cannot.
      const goesBack = iteration === 1 && rate > RATE.growing && size <= MOST_PROBED && effort !== 'persistent';
      if (goesBack) for (let k = 0; k < increments.length; k++) increments[k] -= this.correction[k];
      const isStalled = isSmall || (rate > RATE.stalled && rate < RATE.growing) || effort === 'persistent';
      renew = !affine && (goesBack || (isStalled && jacobians-- > 0));
      if (!renew && age > 1 && !(change * rate ** (iterations - 1 - iteration) < 1)) return false;
    }
    return false;
  }

  /** The error that a correction with the exact Jacobian leaves. Pivoting can pass that of a large unknown to a small one. */
  private leftByRounding(change: number): number {
    const mixed = this.system.names ? largestMagnitude(this.correction) * largestMagnitude(this.tolerance.weights) : 0;
    return Math.max(EXACT_CONTRACTION * change, MIXING * mixed);
  }

  private equationsHold(change: number): boolean {
    const { evidence, parts, increments, correction } = this;
    if (change === 0 || !evidence.isStiff(parts, this.system.linear, this.tolerance.weights)) return true;
    return evidence.holds(this.residual, this.rounding.measure(parts, this.stageViews[MIDDLE]), () => {
      const reach = Math.max(OVERSHOOT.tolerance, OVERSHOOT.size / this.context.rtol);
      const further = Math.max(OVERSHOOT.corrections, reach / change) - 1;
      const spare = this.spareArrays();
      for (let k = 0; k < increments.length; k++) spare.increments[k] = increments[k] + further * correction[k];
      this.evaluateResidual(spare.increments, spare.residual, spare.views);
      return spare.residual;
    });
  }

  /**
   * Where the right-hand side jumps as an unknown passes a value, the stage equations may have no solution, and a
   * Jacobian by differences is meaningless. Iterates without one, and returns whether the iterates stay bounded.
   */
  crossJump(): boolean {
    const { linear } = this.system;
    const changes: number[] = [];
    this.tolerance.update(this.state, this.increments.fill(0));
    this.factor(linear ? [linear] : []);
    this.factoredLength = NaN;
    while (changes.length < EFFORTS.first.iterations) {
      if (!this.evaluateResidual(this.increments, this.residual, this.residualViews) || !this.correct(true))
        return false;
      changes.push(this.tolerance.norm(this.correction));
    }
    return Math.max(...changes) <= 2 * Math.max(...changes.slice(0, 3));
  }

  /** Why the last solve failed, where the cause is not the iteration itself. */
  explainFailure(): SolveError | undefined {
    if (this.linearFailure) return this.linearFailure;
    const { times } = this.clock;
    for (let j = 0; j < STAGES && allFinite(this.stages); j++) {
      this.system.rhs(times[j], this.stageViews[j], this.residualViews[j]);
      if (!allFinite(this.residualViews[j])) return notFiniteError(this.system, times[j], this.stageViews[j]);
    }
    return undefined;
  }

  /**
   * Passes the rounding of the right-hand side through the Newton matrix. It matters for an unknown far below its peak,
   * and for the y′ of a stiff equation of order above 1, which carries the rounding of y divided by the step.
   */
  private measureNoise(effort: Effort): void {
    const { tolerance } = this;
    const { size } = this.system;
    if (effort === 'first' && !tolerance.isNoisy) return;
    const level = this.rounding.measure(this.parts, this.state);
    const sample = this.spareArrays().residual;
    for (let j = 0; j < STAGES; j++) for (let i = 0; i < size; i++) sample[j * size + i] = j % 2 ? level[i] : -level[i];
    if (!this.matrix.solve(sample, this.allowedError())) tolerance.setNoise(sample);
  }

  private spareArrays(): NonNullable<StageSolver['spare']> {
    if (this.spare) return this.spare;
    const [increments, residual] = [0, 0].map(() => new Float64Array(this.residual.length));
    return (this.spare = { increments, residual, views: stageViews(residual) });
  }

  /** The error that a linear solve may leave in the stages of a field. */
  private allowedError(): number {
    if (!this.matrix.isRough) return 0;
    this.tolerance.update(this.state, this.increments);
    return TARGET / largestMagnitude(this.tolerance.weights);
  }

  private evaluateResidual(increments: Float64Array, residual: Float64Array, views: Float64Array[]): boolean {
    const { stages, state, terms } = this;
    const { times } = this.clock;
    const { size, rhs } = this.system;
    for (let at = 0; at < stages.length; at += size)
      for (let i = 0; i < size; i++) stages[at + i] = state[i] + increments[at + i];
    for (let j = 0; j < STAGES; j++) rhs(times[j], this.stageViews[j], views[j]);
    this.sliding?.blend(this.stageViews, views);
    this.context.stats.evaluations += STAGES;
    for (let k = 0; k < terms.length; k++) terms[k].subtract(increments, residual);
    return allFinite(residual);
  }

  private linearize(): void {
    const [t, stage] = [this.clock.times[MIDDLE], this.stageViews[MIDDLE]];
    this.factor(this.secants?.jacobian(t, stage, this.tolerance.weights) ?? this.jacobian(t, stage));
  }

  private factor(parts: readonly LinearOperator[]): void {
    this.context.stats.factorizations++;
    this.parts = parts;
    const { affine, linear } = this.system;
    this.linearFailure = this.matrix.factor(this.terms, parts, affine ? parts : linear ? [linear] : []);
    this.factoredLength = this.linearFailure ? NaN : this.clock.step.length;
  }

  /** Turns the residual into a correction, and adds it to the increments. Returns false where a linear solve fails. */
  private correct(isNewMatrix: boolean): boolean {
    const { increments, lastCorrection: correction, sliding } = this;
    this.lastCorrection = this.correction;
    this.correction = correction;
    correction.set(this.residual);
    this.linearFailure ??= this.matrix.solve(correction, this.allowedError());
    if (this.linearFailure) {
      this.factoredLength = NaN;
      return false;
    }
    if (sliding && isNewMatrix && !sliding.linearize(this.stageViews, this.matrix)) return false;
    sliding?.constrain(this.stageViews, correction);
    for (let k = 0; k < increments.length; k++) increments[k] += correction[k];
    this.context.stats.iterations++;
    return true;
  }
}
