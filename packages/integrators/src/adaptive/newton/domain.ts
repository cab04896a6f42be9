import { allFinite, lastWhere, type StateFunction, type System } from '@fracsolve/core';
import type { Tolerance } from '../control/tolerance.js';

/**
 * A right-hand side that takes its value on the edge of its domain where a state lies just outside, by no more than
 * its tolerance in each unknown. The level of an empty tank is 0 only to the tolerance, and √h must not be NaN for that.
 * A solution that really leaves the domain soon goes further, and meets its NaN there.
 */
export function extendToEdge({ rhs, size, initial }: System, tolerance: Tolerance): StateFunction {
  const point = new Float64Array(size);
  const slack = (i: number, magnitude: number): number =>
    Math.max(tolerance.scale.coarse(i, magnitude), 1 / tolerance.weights[i]);

  function extend(t: number, state: Float64Array, out: Float64Array): void {
    const isInside = (): boolean => (rhs(t, point, out), allFinite(out));
    const isInsideWith = (i: number, value: number): boolean => ((point[i] = value), isInside());
    const moved = (i: number, direction: number): number => state[i] + direction * slack(i, Math.abs(state[i]));

    // A point inside is sought towards the initial state, and then along each axis.
    for (let i = 0; i < size; i++) point[i] = moved(i, initial[0][i] < state[i] ? -1 : 1);
    let found = isInside();
    for (let k = 0; k < 2 * size && !found; k++) {
      point.set(state);
      found = isInsideWith(k >> 1, moved(k >> 1, k % 2 ? -1 : 1));
    }
    if (!found) return rhs(t, state, out);

    // Each unknown then goes back as far as it can. Most edges lie at 0, where a bisection would take a thousand steps.
    for (let i = 0; i < size; i++) {
      const [inside, outside] = [point[i], state[i]];
      if (inside === outside || isInsideWith(i, outside)) continue;
      const sign = Math.sign(outside - inside);
      const holds = (value: number): boolean => isInsideWith(i, sign * value);
      if (inside * outside > 0) point[i] = sign * lastWhere(holds, sign * inside, sign * outside)[0];
      else if (!isInsideWith(i, 0)) point[i] = -sign * Number.MIN_VALUE;
    }
    rhs(t, point, out);
  }

  return (t, state, out) => {
    rhs(t, state, out);
    if (!allFinite(out) && out.some(Number.isNaN) && allFinite(state)) extend(t, state, out);
  };
}
