import type { FieldEquation, FieldLayout, SolveContext } from '@fracsolve/core';
import { largestMagnitude } from '@fracsolve/core/internal';
import { applyOnGrid } from '../common/line-map.js';
import { missedDataWarning } from '../common/missed-data.js';
import { gridOf } from '../common/nodes.js';
import { noiseFloor } from '../common/noise-floor.js';
import { rememberingFrozen } from '../common/remembered.js';
import { coarseGridWarning } from '../common/uniform-grid.js';
import type { BoundaryData } from './boundary-data.js';
import type { Mesh } from './mesh.js';

/** `key` is the option that makes the grid finer. */
export function meshLayout(
  equation: FieldEquation,
  { axes }: Mesh,
  boundary: BoundaryData,
  key: string,
  context: SolveContext,
): FieldLayout {
  const nodes = gridOf(axes.map((axis) => axis.nodes));
  const extensions = axes.map(({ extension }) => extension);
  const interpolations = axes.map((axis) => rememberingFrozen((places) => axis.interpolation(places)));
  const onNodes = (t: number, state: Float64Array): Float64Array => applyOnGrid(extensions, boundary.padded(t, state));

  /**
   * The median over the lines, of those that the solution reaches. The largest would take the corner between two
   * different boundary values, which no grid resolves, for a fault of the grid.
   */
  function roughnessAlong(axis: number, values: Float64Array, scale: number): number {
    const count = axes[axis].nodes.length;
    const lines = values.length / count;
    const line = new Float64Array(count);
    const found: number[] = [];
    for (let other = 0; other < lines; other++) {
      for (let k = 0; k < count; k++) line[k] = values[axis ? other * count + k : k * lines + other];
      if (largestMagnitude(line) >= scale / 2) found.push(axes[axis].roughness(line));
    }
    return found.sort((a, b) => a - b)[(found.length - 1) >> 1] ?? 0;
  }

  return {
    names: ['u'],
    nodes,
    sample: (_name, t, state, { x, y }) =>
      applyOnGrid(
        interpolations.map((mapTo, k) => mapTo(k && y ? y : x)),
        onNodes(t, state),
      ),
    inspect(t, state, peak) {
      const values = onNodes(t, state);
      const scale = Math.max(largestMagnitude(values), noiseFloor(context, peak));
      const coarse = axes.findIndex((_, axis) => roughnessAlong(axis, values, scale) > scale);
      if (coarse >= 0) return coarseGridWarning(coarse, key);
      return missedDataWarning(equation, nodes, (axis, points) => axes[axis].interpolation(points), key);
    },
  };
}
