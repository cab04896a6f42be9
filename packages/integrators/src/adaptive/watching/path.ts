import type { Watch } from '@fracsolve/core';
import type { Attempt } from '../attempt.js';

/** A value of the step's polynomial is off by up to this share of the unknown's size in the step. */
const ROUNDING = 16 * Number.EPSILON;

/** The shift of an unknown for a gradient, relative to its size: about half the digits. */
const SHIFT = 1e-7;
/** Two such gradients are in proportion if they agree to this share, far above their own error. */
const IN_PROPORTION = 1e-3;

/** A function of the share of the step that has passed, from 0 to 1. */
export type Curve = (share: number) => number;

/** How far the argument of a watch may be off: by the tolerance of its unknowns, and by rounding alone. */
export interface Doubt {
  readonly tolerance: number;
  readonly rounding: number;
}

/**
 * A watch is a place where the right-hand side says it may be rough, and its argument passes 0 there: v for sign(v).
 * This follows such arguments along the step that is being tried, between its stages too.
 */
export class Path {
  private readonly point: Float64Array;

  constructor(private readonly attempt: Attempt) {
    this.point = attempt.state.slice();
  }

  atStart(watch: Watch): number {
    return watch(this.attempt.clock.timeAt(0), this.attempt.state);
  }

  along(watch: Watch): Curve {
    const { point } = this;
    const { state, clock, polynomial } = this.attempt;
    return (share) => {
      for (const i of watch.unknowns) point[i] = share ? state[i] + polynomial.at(i, share) : state[i];
      return watch(clock.timeAt(share), point);
    };
  }

  /** The slopes of an argument along its own unknowns. `sizes` may give a size for an unknown that has been 0 so far. */
  gradient(watch: Watch, t: number, state: Float64Array, sizes?: Float64Array): number[] {
    const { point } = this;
    const value = watch(t, state);
    for (const i of watch.unknowns) point[i] = state[i];
    return watch.unknowns.map((i) => {
      const shift = SHIFT * (Math.max(this.attempt.tolerance.scale.peak[i], sizes?.[i] ?? 0) || 1);
      point[i] += shift;
      const slope = (watch(t, point) - value) / shift;
      point[i] = state[i];
      return slope;
    });
  }

  /** 1 or −1 where two arguments vary in proportion at the start of the step, in the unknowns and in time. Else 0. */
  alignment(first: Watch, second: Watch): number {
    const { clock, state, system } = this.attempt;
    if (first.unknowns.join() !== second.unknowns.join()) return 0;
    const [t, delay] = [clock.timeAt(0), SHIFT * (system.time[1] - system.time[0])];
    const [a, b] = [first, second].map((watch) => [
      ...this.gradient(watch, t, state),
      (watch(t + delay, state) - watch(t, state)) / delay,
    ]);
    const ratio = b.reduce((sum, value, k) => sum + value * a[k], 0) / a.reduce((sum, value) => sum + value * value, 0);
    return b.every((value, k) => Math.abs(value - ratio * a[k]) <= IN_PROPORTION * Math.abs(value))
      ? Math.sign(ratio)
      : 0;
  }

  doubt(watch: Watch): Doubt {
    const { point } = this;
    const { state, clock, polynomial } = this.attempt;
    const { weights, constraintNoise } = this.attempt.tolerance;
    const t = clock.timeAt(0);
    const value = watch(t, state);
    let [tolerance, rounding] = [0, 0];
    for (const i of watch.unknowns) point[i] = state[i];
    for (const i of watch.unknowns) {
      const size = Math.abs(state[i]) + Math.abs(polynomial.at(i, 1) || 0);
      const noise = ROUNDING * size + constraintNoise[i];
      const shift = Math.max(1 / weights[i], noise);
      point[i] += shift;
      const change = Math.abs(watch(t, point) - value) || 0;
      point[i] = state[i];
      tolerance += change;
      rounding += change * (noise / shift);
    }
    const inTime = Math.abs(watch(t + clock.resolution, state) - value) || 0;
    return { tolerance: tolerance + inTime, rounding: rounding + inTime };
  }
}
