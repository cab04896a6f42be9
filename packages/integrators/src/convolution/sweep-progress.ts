import { largestMagnitude, type System } from '@fracsolve/core';

/** A change of this share of the largest unknown is rounding. */
const ROUNDING = 4 * Number.EPSILON;

/**
 * Decides when an iteration that converges only linearly, as Picard's and Jacobi's do, has met its tolerance.
 * Each named unknown is measured in its own unit, and a field as a whole.
 */
export class SweepProgress {
  private readonly changes: Float64Array;
  private readonly sizes: Float64Array;
  private last = 0;

  constructor(
    system: System,
    private readonly tolerance: number,
  ) {
    const units = system.names ? system.size : 1;
    this.changes = new Float64Array(units);
    this.sizes = new Float64Array(units);
  }

  /** Takes the change that a sweep made, and the states after it. Each vector holds whole states, one after another. */
  hasConverged(change: Float64Array, states: Float64Array): boolean {
    const { changes, sizes, last } = this;
    largestOfEach(change, changes);
    largestOfEach(states, sizes);
    let relative = 0;
    for (let i = 0; i < sizes.length; i++) if (changes[i] !== 0) relative = Math.max(relative, changes[i] / sizes[i]);
    this.last = relative;
    if (relative <= ROUNDING) return true;
    // Slow sweeps leave far more error than their last change, so a small change counts only once changes shrink.
    if (relative < last) return relative <= this.tolerance * (1 - relative / last);
    // An unknown that is nothing but the rounding of the others never settles in its own unit.
    return last > 0 && largestMagnitude(changes) <= ROUNDING * largestMagnitude(sizes);
  }
}

function largestOfEach(values: Float64Array, out: Float64Array): void {
  out.fill(0);
  for (let at = 0; at < values.length; at += out.length) {
    for (let i = 0; i < out.length; i++) out[i] = Math.max(out[i], Math.abs(values[at + i]));
  }
}
