import { SolveError, type SolveContext, type System } from '@fracsolve/core';
import { formatNumber, lastWhere } from '@fracsolve/core/internal';
import { scalarsOf } from './fields.js';

/** Within rounding of a pole, the right-hand side is this many times as large as at the end, and as a share `AWAY` before. */
const POLE_HEIGHT = 100;
const AWAY = 1e-6;
/** Up to this many unknowns that pass 0 in one step are each looked at alone, for an evaluation or two each. */
const FEW_PASSED = 64;

/** A straight line of times and states, from share 0 to share 1. It writes the state, and returns the time. */
type Line = (share: number, state: Float64Array) => number;

/**
 * Stops a fixed step that has jumped over a pole of the right-hand side, as that of −y/(K + y) at y = −K. No solution can
 * pass there. Yet the equations of a long step have a root on the far side, where all looks smooth, and halving the step
 * finds it again, so `verify` would not notice.
 */
export class PoleGuard {
  private t: number;
  /** The unknowns that lie in no field. To look at every point of a field would cost more than the step. */
  private readonly scalars: readonly number[];
  private readonly before: Float64Array;
  private readonly point: Float64Array;
  private readonly values: Float64Array;

  constructor(
    private readonly system: System,
    private readonly context: SolveContext,
  ) {
    this.t = system.time[0];
    this.scalars = scalarsOf(system);
    this.before = system.initial[0].slice();
    this.point = new Float64Array(system.size);
    this.values = new Float64Array(system.size);
  }

  /** Takes the state after each step. */
  observe(t: number, state: Float64Array): void {
    const { affine, watches } = this.system;
    if (affine || this.scalars.length === 0) return;
    if (watches ? this.passesDeclaredPole(t, state) : this.passesPoleBeyondZero(t, state)) {
      const fault = `The step to t = ${formatNumber(t)} jumps over a pole of the right-hand side, which no solution can pass.`;
      const remedy = 'Take more steps, or use the adaptive scheme.';
      throw new SolveError('no-convergence', `${fault} ${remedy}`, { t });
    }
    this.t = t;
    this.before.set(state);
  }

  /** Equations that are written out declare their denominators. One that changes sign marks the place to look. */
  private passesDeclaredPole(t: number, state: Float64Array): boolean {
    const { before, point } = this;
    for (const denominator of this.system.watches ?? []) {
      if (denominator.kind !== 'pole') continue;
      const side = Math.sign(denominator(this.t, before));
      if (!(side * denominator(t, state) < 0)) continue;
      const line: Line = (share, out) => {
        for (let i = 0; i < out.length; i++) out[i] = before[i] + share * (state[i] - before[i]);
        return this.t + share * (t - this.t);
      };
      const [edge] = lastWhere((share) => side * denominator(line(share, point), point) > 0, 0, 1);
      if (this.isUnbounded(line, edge)) return true;
    }
    return false;
  }

  /**
   * A function declares nothing. But models mostly put their poles just beyond 0, where an unknown is not meant to go. The
   * sign of one is an unknown that has passed 0, although its right-hand side does not push it on there.
   */
  private passesPoleBeyondZero(t: number, state: Float64Array): boolean {
    const passed = this.scalars.filter((i) => Math.sign(this.before[i]) * state[i] < 0);
    for (const i of passed.length > FEW_PASSED ? this.heldBack(t, state, passed) : passed) {
      const line: Line = (share, out) => {
        out.set(state);
        out[i] = share * state[i];
        return t;
      };
      const holdsBack = (share: number): boolean => Math.sign(state[i]) * this.rightSide(line, share)[i] <= 0;
      if (holdsBack(0) && !holdsBack(1) && this.isUnbounded(line, lastWhere(holdsBack, 0, 1)[0])) return true;
    }
    return false;
  }

  /** Those of many unknowns that look suspect when all are put back to 0 at once, which takes two evaluations. */
  private heldBack(t: number, state: Float64Array, passed: readonly number[]): number[] {
    const line: Line = (share, out) => {
      out.set(state);
      for (const i of passed) out[i] *= share;
      return t;
    };
    const [atZero, atEnd] = [0, 1].map((share) => this.rightSide(line, share).slice());
    return passed.filter((i) => Math.sign(state[i]) * atZero[i] <= 0 && !(Math.sign(state[i]) * atEnd[i] <= 0));
  }

  /** Tells a pole from a gap that can be closed, as in sin(y)/y, and from a plain change of sign. */
  private isUnbounded(line: Line, edge: number): boolean {
    const [near, far] = [edge, Math.max(0, edge - AWAY)].map((share) => this.rightSide(line, share).slice());
    const end = this.rightSide(line, 1);
    return near.some((value, i) => Math.abs(value) > POLE_HEIGHT * Math.max(Math.abs(far[i]), Math.abs(end[i])));
  }

  private rightSide(line: Line, share: number): Float64Array {
    this.system.rhs(line(share, this.point), this.point, this.values);
    this.context.stats.evaluations++;
    return this.values;
  }
}
