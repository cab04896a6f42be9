import { denseOperator, type LinearOperator, type System } from '@fracsolve/core';

/** The secants span this share of the tolerance, so that iterates which hop across a corner stay well within it. */
const SPAN = 0.03;
/** A shorter span than this share of an unknown would be lost in rounding. */
const LEAST_SPAN = 1e-13;

/**
 * A Jacobian for an unknown that rests on a corner of the right-hand side, as h does at 0 in −√h. The tangent there is
 * infinite on one side and 0 on the other. This takes the steeper of the two secants over a part of the tolerance.
 */
export class Secants {
  /** Whether the two sides differed much at the last state. */
  onCorner = false;
  private readonly values: Float64Array;
  private readonly work: Float64Array[];

  constructor(private readonly system: System) {
    this.values = new Float64Array(system.size ** 2);
    this.work = [0, 0, 0, 0].map(() => new Float64Array(system.size));
  }

  jacobian(t: number, state: Float64Array, weights: Float64Array): LinearOperator[] {
    const { size, rhs } = this.system;
    const [point, base, above, below] = this.work;
    rhs(t, state, base);
    point.set(state);
    this.onCorner = false;
    for (let j = 0; j < size; j++) {
      const span = Math.max(SPAN / weights[j], LEAST_SPAN * Math.abs(state[j]));
      point[j] = state[j] + span;
      rhs(t, point, above);
      point[j] = state[j] - span;
      rhs(t, point, below);
      point[j] = state[j];
      for (let i = 0; i < size; i++) {
        const [up, down] = [above[i] - base[i] || 0, base[i] - below[i] || 0];
        const steeper = Math.abs(up) > Math.abs(down) ? up : down;
        this.values[i * size + j] = steeper / span;
        this.onCorner ||= Math.abs(up - down) > Math.abs(steeper) / 4;
      }
    }
    return [denseOperator(size, this.values)];
  }
}
