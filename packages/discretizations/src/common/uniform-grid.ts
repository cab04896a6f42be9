import type { Domain, FieldEquation, FieldLayout, Grid, Interval, SolveContext } from '@fracsolve/core';
import { largestMagnitude } from '@fracsolve/core/internal';
import { countsOn, type AxisCounts } from './cells.js';
import { applyOnGrid, lineMap, type LineMap } from './line-map.js';
import { gridOf, initialOnNodes } from './nodes.js';
import { noiseFloor } from './noise-floor.js';

/** Equal cells along one axis. */
export interface UniformAxis {
  readonly cells: number;
  readonly step: number;
  /** All cells + 1 nodes, with both ends. */
  readonly nodes: Float64Array;
}

const STENCIL = 6;

/** A second difference of this share of the solution means about eight nodes to a wave, or a layer within one cell. */
const COARSE_CURVATURE = 0.6;

export function uniformAxis([lower, upper]: Interval, cells: number): UniformAxis {
  const nodes = Float64Array.from({ length: cells + 1 }, (_, i) => lower + ((upper - lower) * i) / cells);
  nodes[cells] = upper;
  return { cells, step: (upper - lower) / cells, nodes };
}

/** The axes of the domain, x first. It refuses a grid past the limit. */
export function uniformAxes(domain: Domain, cells: AxisCounts): UniformAxis[] {
  return countsOn(domain, cells).map((count, axis) => uniformAxis(axis && domain.y ? domain.y : domain.x, count));
}

/** The nodes without those on the boundary. */
export function interiorGrid(axes: readonly UniformAxis[]): Grid {
  return gridOf(axes.map(({ nodes }) => nodes.subarray(1, -1)));
}

/** A unit mass on all nodes, shared between the two beside it so that its sum and its centre are exact. */
export function uniformUnitMass({ cells, step, nodes }: UniformAxis, place: number): Float64Array {
  const position = (place - nodes[0]) / step;
  const cell = Math.max(0, Math.min(cells - 1, Math.floor(position)));
  const mass = new Float64Array(cells + 1);
  mass[cell] = (cell + 1 - position) / step;
  mass[cell + 1] = (position - cell) / step;
  return mass;
}

/** The initial data on the interior nodes. */
export function interiorInitial(equation: FieldEquation, axes: readonly UniformAxis[]): Float64Array {
  return initialOnNodes(equation, interiorGrid(axes), (place, axis) => uniformUnitMass(axes[axis], place).slice(1, -1));
}

/**
 * From all nodes to any points: exact at a node, and by the polynomial through the six nearest nodes between them.
 * On a periodic axis the stencil wraps round, and the last node is never read.
 */
export function uniformInterpolation(axis: UniformAxis, points: ArrayLike<number>, periodic = false): LineMap {
  const { cells, step, nodes } = axis;
  const width = Math.min(STENCIL, cells + 1);
  const wrap = (node: number): number => (periodic ? (node + cells) % cells : node);
  return lineMap(points.length, cells + 1, (row, add) => {
    const position = (points[row] - nodes[0]) / step;
    const nearest = Math.round(position);
    if (Math.abs(position - nearest) <= 4 * Number.EPSILON * cells) return add(wrap(nearest), 1);
    const centred = Math.floor(position) + 1 - (width >> 1);
    const first = periodic ? centred : Math.max(0, Math.min(cells + 1 - width, centred));
    for (let k = 0; k < width; k++) {
      let weight = 1;
      for (let m = 0; m < width; m++) if (m !== k) weight *= (position - first - m) / (k - m);
      add(wrap(first + k), weight);
    }
  });
}

/** The least size of solution for which second differences along the middle index of outer × count × inner are resolved. */
export function curvatureAlong(values: Float64Array, count: number, inner: number): number {
  let largest = 0;
  for (let line = 0; line < values.length; line += count * inner) {
    for (let at = line + inner; at < line + (count - 1) * inner; at++) {
      largest = Math.max(largest, Math.abs(values[at - inner] - 2 * values[at] + values[at + inner]));
    }
  }
  return largest / COARSE_CURVATURE;
}

/** The warning for a grid that cannot hold the solution. `key` is the option to raise. */
export function coarseGridWarning(axis: number, key: string): string {
  return `The grid is too coarse along ${'xy'[axis]}: the solution changes faster than the grid can show, so the result may be far off. Raise solver.space.${key} until the result stops changing.`;
}

/** Values on all nodes from those on the interior nodes, with 0 on the boundary. */
function padWithZeros([x, y]: readonly UniformAxis[], interior: Float64Array): Float64Array {
  const all = new Float64Array(x.nodes.length * (y?.nodes.length ?? 1));
  if (!y) all.set(interior, 1);
  for (let i = 1; y && i < x.cells; i++) {
    all.set(interior.subarray((i - 1) * (y.cells - 1), i * (y.cells - 1)), i * (y.cells + 1) + 1);
  }
  return all;
}

/** The layout of a field on a uniform grid. `allNodes` gives u on every node; by default the boundary holds 0. */
export function uniformLayout(
  axes: readonly UniformAxis[],
  context: Pick<SolveContext, 'atol' | 'atolIsDefault'>,
  allNodes = (_t: number, state: Float64Array): Float64Array => padWithZeros(axes, state),
): FieldLayout {
  return {
    names: ['u'],
    nodes: gridOf(axes.map(({ nodes }) => nodes)),
    sample(_name, t, state, { x, y }) {
      const maps = axes.map((axis, k) => uniformInterpolation(axis, k && y ? y : x));
      return applyOnGrid(maps, allNodes(t, state));
    },
    inspect(t, state, peak) {
      const values = allNodes(t, state);
      const scale = Math.max(largestMagnitude(values), noiseFloor(context, peak));
      const inner = [axes[1]?.nodes.length ?? 1, 1];
      const coarse = axes.findIndex(({ nodes }, k) => curvatureAlong(values, nodes.length, inner[k]) > scale);
      return coarse < 0 ? undefined : coarseGridWarning(coarse, 'cells');
    },
  };
}
