import type { Delays, LinearOperator, SolveContext, StateFunction, System } from '@fracsolve/core';
import { StepPolynomial } from '../collocation/step-polynomial.js';
import { RUNGS_PER_DOUBLING, stepOnRung } from '../collocation/step-sizes.js';
import type { Clock } from '../control/clock.js';
import { showing, throughPast, type PastJacobian } from './past-jacobian.js';
import { PastSteps } from './past-steps.js';

/** A step reads over at most this many earlier ones. Where those were short, the past has detail that its stages would miss. */
const MOST_STEPS_READ = 4;
/** That rule shortens no step below this share of the span. Earlier steps that short belong to a start, which has its echo. */
const FINEST_DETAIL = 1e-9;

/** Serves the delays of a system: from the history, from the steps that stand, and from the step that is being tried. */
export class PastReader {
  /** True when a delay shorter than the step has read the attempt itself, so that its stages depend on each other. */
  isCoupled = false;
  /** Each of the user's unknowns before the start, where it has no history. */
  private readonly initial: Float64Array;
  private readonly steps: PastSteps;
  /** The step that is being tried: its start, its length, and whether `polynomial` has been fitted to its increments. */
  private start: number;
  private state: Float64Array;
  private increments?: Float64Array;
  private length = NaN;
  private isFitted = false;
  /** True while the initial values are sought. The past moves with them. */
  private isStarting = false;
  private readonly polynomial: StepPolynomial;
  /** For differences: a change of the unknowns that grows evenly over the step, and is `shifts` after this `time`. */
  private tilt?: { readonly shifts: Float64Array; readonly time: number };
  private readonly pastJacobian: PastJacobian;

  /** `size` counts the user's unknowns, with which the state of `system` begins. */
  constructor(
    private readonly delays: Delays,
    private readonly system: System,
    size: number,
    private readonly context: SolveContext,
  ) {
    this.pastJacobian = throughPast(system, context, (shifts, t) => (this.tilt = { shifts, time: t - this.start }));
    [this.start, this.state] = [system.time[0], system.initial[0]];
    this.initial = this.state.slice(0, size);
    this.steps = new PastSteps(delays, this.start, this.initial);
    this.polynomial = new StepPolynomial(system.size);
    delays.connect((t, unknown) => (t < this.start ? this.steps.at(t, unknown) : this.withinStep(t, unknown)));
    delays.weigh?.((t, readTime) => {
      if (readTime < this.start) return Number(this.isStarting);
      return this.increments ? Math.min(1, (readTime - this.start) / (t - this.start)) : 1;
    });
  }

  /** Makes reads from the start of the step on see this state and, over a step of this length, these increments. */
  follow(state: Float64Array, increments?: Float64Array, length = NaN): void {
    this.state = state;
    this.increments = increments;
    this.length = length;
    this.isFitted = this.isCoupled = this.isStarting = false;
  }

  /** The system at a single moment. A delay that vanishes there, as y(t/2) does at 0, reads the state that is being tried. */
  atOneMoment(system: System): System {
    return showing(system, this.context, this.initial.length, (state) => this.follow(state));
  }

  /** The system whose initial values are still sought. An unknown with no history has the value that is being tried in the past too. */
  whileStarting(system: System): System {
    return showing(system, this.context, this.initial.length, (state) => {
      this.startFrom(state);
      this.isStarting = true;
    });
  }

  startFrom(state: Float64Array): void {
    this.initial.set(state.subarray(0, this.initial.length));
    this.follow(state);
  }

  /** The highest rung, up to this one, at which the next step does not pass over detail in the past. */
  limit(rung: number, { justAfter: t, latest }: Clock): number {
    const [start, end] = this.system.time;
    for (const readTime of this.delays.readTimes) {
      const from = readTime(t);
      for (let { length } = stepOnRung(rung); length > FINEST_DETAIL * (end - start); length /= 2) {
        if (this.steps.countBetween(from, readTime(Math.min(latest, t + length))) <= MOST_STEPS_READ) break;
        rung -= RUNGS_PER_DOUBLING;
      }
    }
    return rung;
  }

  /**
   * What the delays that read the attempt add to the Jacobian at a stage. A delay far shorter than the step acts as the
   * unknown itself, and without this part a stiff one would hold the steps to its own length.
   */
  jacobian(rhs: StateFunction, t: number, stage: Float64Array, peak: Float64Array): readonly LinearOperator[] {
    if (this.delays.weigh) return [];
    const parts = this.pastJacobian(rhs, t, stage, peak.subarray(0, this.initial.length));
    this.tilt = undefined;
    return parts;
  }

  /** Takes a step that stands, with the coefficients of the user's unknowns. */
  accept(end: number, coefficients: Float64Array): void {
    this.steps.add(end, coefficients);
    this.start = end;
    this.follow(this.state);
  }

  rescale(factor: number): void {
    this.steps.rescale(factor);
  }

  private withinStep(t: number, unknown: number): number {
    const { state, increments, length, polynomial, tilt } = this;
    if (!increments) return state[unknown];
    if (!this.isFitted) polynomial.fit(increments, length);
    this.isFitted = this.isCoupled = true;
    const since = Math.min(t - this.start, length);
    return (
      state[unknown] +
      polynomial.at(unknown, since / length) +
      (tilt?.shifts[unknown] ? (tilt.shifts[unknown] / tilt.time) * since : 0)
    );
  }
}
