import { axesOf, dataOf } from '../common/equation-data.js';
import { findLandmarks } from '../common/landmarks.js';
import { formatNumber } from '../common/text.js';
import type { FieldEquation } from '../contracts/equation.js';
import type { Interval } from '../contracts/functions.js';
import type { Grid } from '../contracts/system.js';

/** With fewer nodes than this, the width of a layer is uncertain by a third or more. */
const FEWEST_NODES = 4;
/** A piece wider than this share of the domain is no thin feature. A grid that misses it is plainly too coarse. */
const THIN = 0.1;

/**
 * A warning, where a fixed grid has too few nodes between two jumps or kinks of the data. A finer grid may miss the same
 * layer, so no comparison of two solves would tell.
 */
export function thinFeatureWarning(equation: FieldEquation, nodes: Grid, scheme: string): string | undefined {
  const { domain, time, breaks: listed } = equation;
  const found = dataOf(equation).map((datum) => ({ what: datum.role, breaks: findLandmarks(datum, time).breaks }));
  for (const { what, breaks } of [...found, { what: 'data', breaks: listed }]) {
    for (const axis of axesOf(domain)) {
      const [lower, upper] = domain[axis] as Interval;
      const cuts = [lower, ...(breaks?.[axis] ?? []), upper];
      const points = Array.from(nodes[axis] ?? []);
      for (let k = 1; k < cuts.length; k++) {
        const [from, to] = [cuts[k - 1], cuts[k]];
        if (to - from > THIN * (upper - lower)) continue;
        if (points.filter((place) => place >= from && place <= to).length >= FEWEST_NODES) continue;
        const layer = `${formatNumber(to - from)} wide at ${axis} = ${formatNumber(from)}`;
        const fault = `The grid of ${scheme} is too coarse for a layer in the ${what}, ${layer}, so the result may be far off.`;
        return `${fault} Use a finer grid, or name no scheme and let the tolerance choose one.`;
      }
    }
  }
  return undefined;
}
