import { denseOperator, type Delays, type LinearOperator, type StateFunction } from '@fracsolve/core';
import { RELATIVE_SHIFT } from '../../jacobian/shifts.js';
import type { Attempt } from '../attempt.js';
import { StepPolynomial } from '../collocation/step-polynomial.js';
import { RUNGS_PER_DOUBLING, stepOnRung } from '../collocation/step-sizes.js';
import { PastSteps } from './past-steps.js';

/** A step reads over at most this many earlier ones. Where those were short, the past has detail that its stages would miss. */
const MOST_STEPS_READ = 4;
/** That rule shortens no step below this share of the span. Earlier steps that short belong to a start, which has its echo. */
const FINEST_DETAIL = 1e-9;

/** Serves the delays of a system: from the history, from the steps that stand, and from the step that is being tried. */
export class PastReader {
  /** True when a delay shorter than the step has read the attempt itself, so that its stages depend on each other. */
  isCoupled = false;

  private readonly steps: PastSteps;
  private readonly polynomial: StepPolynomial;
  /** The increments that reads within the step see, and whether `polynomial` has been fitted to them. */
  private increments?: Float64Array;
  private isFitted = false;
  /** A change of one unknown that grows evenly over the step, for differences. */
  private readonly tilt = { unknown: -1, slope: 0 };

  /** `size` counts the user's unknowns. */
  constructor(
    private readonly delays: Delays,
    private readonly attempt: Attempt,
    private readonly size: number,
  ) {
    const { system, state } = attempt;
    this.steps = new PastSteps(delays, system.time[0], state.slice(0, size));
    this.polynomial = new StepPolynomial(system.size);
    delays.connect((t, unknown) => (t < attempt.clock.t ? this.steps.at(t, unknown) : this.withinStep(t, unknown)));
  }

  /** Makes reads within the step see these increments or, with none, the state at its start. */
  follow(increments?: Float64Array): void {
    this.increments = increments;
    this.isFitted = this.isCoupled = false;
  }

  /** The highest rung, up to this one, at which a step does not pass over detail in the past. */
  limit(rung: number): number {
    const { clock, system } = this.attempt;
    const [start, end] = system.time;
    for (const readTime of this.delays.readTimes) {
      const from = readTime(clock.justAfter);
      for (let { length } = stepOnRung(rung); length > FINEST_DETAIL * (end - start); length /= 2) {
        if (this.steps.countBetween(from, readTime(Math.min(end, clock.t + length))) <= MOST_STEPS_READ) break;
        rung -= RUNGS_PER_DOUBLING;
      }
    }
    return rung;
  }

  /**
   * What the delays that read the attempt add to the Jacobian at a stage. A delay far shorter than the step acts as the
   * unknown itself, and without this part a stiff one would hold the steps to its own length.
   */
  jacobian(rhs: StateFunction, t: number, stage: Float64Array): LinearOperator {
    const { tilt, attempt } = this;
    const { size } = attempt.system;
    const values = new Float64Array(size * size);
    const [base, moved] = [new Float64Array(size), new Float64Array(size)];
    rhs(t, stage, base);
    for (tilt.unknown = 0; tilt.unknown < this.size; tilt.unknown++) {
      const shift = RELATIVE_SHIFT * (Math.abs(stage[tilt.unknown]) || attempt.tolerance.scale.peak[tilt.unknown] || 1);
      tilt.slope = shift / (t - attempt.clock.t);
      rhs(t, stage, moved);
      for (let i = 0; i < size; i++) values[i * size + tilt.unknown] = (moved[i] - base[i]) / shift || 0;
    }
    return denseOperator(size, values);
  }

  /** Takes a step that stands, with the coefficients of the user's unknowns. */
  accept(end: number, coefficients: Float64Array): void {
    this.steps.add(end, coefficients);
    this.follow();
  }

  private withinStep(t: number, unknown: number): number {
    const { increments, polynomial, tilt } = this;
    const { state, clock } = this.attempt;
    if (!increments) return state[unknown];
    if (!this.isFitted) polynomial.fit(increments, clock.step.length);
    this.isFitted = this.isCoupled = true;
    const since = Math.min(t - clock.t, clock.step.length);
    return (
      state[unknown] +
      polynomial.at(unknown, since / clock.step.length) +
      (unknown === tilt.unknown ? tilt.slope * since : 0)
    );
  }
}
