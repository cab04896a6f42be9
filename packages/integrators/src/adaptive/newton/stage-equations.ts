import {
  blocksOf,
  notFiniteError,
  type Block,
  type LinearOperator,
  type SolveError,
  type System,
} from '@fracsolve/core';
import { allFinite, countListed, largestMagnitude, needsOf } from '@fracsolve/core/internal';
import { addToRows, isFiniteVector } from '@fracsolve/linalg/internal';
import { plainRoom } from '../collocation/room.js';
import { jacobianOf, type Jacobian } from '../../jacobian/jacobian.js';
import { hasFields } from '../../common/fields.js';
import type { Attempt } from '../attempt.js';
import type { PastReader } from '../delays/past-reader.js';
import { Evidence } from './evidence.js';
import type { Rounding } from './rounding.js';
import type { Secants } from './secants.js';
import type { Sliding } from '../watching/sliding.js';
import { StageJacobians } from './stage-jacobians.js';
import { StageMatrix } from './stage-matrix.js';
import { STAGES, stageViews } from '../collocation/stages.js';

/** The error that Newton's iteration may leave, as a share of the tolerance. It must not disturb the error estimate. */
export const TARGET = 0.01;
/** The share of one unknown's correction that rounding in the eigenbasis can leave in another. */
export const MIXING = 1e-12;
/**
 * To see whether a residual changes sign, it is evaluated this many corrections further on. So that the move is not lost
 * in rounding, it is at least these shares of the tolerance and of the unknowns.
 */
const OVERSHOOT = { corrections: 8, tolerance: 0.1, size: 1e-11 };
/** The stage at which the Jacobian is taken: that nearest the middle of the step, which halves its error. */
const MIDDLE = STAGES / 2 - 1;

/** Iterates this many times the state have diverged, so that a value which overflows there is no cause. */
const DIVERGED = 1e50;

/** Values at all stages, whole and stage by stage. */
interface Stages {
  readonly all: Float64Array;
  readonly each: Float64Array[];
}

function createStages(size: number, room = plainRoom): Stages {
  const all = room(STAGES * size);
  return { all, each: stageViews(all) };
}

/** The equations of a step, Σ term(increments) = rhs(times, state + increments), and their linearisation. */
export class StageEquations {
  /** The jumps on which the solution sticks in this step. */
  sliding?: Sliding;
  /** Present while each stage has a Jacobian of its own. */
  stageJacobians?: StageJacobians;
  /** The length of step that the factors are for. */
  factoredLength = NaN;

  private readonly blocks: readonly Block[];
  private readonly hasVaryingOrder: boolean;
  /** True where an unknown may follow a function of time closely, with no integral to smooth its noise. */
  private readonly feelsTime: boolean;
  private readonly stages: Stages;
  private readonly residual: Stages;
  private readonly matrix: StageMatrix;
  private readonly evidence: Evidence;
  private readonly jacobian: Jacobian;
  private parts: readonly LinearOperator[] = [];
  private linearFailure?: SolveError;
  private spare?: Stages;

  /** `system` is the attempt's own, with the right-hand side that is to be solved. */
  constructor(
    readonly system: System,
    private readonly attempt: Attempt,
    private readonly rounding: Rounding,
    private readonly past?: PastReader,
  ) {
    const { size } = system;
    this.blocks = blocksOf(system);
    this.hasVaryingOrder = system.terms.some(({ derivative }) => derivative.varying);
    this.feelsTime = needsOf(system).some((need) => ['delays', 'constraints', 'jumps'].includes(need));
    this.stages = createStages(size, attempt.room);
    this.residual = createStages(size, attempt.room);
    this.matrix = new StageMatrix(size, system.affine ?? false, attempt.room);
    this.evidence = new Evidence(size, attempt.terms);

    this.jacobian = jacobianOf(system, attempt.context);
  }

  /** Whether the Newton matrix is exact for the stages last evaluated, so that one correction solves the equations. */
  get isLinear(): boolean {
    return this.system.affine && !this.hasVaryingOrder && !this.past?.isCoupled;
  }

  /** Gives each stage its own Jacobian, if the system is one of fields whose matrices are solved directly. */
  useStageJacobians(): boolean {
    const { system, matrix } = this;
    if (this.stageJacobians || !system.jacobian || system.affine || !hasFields(system) || !matrix.isDirect)
      return false;
    this.stageJacobians = new StageJacobians(system, system.jacobian);
    return true;
  }

  /** Finds the residual at these increments, and returns whether it is finite. */
  evaluate(increments: Float64Array, { all, each } = this.residual): boolean {
    const { state, terms, clock, context } = this.attempt;
    const { rhs } = this.system;
    const { all: stages, each: stageStates } = this.stages;
    addToRows(stages, increments, state);
    this.past?.follow(state, increments, clock.step.length);
    for (let j = 0; j < STAGES; j++) rhs(clock.times[j], stageStates[j], each[j]);
    this.sliding?.blend(stageStates, each);
    context.stats.evaluations += STAGES;
    for (let k = 0; k < terms.length; k++) terms[k].subtract(increments, all);
    return isFiniteVector(all);
  }

  /** Factors the Newton matrix, with the Jacobian at the stages last evaluated. */
  linearize(secants?: Secants): void {
    const { clock, tolerance } = this.attempt;
    const [t, stage] = [clock.times[MIDDLE], this.stages.each[MIDDLE]];
    this.stageJacobians?.take(clock.times, this.stages.each);
    const parts = secants?.jacobian(t, stage, tolerance.weights) ?? this.jacobian(t, stage);
    if (!this.past?.isCoupled) return this.factor(parts);
    this.factor([...parts, ...this.past.jacobian(this.system.rhs, t, stage, tolerance.scale.peak)]);
    this.factoredLength = NaN;
  }

