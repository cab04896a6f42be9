import { denseOperator, type LinearOperator, type System } from '@fracsolve/core';

/**
 * The secants span these shares of the tolerance. The short one keeps iterates that hop across a corner well within the
 * tolerance, and the long one finds a corner from as far as they may hop.
 */
const SPANS = [-0.03, 0.03, -0.5, 0.5];
/** A tolerance below this share of an unknown would lose the secants in rounding. */
const LEAST_SPAN = 1e-12;
/** Secants that differ by more than this share show a corner. */
const CORNER = 0.25;

/**
 * A Jacobian for an unknown that rests on a corner of the right-hand side, as h does at 0 in −√h. The tangent there is
 * infinite on one side and 0 on the other. This takes the steepest of a few secants within the tolerance.
 */
export class Secants {
  /** Whether the last state lay on a corner that holds it. */
  onCorner = false;
  private readonly values: Float64Array;
  private readonly work: Float64Array[];

  constructor(private readonly system: System) {
    this.values = new Float64Array(system.size ** 2);
    this.work = Array.from({ length: SPANS.length + 2 }, () => new Float64Array(system.size));
  }

  jacobian(t: number, state: Float64Array, weights: Float64Array): LinearOperator[] {
    const { size, rhs } = this.system;
    const [point, base, ...moved] = this.work;
    rhs(t, state, base);
    point.set(state);
    this.onCorner = false;
    for (let j = 0; j < size; j++) {
      const spans = SPANS.map((share, k) => {
        const span = share * Math.max(1 / weights[j], LEAST_SPAN * Math.abs(state[j]));
        point[j] = state[j] + span;
        rhs(t, point, moved[k]);
        return span;
      });
      point[j] = state[j];
      const slopes = (i: number): number[] =>
        spans.map((span, k) => (moved[k][i] - base[i]) / span || 0).sort((a, b) => Math.abs(a) - Math.abs(b));
      // A corner that pushes the unknown away must not hold it, as a steep slope would make it seem to do.
      const repels = slopes(j)[SPANS.length - 1] > 0;
      for (let i = 0; i < size; i++) {
        const [gentlest, , , steepest] = slopes(i);
        this.values[i * size + j] = repels ? gentlest : steepest;
        this.onCorner ||= !repels && Math.abs(steepest - gentlest) > CORNER * Math.abs(steepest);
      }
    }
    return [denseOperator(size, this.values)];
  }
}
