import { schema, type AxisBoundary, type Interval, type SpaceScheme } from '@fracsolve/core';
import { countsOn, countsSchema, largestCount, refineCounts, type AxisCounts } from '../common/cells.js';
import { forEachInRow, lineMap, type Add } from '../common/line-map.js';
import { curvatureAlong, uniformAxis, uniformInterpolation, uniformUnitMass } from '../common/uniform-grid.js';
import { assemble, declineNonlocal } from './assemble.js';
import type { AxisScheme, FluxForm } from './axis-scheme.js';
import { localFootprint } from './footprint.js';

export interface CentralDifferenceOptions {
  readonly cells: AxisCounts;
}

declare module '@fracsolve/core' {
  interface SpaceSchemes {
    'central-difference': Partial<CentralDifferenceOptions>;
  }
}

/**
 * Second-order differences in flux form, (k_(i+½) (u_(i+1) − u_i) − k_(i−½) (u_i − u_(i−1))) / h², and
 * (u_(i+1) − u_(i−1)) / 2h for advection. A node whose condition holds a gradient is an unknown with half a cell, and
 * the condition gives the flux through its outer face.
 */
function differenceAxis(interval: Interval, boundary: AxisBoundary, cells: number): AxisScheme {
  const axis = uniformAxis(interval, cells);
  const { nodes, step } = axis;
  const ends = boundary === 'periodic' ? undefined : [boundary.lower, boundary.upper];
  const first = ends?.[0].gradientWeight === 0 ? 1 : 0;
  const last = !ends || ends[1].gradientWeight === 0 ? cells - 1 : cells;
  const unknowns = nodes.subarray(first, last + 1);
  const size = unknowns.length;

  const extension = lineMap(cells + 1, size + 2, (node, add) => {
    if (node >= first && node <= last) add(1 + node - first, 1);
    else if (!ends) add(1, 1);
    else add(node ? size + 1 : 0, 1 / ends[node ? 1 : 0].valueWeight);
  });

  function addNode(node: number, weight: number, add: Add): void {
    forEachInRow(extension, node < 0 ? node + cells : node, (column, value) => add(column, weight * value));
  }

  /** The slope across `left` and `right`; where one is past an end, the slope that the condition gives there. */
  function addSlope(left: number, right: number, add: Add): void {
    if (ends && (left < 0 || right > cells)) {
      const { valueWeight, gradientWeight } = ends[left < 0 ? 0 : 1];
      add(left < 0 ? 0 : size + 1, 1 / gradientWeight);
      addNode(left < 0 ? 0 : cells, -valueWeight / gradientWeight, add);
    } else {
      addNode(right, 1 / ((right - left) * step), add);
      addNode(left, -1 / ((right - left) * step), add);
    }
  }

  const width = (node: number): number => (ends && (node === 0 || node === cells) ? step / 2 : step);

  function diffusion(): FluxForm[] {
    // Face f lies below unknown f.
    const faces = ends ? size + 1 : size;
    const points = Float64Array.from({ length: faces }, (_, face) => {
      const node = first + face;
      if (node === 0) return ends ? nodes[0] : nodes[cells] - step / 2;
      return node > cells ? nodes[cells] : nodes[node] - step / 2;
    });
    const inner = lineMap(faces, size + 2, (face, add) => addSlope(first + face - 1, first + face, add));
    const outer = lineMap(size, faces, (i, add) => {
      add((i + 1) % faces, 1 / width(first + i));
      add(i, -1 / width(first + i));
    });
    return [{ points, inner, outer }];
  }

  return {
    unknowns,
    nodes,
    extension,
    interpolation: (points) => uniformInterpolation(axis, points, !ends),
    diffusion,
    advection: () => [
      {
        points: unknowns,
        inner: lineMap(size, size + 2, (i, add) => addSlope(first + i - 1, first + i + 1, add)),
        outer: lineMap(size, size, (i, add) => add(i, -1)),
      },
    ],
    unitMass(place) {
      const mass = uniformUnitMass(axis, place).map((value, node) => (value * step) / width(node));
      if (!ends) mass[0] += mass[cells];
      return mass.slice(first, last + 1);
    },
    roughness: (values) => curvatureAlong(values, values.length, 1),
  };
}

export const centralDifference: SpaceScheme<CentralDifferenceOptions> = {
  contract: 1,
  kind: 'space',
  name: 'central-difference',
  family: 'local',
  summary: 'Second-order differences on equal cells',
  options: /* @__PURE__ */ schema.object({
    cells: /* @__PURE__ */ schema.withDefault(/* @__PURE__ */ countsSchema(2), 128, 'Cells along each axis.'),
  }),
  supports: ['weighted-point-mass', 'initial-rates', 'steady'],
  decline: declineNonlocal,
  order: () => 2,
  resolution: ({ cells }) => largestCount(cells),
  refine: ({ cells }) => ({ cells: refineCounts(cells) }),
  footprint(equation, { cells }) {
    const axes = countsOn(equation.domain, cells).map((count) => ({ unknowns: count - 1, reach: 1 }));
    return localFootprint(equation, axes, 'cells');
  },
  discretize(equation, { cells }, context) {
    const counts = countsOn(equation.domain, cells);
    return assemble(equation, (interval, ends, axis) => differenceAxis(interval, ends, counts[axis]), 'cells', context);
  },
};
