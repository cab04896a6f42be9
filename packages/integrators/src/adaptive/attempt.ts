import type { SolveContext, System } from '@fracsolve/core';
import { scaleInPlace } from '@fracsolve/core/internal';
import { isLargeSystem } from '../common/fields.js';
import { Clock } from './control/clock.js';
import { isOrdinary, StageTerm } from './memory/stage-term.js';
import { roomFor, type Room } from './collocation/room.js';
import { STAGES } from './collocation/stages.js';
import { StepPolynomial } from './collocation/step-polynomial.js';
import { Tolerance } from './control/tolerance.js';

/**
 * The memory's kernels are accurate to a `share` of the tolerance, within the range that a sum of modes can give. Beside
 * an ordinary derivative the share is smaller. There a slowly moving y passes the kernel's error on to y′, which is small
 * and so has a tight tolerance, and that would hold the steps down. So would that of a large system, in which some
 * unknown is always passing 0.
 */
const KERNEL = { share: 0.01, tightShare: 0.001, finest: 1e-15, coarsest: 1e-6 };

/** The step that is being tried. All parts of the solver look at this one record. */
export class Attempt {
  /** Where the step starts, and how far each of its stages lies from there. */
  readonly state: Float64Array;
  readonly increments: Float64Array;
  /** The polynomial through the stages, and that of the step before. */
  polynomial: StepPolynomial;
  previous: StepPolynomial;
  readonly clock: Clock;
  readonly terms: readonly StageTerm[];
  readonly tolerance: Tolerance;
  /** Where the arrays of the step lie. */
  readonly room: Room;

  /** No order of `system` is above 1. */
  constructor(
    readonly system: System,
    readonly context: SolveContext,
  ) {
    const isTight = isLargeSystem(system) || system.terms.some(({ derivative }) => isOrdinary(derivative));
    const share = isTight ? KERNEL.tightShare : KERNEL.share;
    const accuracy = Math.max(KERNEL.finest, Math.min(KERNEL.coarsest, share * context.rtol));
    const room = (this.room = roomFor(system.size));
    this.state = room(system.size);
    this.state.set(system.initial[0]);
    this.increments = room(STAGES * system.size);
    this.polynomial = new StepPolynomial(system.size, room);
    this.previous = new StepPolynomial(system.size, room);
    this.clock = new Clock(system.time, system.switches ?? []);
    this.tolerance = new Tolerance(system, context, room);
    this.terms = system.terms.map((term) => new StageTerm(term, system, accuracy, room));
  }

  /** Sums the memory for the step that the clock has planned. */
  prepare(): void {
    const { step, t, times } = this.clock;
    for (const term of this.terms) term.prepare(step, t, times, t === this.system.time[0]);
  }

  /** Keeps only this share of a solved step. */
  truncate(share: number): void {
    this.clock.cutAt(share);
    this.polynomial.truncate(this.clock.step.length, this.increments);
    this.prepare();
  }

  /** Between steps. The sizes that the tolerance has seen stay as they are, so it must be an absolute one. */
  rescale(factor: number): void {
    scaleInPlace(this.state, factor);
    scaleInPlace(this.previous.coefficients, factor);
    for (const term of this.terms) term.rescale(factor);
  }

  /** Moves on to the end of the step. */
  accept(): void {
    const { state, increments, polynomial, clock } = this;
    for (let i = 0; i < state.length; i++) state[i] += increments[(STAGES - 1) * state.length + i];
    for (const term of this.terms) term.accept(increments);
    this.polynomial = this.previous;
    this.previous = polynomial;
    clock.advance();
    this.tolerance.scale.observe(clock.t, state);
  }
}
