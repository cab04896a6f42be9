import { chebyshevCoefficients, chebyshevPoints } from '@fracsolve/bases';
import { dependsOn, InputError, type Axis, type Grid, type ScalarFunction } from '@fracsolve/core';
import { largestMagnitude } from '@fracsolve/core/internal';
import { finiteOnGrid, gridOf } from '../common/nodes.js';
import { lengthOf, placesOf, type SpaceAxis } from './design.js';

export const AXES: readonly Axis[] = ['x', 'y'];

const SLOPE_POINTS = [33, 129, 513];

export function testGrid(space: readonly SpaceAxis[]): Grid {
  return gridOf(space.map((axis) => placesOf(axis, axis.tests.offsets)));
}

/** A coefficient on the grid at each time, or at the first alone when it does not change. */
export function sampleCoefficient(f: ScalarFunction, grid: Grid, times: Float64Array, key: string): Float64Array[] {
  const rows = Array.from(dependsOn(f, 't') ? times : [times[0]], (t) => finiteOnGrid(f, grid, t, key));
  return rows.every((row) => row.every((value, i) => value === rows[0][i])) ? [rows[0]] : rows;
}

/** The derivative of Σ c_k T_k = Σ k c_k U_(k−1), by Clenshaw's recurrence. */
function seriesSlope(series: Float64Array, x: number): number {
  let sum = 0;
  for (let k = series.length - 1, previous = 0; k > 0; k--) {
    const next = k * series[k] + 2 * x * sum - previous;
    previous = sum;
    sum = next;
  }
  return sum;
}

function slopeAlongLine(sample: (places: Float64Array) => Float64Array, axis: SpaceAxis, rtol: number): Float64Array {
  const length = lengthOf(axis.span);
  for (const count of SLOPE_POINTS) {
    const values = sample(chebyshevPoints(count, axis.span));
    if (values.every((value) => value === values[0])) return new Float64Array(axis.tests.offsets.length);
    const series = chebyshevCoefficients(values);
    const allowed = count === SLOPE_POINTS.at(-1) ? Math.min(1e-8, Math.max(1e-14, rtol / 100)) : 1e-14;
    if (largestMagnitude(series.subarray(-8)) > allowed * largestMagnitude(series)) continue;
    return axis.tests.offsets.map((offset) => (2 / length) * seriesSlope(series, (2 * offset) / length - 1));
  }
  const reason = 'a diffusion coefficient has a jump, a kink or a thin layer, which one polynomial cannot follow.';
  throw new InputError(`${reason} Remove solver.spaceTime, and use central-difference or ldg in space.`, {
    path: ['solver', 'spaceTime'],
  });
}

/**
 * The derivative of a diffusion coefficient along an axis on the grid of the tests, from its Chebyshev series. A closed form
 * would not do: it gives a jump the slope 0, and the solution would then be that of another equation.
 */
export function sampleSlope(
  f: ScalarFunction,
  space: readonly SpaceAxis[],
  index: number,
  t: number,
  rtol: number,
): Float64Array {
  const { x, y = [0] } = testGrid(space);
  const result = new Float64Array(x.length * y.length);
  if (!dependsOn(f, AXES[index])) return result;
  const across = index === 0 ? y : x;
  const [stride, lineStride] = index === 0 ? [y.length, 1] : [1, y.length];
  let slopes: Float64Array | undefined;
  for (let line = 0; line < across.length; line++) {
    const lineGrid = (places: Float64Array): Grid =>
      index === 0 ? { x: places, y: space[1] && [across[line]] } : { x: [across[line]], y: places };
    if (!slopes || dependsOn(f, AXES[1 - index])) {
      slopes = slopeAlongLine((places) => finiteOnGrid(f, lineGrid(places), t, 'diffusion'), space[index], rtol);
    }
    slopes.forEach((slope, i) => (result[i * stride + line * lineStride] = slope));
  }
  return result;
}
