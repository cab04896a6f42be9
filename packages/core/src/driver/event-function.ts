import type { EventSpec } from '../contracts/problem.js';
import type { Trajectory } from '../solution/trajectory.js';

/** A value of the dense output is exact to about this share of the unknown's size in the step. */
const ROUNDING = 1e-14;
/** The true error of a step's polynomial is within this many times its last coefficient. */
const ERROR_MARGIN = 5;

/** An event's function along the solution, and how far it can be trusted in the last step. */
export class EventFunction {
  private readonly state: Float64Array;
  private readonly moved: Float64Array;
  /** Of each unknown: its size at the end of the step, over the step and so far, and its error in the step. */
  private readonly last: Float64Array;
  private readonly size: Float64Array;
  private readonly peak: Float64Array;
  private readonly error: Float64Array;

  constructor(
    readonly event: EventSpec,
    private readonly trajectory: Trajectory,
  ) {
    const arrays = Array.from({ length: 6 }, () => new Float64Array(trajectory.size));
    [this.state, this.moved, this.last, this.size, this.peak, this.error] = arrays;
    this.measureStep();
  }

  at(t: number): number {
    this.trajectory.evaluate(t, this.state);
    return this.event.when(t, this.state);
  }

  /** The value with each unknown that has fallen below the rounding of its peak as 0. Not even its sign is known there. */
  withoutResidue(t: number): number {
    const { state, peak } = this;
    this.trajectory.evaluate(t, state);
    for (let i = 0; i < state.length; i++) if (Math.abs(state[i]) < Number.EPSILON * peak[i]) state[i] = 0;
    return this.event.when(t, state);
  }

  /** Call it after each step. */
  measureStep(): void {
    const { trajectory, state, last, size, peak } = this;
    trajectory.evaluate(trajectory.end, state);
    trajectory.lastCoefficients(this.error);
    for (let i = 0; i < state.length; i++) {
      size[i] = Math.max(last[i], (last[i] = Math.abs(state[i])));
      peak[i] = Math.max(peak[i], size[i]);
    }
  }

  /** How far the function may be off at t: by rounding, by the step's error too, or by the rounding of the unknowns' peaks. */
  doubt(t: number, cause: 'rounding' | 'error' | 'peaks'): number {
    const { state, moved, error } = this;
    const sizes = cause === 'peaks' ? this.peak : this.size;
    const value = this.at(t);
    // One of the two moves may pass a jump of the function, or leave its domain, so the smaller change counts.
    let least = Infinity;
    for (let direction = -1; direction <= 1; direction += 2) {
      for (let i = 0; i < state.length; i++) {
        const off = ROUNDING * sizes[i] + (cause === 'error' ? ERROR_MARGIN * Math.abs(error[i]) : 0);
        // Each unknown moves by another amount, so that a difference of two equal ones moves too.
        moved[i] = state[i] + direction * off * (i % 2 ? -1 : 1) * (1 + Math.cos(i * i) / 4);
      }
      const change = Math.abs(this.event.when(t, moved) - value);
      if (change < least) least = change;
    }
    return least < Infinity ? least : 0;
  }
}
