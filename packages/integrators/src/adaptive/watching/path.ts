import type { Watch } from '@fracsolve/core';
import type { Attempt } from '../attempt.js';

/** A value of the step's polynomial is off by up to this share of the unknown's size in the step. */
const ROUNDING = 16 * Number.EPSILON;

/** A function of the share of the step that has passed, from 0 to 1. */
export type Curve = (share: number) => number;

/** How far the argument of a watch may be off: by the tolerance of its unknowns, and by rounding alone. */
export interface Doubt {
  readonly tolerance: number;
  readonly rounding: number;
}

/** The arguments of watches along the step that is being tried. */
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

  doubt(watch: Watch): Doubt {
    const { point } = this;
    const { state, clock, polynomial } = this.attempt;
    const { weights } = this.attempt.tolerance;
    const t = clock.timeAt(0);
    const value = watch(t, state);
    let [tolerance, rounding] = [0, 0];
    for (const i of watch.unknowns) point[i] = state[i];
    for (const i of watch.unknowns) {
      const size = Math.abs(state[i]) + Math.abs(polynomial.at(i, 1) || 0);
      const shift = Math.max(1 / weights[i], ROUNDING * size);
      point[i] += shift;
      const change = Math.abs(watch(t, point) - value) || 0;
      point[i] = state[i];
      tolerance += change;
      rounding += change * ((ROUNDING * size) / shift);
    }
    const inTime = Math.abs(watch(t + clock.resolution, state) - value) || 0;
    return { tolerance: tolerance + inTime, rounding: rounding + inTime };
  }
}
