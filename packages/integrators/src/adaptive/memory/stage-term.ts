import type { Derivative, LinearOperator, System, TimeTerm } from '@fracsolve/core';
import { largestMagnitude } from '@fracsolve/core/internal';
import { addScaled } from '@fracsolve/linalg/internal';
import { plainRoom } from '../collocation/room.js';
import type { CancellationWatch } from './cancellation.js';
import { operandOf, type Operand } from './operand.js';
import { MemoryModes } from './memory-modes.js';
import type { StepSize } from '../collocation/step-sizes.js';
import { differentiationMatrices, type DifferentiationMatrix } from './differentiation-matrix.js';
import { mixStages, STAGES } from '../collocation/stages.js';
import { testedModes } from './tested-modes.js';
import { layoutOf, VaryingKernel } from './varying-kernel.js';

/** Whether a derivative is d/dt, which has no memory. */
export function isOrdinary({ powers }: Derivative): boolean {
  return powers?.every(({ order }) => order === 1) ?? false;
}

/** One term D[mass · u + offset] at the stages of a step: differentiation matrix · increments + past. */
export class StageTerm {
  readonly mass: LinearOperator;
  differentiation!: DifferentiationMatrix;
  /** How far the quantity of each equation jumps at the start of the next step, if any does. */
  jump?: Float64Array;

  readonly operand: Operand;
  private readonly memory?: MemoryModes;
  private readonly watch?: CancellationWatch;
  private readonly varying?: VaryingKernel;
  private readonly differentiationAt: (step: StepSize) => DifferentiationMatrix;
  private readonly past: Float64Array;
  private readonly present: Float64Array;
  private step: StepSize = { length: NaN };
  private start = NaN;

  /** `accuracy` is the relative error allowed in the kernel. */
  constructor(term: TimeTerm, { time, initial }: System, accuracy: number, room = plainRoom) {
    const { derivative } = term;
    this.mass = term.mass;
    this.operand = operandOf(term, time);
    this.past = room(STAGES * this.operand.count);
    this.present = room(this.past.length);

    const span = time[1] - time[0];
    const { ladder, watch } = isOrdinary(derivative) ? {} : testedModes(layoutOf(derivative), span, accuracy);
    const memory = (this.memory = ladder && new MemoryModes(ladder, span, this.operand.count));
    const varying = (this.varying =
      derivative.varying &&
      ladder &&
      memory &&
      new VaryingKernel(derivative.varying, ladder, memory.weights, time, accuracy));
    this.watch = watch;
    this.differentiationAt = varying ? () => varying.differentiation : differentiationMatrices(derivative, ladder);
    if (derivative.subtractsInitial) return;
    // A Riemann–Liouville derivative sees its quantities jump from 0 at the start.
    const jump = (this.jump = new Float64Array(term.mass.size));
    term.mass.apply(initial[0], jump);
    this.operand.lastOffsets?.forEach((offset, i) => (jump[i] += offset));
  }

  /** Gets ready for an attempt at a step. */
  prepare(step: StepSize, start: number, stageTimes: Float64Array, isFirst: boolean): void {
    const { memory, varying, past, present, operand } = this;
    if (step.length !== this.step.length) this.differentiation = this.differentiationAt(step);
    this.step = step;
    this.start = start;
    operand.setTimes?.(stageTimes);
    varying?.prepare(step.length, stageTimes);
    if (isFirst || !memory) past.fill(0);
    else if (varying) memory.evaluateByStage(step, varying.weightsAt, past);
    else memory.evaluate(step, past);
    if (!this.jump) return;
    mixStages(
      this.differentiation.matrix,
      this.addJump(present.fill(0)),
      present,
      operand.count,
      this.differentiation.scale,
    );
    for (let k = 0; k < past.length; k++) past[k] += present[k];
  }

  /** Subtracts the term from the residual of the stage equations. */
  subtract(increments: Float64Array, residual: Float64Array): void {
    const { operand, differentiation, past, present } = this;
    const { count, rows } = operand;
    mixStages(differentiation.matrix, operand.increments(increments), present, count, differentiation.scale);
    if (!rows) {
      addScaled(present, 1, past);
      return addScaled(residual, -1, present);
    }
    const { size } = this.mass;
    for (let j = 0; j < STAGES; j++) {
      for (let i = 0; i < count; i++) residual[j * size + rows[i]] -= present[j * count + i] + past[j * count + i];
    }
  }

  /** About the factor by which the derivative multiplies an error in the stages. */
  get gain(): number {
    const { scale, eigenvalues } = this.differentiation;
    return scale * Math.sqrt(eigenvalues[0] ** 2 + eigenvalues[1] ** 2);
  }

  /** Adds what the rounding of the offset does to the term. */
  addRounding(level: Float64Array): void {
    const { rounding } = this.operand;
    if (!rounding) return;
    const { gain } = this;
    rounding.forEach((error, i) => (level[i] += (level[i] < 0 ? -gain : gain) * error));
  }

  accept(increments: Float64Array): void {
    if (this.memory) this.remember(increments, this.memory);
    this.operand.accept?.();
    this.jump = undefined;
  }

  rescale(factor: number): void {
    this.memory?.rescale(factor);
  }

  /** To the derivative, a jump at the start of a step is the same increment at every stage. */
  private addJump(moves: Float64Array): Float64Array {
    const { jump } = this;
    const { count, rows } = this.operand;
    return jump ? moves.map((move, k) => move + jump[rows ? rows[k % count] : k % count]) : moves;
  }

  private remember(increments: Float64Array, memory: MemoryModes): void {
    const { watch, operand, differentiation, past, present } = this;
    const moves = operand.increments(increments);
    if (watch) {
      mixStages(differentiation.matrix, moves, present, operand.count, differentiation.scale);
      const derivative = present.reduce((largest, value, k) => Math.max(largest, Math.abs(value + past[k])), 0);
      watch.check(this.start, largestMagnitude(moves), derivative, memory.sizeOfTerms());
    }
    memory.advance(this.step, this.addJump(moves));
  }
}
