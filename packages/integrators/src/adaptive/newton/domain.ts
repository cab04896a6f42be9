import type { StateFunction } from '@fracsolve/core';
import { allFinite, lastWhere } from '@fracsolve/core/internal';
import type { Attempt } from '../attempt.js';

/**
 * Gives a right-hand side its value on the edge of its domain where a state lies just outside, by no more than its
 * tolerance in each unknown. The level of an empty tank is 0 only to the tolerance, and √h must not be NaN for that.
 * A solution that really leaves the domain soon goes further, and meets its NaN there.
 */
export class DomainEdge {
  private readonly point: Float64Array;
  /** The tolerance of the step that left the domain. It may be wider than that of the steps which then rest there. */
  private readonly granted: Float64Array;
  private wasOutside = false;

  constructor(
    private readonly inner: StateFunction,
    private readonly attempt: Attempt,
  ) {
    this.point = new Float64Array(attempt.state.length);
    this.granted = new Float64Array(attempt.state.length);
  }

  readonly rhs: StateFunction = (t, state, out) => {
    this.inner(t, state, out);
    if (!allFinite(out) && out.some(Number.isNaN) && allFinite(state)) this.extend(t, state, out);
  };

  /** After each step. */
  accept(): void {
    const { granted, wasOutside } = this;
    const { weights } = this.attempt.tolerance;
    for (let i = 0; i < granted.length; i++) granted[i] = Math.max(wasOutside ? granted[i] : 0, 1 / weights[i]);
    this.wasOutside = false;
  }

  private extend(t: number, state: Float64Array, out: Float64Array): void {
    const { point, inner } = this;
    const { tolerance, system } = this.attempt;
    const isInsideWith = (i: number, value: number): boolean => {
      point[i] = value;
      inner(t, point, out);
      return allFinite(out);
    };
    const moved = (i: number, direction: number): number =>
      state[i] +
      direction * Math.max(tolerance.scale.coarse(i, Math.abs(state[i])), 1 / tolerance.weights[i], this.granted[i]);

    // A point inside is sought towards the initial state, and then along each axis.
    for (let i = 0; i < point.length; i++) point[i] = moved(i, system.initial[0][i] < state[i] ? -1 : 1);
    let found = isInsideWith(0, point[0]);
    for (let k = 0; k < 2 * point.length && !found; k++) {
      point.set(state);
      found = isInsideWith(k >> 1, moved(k >> 1, k % 2 ? -1 : 1));
    }
    if (!found) return inner(t, state, out);
    this.wasOutside = true;

    // Each unknown then goes back towards the given state, as far as the domain allows. Most edges lie at 0, where a bisection would take a thousand steps.
    for (let i = 0; i < point.length; i++) {
      const [inside, outside] = [point[i], state[i]];
      if (inside === outside || isInsideWith(i, outside)) continue;
      const sign = Math.sign(outside - inside);
      const holds = (value: number): boolean => isInsideWith(i, sign * value);
      if (inside * outside > 0) point[i] = sign * lastWhere(holds, sign * inside, sign * outside)[0];
      else if (!isInsideWith(i, 0)) point[i] = -sign * Number.MIN_VALUE;
    }
    inner(t, point, out);
  }
}
