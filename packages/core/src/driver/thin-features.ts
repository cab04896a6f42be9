import { axesOf, dataOf, type Datum } from '../common/equation-data.js';
import { createPoint } from '../common/functions.js';
import { findLandmarks, innerPoints, thinned, type Landmarks } from '../common/landmarks.js';
import { formatNumber } from '../common/text.js';
import { largestMagnitude } from '../common/vectors.js';
import type { Axis, FieldEquation } from '../contracts/equation.js';
import type { Interval, Point } from '../contracts/functions.js';
import type { Grid } from '../contracts/system.js';

/** With fewer nodes than this, the width of a layer is uncertain by a third or more. */
const FEWEST_NODES = 4;
/** A piece wider than this share of the domain is no thin feature. A grid that misses it is plainly too coarse. */
const THIN = 0.1;

/** A peak is missed where it stands out from the nodes beside it by this share of the function's largest value. */
const MISSED = 0.5;
/** So many landmarks along each axis are tried. */
const MOST_SIGHTS = 40;

/** A landmark at which the function has a value that the nodes on both sides of it give no hint of. */
function missedPeak({ f, domain, sights }: Datum & Landmarks, nodes: Grid, time: Interval): Point | undefined {
  const [t] = innerPoints(time, 1);
  const tried = (axis: Axis): number[] => [
    ...thinned(sights[axis], MOST_SIGHTS),
    ...innerPoints(domain[axis] ?? [0, 0], 1),
  ];
  const points = tried('x').flatMap((x) => tried('y').map((y) => createPoint({ x, y, t, alpha: 1 })));
  const size = largestMagnitude(Float64Array.from(points, (point) => f(point)));
  return points.find((point) =>
    axesOf(domain).some((axis) => {
      if (!sights[axis].includes(point[axis])) return false;
      const line = Array.from(nodes[axis] ?? []);
      const above = line.findIndex((node) => node >= point[axis]);
      const beside = [line[above - 1], line[above]].map((node) => f({ ...point, [axis]: node }));
      const value = f(point);
      return Math.max(value - Math.max(...beside), Math.min(...beside) - value) > MISSED * size;
    }),
  );
}

/**
 * A warning, where a fixed grid has too few nodes between two jumps or kinks of the data, or none on a narrow peak.
 * A finer grid may miss the same feature, so no comparison of two solves would tell.
 */
export function thinFeatureWarning(equation: FieldEquation, nodes: Grid, scheme: string): string | undefined {
  const { domain, time, breaks: listed } = equation;
  const warning = (feature: string): string =>
    `The grid of ${scheme} is too coarse for ${feature}, so the result may be far off. Use a finer grid, or name no scheme and let the tolerance choose one.`;
  const found = dataOf(equation).map((datum) => ({ ...datum, ...findLandmarks(datum, time) }));
  for (const { role, breaks } of [...found, { role: 'data', breaks: listed }]) {
    for (const axis of axesOf(domain)) {
      const [lower, upper] = domain[axis] as Interval;
      const cuts = [lower, ...(breaks?.[axis] ?? []), upper];
      const points = Array.from(nodes[axis] ?? []);
      for (let k = 1; k < cuts.length; k++) {
        const [from, to] = [cuts[k - 1], cuts[k]];
        if (to - from > THIN * (upper - lower)) continue;
        if (points.filter((place) => place >= from && place <= to).length >= FEWEST_NODES) continue;
        return warning(`a layer in the ${role}, ${formatNumber(to - from)} wide at ${axis} = ${formatNumber(from)}`);
      }
    }
  }
  for (const datum of found) {
    const peak = missedPeak(datum, nodes, time);
    if (peak)
      return warning(
        `a peak in the ${datum.role} at x = ${formatNumber(peak.x)}${nodes.y ? `, y = ${formatNumber(peak.y)}` : ''}`,
      );
  }
  return undefined;
}
