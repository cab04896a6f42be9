import { blocksOf, type Block, type System } from '@fracsolve/core';
import { largestMagnitude } from '@fracsolve/core/internal';
import { largestInBlock } from '../common/fields.js';

/** A change of this share of the largest unknown is rounding. */
const ROUNDING = 4 * Number.EPSILON;

/**
 * Decides when an iteration that converges only linearly, as Picard's and Jacobi's do, has met its tolerance.
 * Each block of the system is measured against its own size.
 */
export class SweepProgress {
  private readonly changes: Float64Array;
  private readonly sizes: Float64Array;
  private readonly blocks: readonly Block[];
  private last = 0;

  constructor(
    private readonly system: System,
    private readonly tolerance: number,
  ) {
    this.blocks = blocksOf(system);
    this.changes = new Float64Array(this.blocks.length);
    this.sizes = new Float64Array(this.blocks.length);
  }

  /** Takes the change that a sweep made, and the states after it. Each vector holds whole states, one after another. */
  hasConverged(change: Float64Array, states: Float64Array): boolean {
    const { changes, sizes, last } = this;
    this.blocks.forEach((block, k) => {
      changes[k] = largestInBlock(change, block, this.system.size);
      sizes[k] = largestInBlock(states, block, this.system.size);
    });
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
