import { blocksOf } from '../common/blocks.js';
import type { EventSpec } from '../contracts/problem.js';
import type { Block, System } from '../contracts/system.js';
import type { Trajectory } from '../solution/trajectory.js';

/** A value of the dense output is exact to about this share of the unknown's size in the step. */
const ROUNDING = 1e-14;
/** The true error of a step's polynomial is within this many times its last coefficient. */
const ERROR_MARGIN = 5;

/** Of each unknown: its size over the last step and so far, and its error in that step. All events share it. */
export class StepMeasures {
  readonly size: Float64Array;
  readonly peak: Float64Array;
  readonly error: Float64Array;
  /** The unknowns at the end of the last step. */
  private readonly last: Float64Array;

  private readonly algebraic: readonly Block[];
  private readonly start: number;
  private elapsed = 0;

  constructor(
    private readonly trajectory: Trajectory,
    system: System,
  ) {
    this.algebraic = blocksOf(system).filter(({ algebraic }) => algebraic);
    [this.start] = system.time;
    [this.size, this.peak, this.error, this.last] = [0, 0, 0, 0].map(() => new Float64Array(trajectory.size));
    this.update();
  }

  /** Call it after each step. */
  update(): void {
    const { trajectory, last, size, peak } = this;
    size.set(last);
    trajectory.evaluate(trajectory.end, last);
    trajectory.lastError(this.error);
    // An algebraic unknown, such as the rate of a fractional solution, may be infinite at the start. Nothing remembers
    // that, so its peak fades with the time since.
    const fading = this.elapsed / (this.elapsed = trajectory.end - this.start) || 0;
    for (const { range } of this.algebraic) for (let i = range[0]; i < range[1]; i++) peak[i] *= fading;
    for (let i = 0; i < last.length; i++) {
      size[i] = Math.max(Math.abs(size[i]), Math.abs(last[i]));
      peak[i] = Math.max(peak[i], size[i]);
    }
  }
}

/** An event's function along the solution, and how far it can be trusted in the last step. */
export class EventFunction {
  private readonly state: Float64Array;
  private readonly moved: Float64Array;

  constructor(
    readonly event: EventSpec,
    private readonly trajectory: Trajectory,
    private readonly measures: StepMeasures,
  ) {
    this.state = new Float64Array(trajectory.size);
    this.moved = new Float64Array(trajectory.size);
  }

  at(t: number): number {
    this.trajectory.evaluate(t, this.state);
    return this.event.when(t, this.state);
  }

  /** The value with each unknown that has fallen below the rounding of its peak as 0. Not even its sign is known there. */
  withoutResidue(t: number): number {
    const { state } = this;
    const { peak } = this.measures;
    this.trajectory.evaluate(t, state);
    for (let i = 0; i < state.length; i++) if (Math.abs(state[i]) < Number.EPSILON * peak[i]) state[i] = 0;
    return this.event.when(t, state);
  }

  /** How far the function may be off at t: by rounding, by the step's error too, or by the rounding of the unknowns' peaks. */
  doubt(t: number, cause: 'rounding' | 'error' | 'peaks'): number {
    const { state, moved } = this;
    const { size, peak, error } = this.measures;
    const sizes = cause === 'peaks' ? peak : size;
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