  factor(parts: readonly LinearOperator[]): void {
    const { terms, clock, context } = this.attempt;
    const { linear } = this.system;
    context.stats.factorizations++;
    this.parts = parts;
    this.linearFailure = this.matrix.factor(terms, parts, this.isLinear ? parts : linear ? [linear] : []);
    this.factoredLength = this.linearFailure ? NaN : clock.step.length;
  }

  /** Writes Newton's correction for the last residual. Returns false where a linear solve fails. */
  correct(correction: Float64Array, isNewMatrix: boolean): boolean {
    const { sliding, matrix, stages } = this;
    correction.set(this.residual.all);
    this.linearFailure ??= matrix.solve(correction, this.allowedError(), this.attempt.tolerance.weights);
    if (this.linearFailure) {
      this.factoredLength = NaN;
      return false;
    }
    const solve = (residual: Float64Array): void => void matrix.solve(residual, 0);
    if (this.stageJacobians?.refine(correction, MIDDLE, this.attempt.tolerance.weights, solve) === false) return false;
    this.keepAtZero(correction);
    if (sliding && isNewMatrix && !sliding.linearize(stages.each, matrix)) return false;
    sliding?.constrain(stages.each, correction);
    return true;
  }

  /** Whether the equations are seen to hold, after a last correction that is `change` times the tolerance. */
  hold(correction: Float64Array, change: number): boolean {
    const { evidence, parts, system } = this;
    const { increments, tolerance, context } = this.attempt;
    const all = this.stageJacobians?.parts ?? parts;
    if (this.isLinear || change === 0 || !evidence.isStiff(all, system.linear, tolerance.weights)) return true;
    return evidence.holds(this.residual.all, this.rounding.measure(parts, this.stages.each[MIDDLE]), () => {
      const reach = Math.max(OVERSHOOT.tolerance, OVERSHOOT.size / context.rtol);
      const further = Math.max(OVERSHOOT.corrections, reach / change) - 1;
      const spare = (this.spare ??= createStages(system.size));
      this.evaluate(
        increments.map((value, k) => value + further * correction[k]),
        spare,
      );
      return spare.all;
    });
  }

  /**
   * Passes the rounding of the right-hand side through the Newton matrix. It matters for an unknown far below its peak,
   * and for the y′ of a stiff equation of order above 1, which carries the rounding of y divided by the step.
   */
  measureNoise(): void {
    const { tolerance, state, terms, clock, context } = this.attempt;
    const { size } = this.system;
    const level = this.rounding.measure(this.parts, state);
    for (const term of terms) term.addRounding(level);
    // Late in a span, the times of a short step are so coarse that a steep input is noise to an unknown that rises from 0.
    const isCoarse = clock.resolution > context.rtol * clock.step.length && countListed(this.system.switches) > 0;
    if (this.feelsTime || isCoarse) this.rounding.addRoundingOfTime(this.attempt, level);
    const sample = (this.spare ??= createStages(size)).all;
    for (let j = 0; j < STAGES; j++) for (let i = 0; i < size; i++) sample[j * size + i] = j % 2 ? level[i] : -level[i];
    if (!this.matrix.solve(sample, this.allowedError(), tolerance.weights)) tolerance.setNoise(sample);
  }

  /** Why the last solve failed, where the cause is not the iteration itself. */
  explainFailure(): SolveError | undefined {
    if (this.linearFailure && this.linearFailure.code !== 'not-finite') return this.linearFailure;
    const { stages, residual, system } = this;
    const { times } = this.attempt.clock;
    const hasDiverged =
      !allFinite(stages.all) || largestMagnitude(stages.all) > DIVERGED * (1 + largestMagnitude(this.attempt.state));
    for (let j = 0; j < STAGES && !hasDiverged; j++) {
      system.rhs(times[j], stages.each[j], residual.each[j]);
      if (!allFinite(residual.each[j])) return notFiniteError(system, times[j], stages.each[j]);
    }
    return undefined;
  }

  /**
   * Pivoting mixes the rounding of other blocks into one that is exactly 0 and that nothing drives. At an unstable
   * equilibrium, such as no infection at all, that would grow. A block that is driven has a residual in the next iteration.
   */
  private keepAtZero(correction: Float64Array): void {
    const { state } = this.attempt;
    const { size } = this.system;
    const [stages, residual] = [this.stages.all, this.residual.all];
    if (!state.includes(0)) return;
    let mixed: number | undefined;
    for (let b = 0; b < this.blocks.length; b++) {
      const { range } = this.blocks[b];
      let isIdle = true;
      for (let i = range[0]; isIdle && i < range[1]; i++) {
        isIdle = state[i] === 0;
        for (let k = i; isIdle && k < correction.length; k += size) {
          isIdle =
            stages[k] === 0 &&
            residual[k] === 0 &&
            Math.abs(correction[k]) < (mixed ??= MIXING * largestMagnitude(correction));
        }
      }
      for (let at = 0; isIdle && at < correction.length; at += size) correction.fill(0, at + range[0], at + range[1]);
    }
  }

  /** The error that a rough linear solve may leave in the stages. */
  private allowedError(): number {
    const { tolerance, state, increments } = this.attempt;
    if (!this.matrix.isRough) return 0;
    tolerance.update(state, increments);
    return TARGET / largestMagnitude(tolerance.weights);
  }
}
