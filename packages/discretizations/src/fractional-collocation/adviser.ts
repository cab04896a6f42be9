import { LIMITS, type FieldEquation, type GridAdviser, type SolveContext } from '@fracsolve/core';
import { denseCost } from '../common/step-cost.js';
import { endZones, isInside } from '../common/singular-zones.js';

/** Each grid has this many times the points of the one before. */
const GROWTH = 1.5;

/** One polynomial covers the whole interval, so there is nothing to choose but the number of points. */
export function collocationAdviser(equation: FieldEquation, points: number, context: SolveContext): GridAdviser {
  const finer = Math.ceil(GROWTH * points);
  const zones = endZones(equation, context);
  return {
    cost: denseCost(points),
    advise: () =>
      finer > LIMITS.collocationPoints
        ? undefined
        : { options: { points: finer }, cost: denseCost(finer), isCheck: true },
    isExempt: (x, y) => zones.some((zone) => isInside(zone, x, y)),
  };
}
