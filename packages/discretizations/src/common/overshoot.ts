import type { Grid, ScalarFunction } from '@fracsolve/core';
import { allFinite, largestMagnitude, lastWhere } from '@fracsolve/core/internal';
import { nodeAt } from './nodes.js';

/** Beside a layer that a grid does not yet resolve, the field overshoots by up to this share of its largest value. */
export const OVERSHOOT = 0.05;

/**
 * A grid's field may be slightly negative where the true one is 0, and a source such as u^1.5 must not be NaN for that.
 * This replaces each NaN in `out` by the value on the edge of the source's domain, where that is within an overshoot.
 */
export function overshootRepair(
  f: ScalarFunction,
  grid: Grid,
  sizeOnSides?: (t: number) => number,
): (t: number, state: Float64Array, out: Float64Array) => void {
  /** The edge that was found last. Most sources have just one. */
  let edge = 0;
  return (t, state, out) => {
    if (allFinite(out)) return;
    let reach: number | undefined;
    for (let i = 0; i < out.length; i++) {
      if (!Number.isNaN(out[i])) continue;
      reach ??= OVERSHOOT * Math.max(largestMagnitude(state), sizeOnSides?.(t) ?? 0);
      const [point, outside] = [nodeAt(grid, i, t), state[i]];
      const at = (u: number): number => f(Object.assign(point, { u }));
      const isInside = (u: number): boolean => Number.isFinite(at(u));
      const isEdge = (u: number): boolean => isInside(u) && !isInside(u + Math.sign(outside - u) * spacingAt(u));
      if (!(Math.abs(edge - outside) <= reach && isEdge(edge))) {
        const inside = [outside + reach, outside - reach].find(isInside);
        if (inside === undefined) return;
        const sign = Math.sign(outside - inside);
        edge =
          isEdge(0) && inside * outside <= 0
            ? 0
            : sign * lastWhere((u) => isInside(sign * u), sign * inside, sign * outside)[0];
      }
      out[i] = at(edge);
    }
  };
}

function spacingAt(u: number): number {
  return Math.max(Number.MIN_VALUE, 2 * Number.EPSILON * Math.abs(u));
}
