import { constantValue, dependsOn, type FieldEquation, type Grid, type ScalarFunction } from '@fracsolve/core';
import { briefTimes } from '@fracsolve/core/internal';
import { applyOnGrid, type LineMap } from './line-map.js';
import { evaluateOnGrid, gridOf } from './nodes.js';

/** Probes along each axis, on an interval and on a rectangle. */
const PROBES = [509, 61];

/** Shares of the time span at which the source is tried. */
const SOURCE_TIMES = [0.0707, 0.4142, 0.9511];

/** A grid misses data when its interpolant is off by this share, in the mean. A jump alone is far below that. */
const MISSED_SHARE = 0.4;

/**
 * A warning, where the initial data or the source does between the nodes what the nodes do not show, as a narrow peak or
 * a short wave can. The solution then looks smooth, so no inspection of it would tell.
 * `interpolation` maps from the nodes of an axis to any points, and `key` is the option to raise.
 */
export function missedDataWarning(
  { initial, source, time }: FieldEquation,
  nodes: Grid,
  interpolation: (axis: number, points: Float64Array) => LineMap,
  key: string,
): string | undefined {
  const axes = nodes.y ? [nodes.x, nodes.y] : [nodes.x];
  const count = PROBES[axes.length - 1];
  const probes = axes.map((axis) => {
    const [lower, upper] = [axis[0], axis[axis.length - 1]];
    return Float64Array.from({ length: count }, (_, i) => lower + ((upper - lower) * (i + Math.SQRT1_2)) / count);
  });
  let maps: LineMap[] | undefined;

  function missed(f: ScalarFunction, times: readonly number[]): boolean {
    if (constantValue(f) !== undefined || !(dependsOn(f, 'x') || dependsOn(f, 'y'))) return false;
    maps ??= probes.map((points, axis) => interpolation(axis, points));
    let error = 0;
    let size = 0;
    for (const t of times) {
      const seen = applyOnGrid(maps, evaluateOnGrid(f, nodes, t));
      evaluateOnGrid(f, gridOf(probes), t).forEach((value, k) => {
        error += Math.abs(value - seen[k]);
        size += Math.abs(value);
      });
    }
    // Data that is 0 but for rounding has no shape to miss.
    return error > MISSED_SHARE * size && size > 1e-11;
  }

  const times = SOURCE_TIMES.slice(dependsOn(source, 't') ? 0 : -1).map(
    (share) => time[0] + share * (time[1] - time[0]),
  );
  times.push(...briefTimes(source, time));
  const what =
    typeof initial === 'function' && missed(initial, [time[0]]) ? 'initial data' : missed(source, times) && 'source';
  if (!what) return undefined;
  return `The grid is too coarse for the ${what}, which changes faster than the grid can show, so the result may be far off. Raise solver.space.${key} until the result stops changing.`;
}
