import type { Block, SolveContext, StateFunction } from '@fracsolve/core';
import { leastSize } from './shifts.js';

/** A change below this share of a value may be rounding alone. */
const ROUNDING = 4 * Number.EPSILON;

/** Evaluates a function at one state, and with some of its unknowns shifted from there. */
export class Probe {
  readonly state: Float64Array;
  /** The size of each unknown, to which its shift is in proportion. */
  readonly sizes: Float64Array;
  /** The values at the state, and after the last shift. */
  readonly base: Float64Array;
  private readonly shifted: Float64Array;
  private readonly point: Float64Array;
  private t = NaN;

  /** Each of the `fields` has a scale of its own. */
  constructor(
    private readonly f: StateFunction,
    readonly size: number,
    private readonly fields: readonly Block[],
    private readonly context: SolveContext,
  ) {
    [this.state, this.sizes, this.base, this.shifted, this.point] = [0, 0, 0, 0, 0].map(() => new Float64Array(size));
  }

  moveTo(t: number, state: Float64Array): this {
    const { sizes, context } = this;
    this.t = t;
    this.state.set(state);
    this.point.set(state);
    sizes.fill(leastSize(state, context));
    for (const { range } of this.fields) {
      const own = state.subarray(...range);
      if (own.some((value) => value !== 0)) sizes.fill(leastSize(own, context), ...range);
    }
    for (let j = 0; j < sizes.length; j++) if (Math.abs(state[j]) > sizes[j]) sizes[j] = Math.abs(state[j]);
    this.base.set(this.shift([], sizes));
    return this;
  }

  /** The values with these unknowns moved by `sign` times their shifts. They are valid until the next call. */
  shift(unknowns: ArrayLike<number>, shifts: Float64Array, sign = 1): Float64Array {
    const { state, point, shifted, context } = this;
    context.checkpoint();
    context.stats.evaluations++;
    for (let k = 0; k < unknowns.length; k++) point[unknowns[k]] += sign * shifts[unknowns[k]];
    try {
      this.f(this.t, point, shifted);
    } finally {
      point.set(state);
    }
    return shifted;
  }

  /** Whether the last shift has changed a row. To become NaN or to cease to be is a change. */
  hasChanged(row: number): boolean {
    const before = this.base[row];
    const after = this.shifted[row];
    if (before === after) return false;
    return !(Math.abs(after - before) < ROUNDING * Math.abs(before)) && !(Number.isNaN(before) && Number.isNaN(after));
  }
}
