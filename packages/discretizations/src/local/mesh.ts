import { dependsOn, type Grid, type ScalarFunction } from '@fracsolve/core';
import { applyAlong, type LineMap } from '../common/line-map.js';
import { gridOf, gridSize } from '../common/nodes.js';
import { gridFunction } from '../common/source.js';
import type { AxisScheme } from './axis-scheme.js';

/** The product of one scheme for each axis. */
export interface Mesh {
  readonly axes: readonly AxisScheme[];
  /** Where the unknowns lie. */
  readonly grid: Grid;
  readonly size: number;
}

export function meshOf(axes: readonly AxisScheme[]): Mesh {
  const grid = gridOf(axes.map(({ unknowns }) => unknowns));
  return { axes, grid, size: gridSize(grid) };
}

/** The unknowns as an array of the shape outer × count × inner, whose middle index runs along the axis. */
export function shapeAlong({ axes, size }: Mesh, axis: number): { outer: number; count: number; inner: number } {
  const count = axes[axis].unknowns.length;
  return axis ? { outer: size / count, count, inner: 1 } : { outer: 1, count, inner: size / count };
}

/** The grid of the unknowns, with other points along one axis. */
export function gridAlong({ axes }: Mesh, axis: number, points: ArrayLike<number>): Grid {
  return gridOf(axes.map(({ unknowns }, k) => (k === axis ? points : unknowns)));
}

/**
 * Applies a map of means, of one value or two, along the middle index of outer × columns × inner. Unlike a product with
 * its weights this leaves equal values exactly equal, which keeps the structure of an operator visible.
 */
export function applyMeans(
  { rows, columns, starts, indices, weights }: LineMap,
  values: Float64Array,
  outer: number,
  inner: number,
  out: Float64Array = new Float64Array(outer * rows * inner),
): Float64Array {
  for (let line = 0, at = 0; line < outer; line++) {
    for (let row = 0; row < rows; row++) {
      const last = starts[row + 1] - 1;
      const first = (line * columns + indices[starts[row]]) * inner;
      const second = (line * columns + indices[last]) * inner;
      for (let j = 0; j < inner; j++)
        out[at++] = values[first + j] + weights[last] * (values[second + j] - values[first + j]);
    }
  }
  return out;
}

/** A function of time at these points of each line along an axis. A line on a face takes the mean of its two sides. */
export function functionOnLines(
  mesh: Mesh,
  axis: number,
  points: Float64Array,
  f: ScalarFunction,
): (t: number, out: Float64Array) => void {
  const sides = mesh.axes[1 - axis]?.sides;
  if (!sides || !dependsOn(f, axis ? 'x' : 'y')) return gridFunction(f, gridAlong(mesh, axis, points));
  const evaluate = gridFunction(f, axis ? { x: sides.points, y: points } : { x: points, y: sides.points });
  const values = new Float64Array(points.length * sides.points.length);
  return (t, out) => {
    evaluate(t, values);
    applyMeans(sides.project, values, axis ? 1 : points.length, axis ? points.length : 1, out);
  };
}

/** A function of time on one side of the domain, with one value for each line of unknowns that ends there. */
export function sideFunction(
  mesh: Mesh,
  axis: number,
  place: number,
  f: ScalarFunction,
): (t: number, out: Float64Array) => void {
  const projection = mesh.axes[1 - axis]?.projection?.(0);
  if (!projection) return gridFunction(f, gridAlong(mesh, axis, [place]));
  const { points, project } = projection;
  const evaluate = gridFunction(f, axis ? { x: points, y: [place] } : { x: [place], y: points });
  const values = new Float64Array(points.length);
  return (t, out) => {
    evaluate(t, values);
    applyAlong(project, values, 1, 1, out);
  };
}

/** Writes the lines along an axis, each between the data of its two boundary conditions. What is not given is 0. */
export function padLines(
  mesh: Mesh,
  axis: number,
  state: Float64Array | undefined,
  ends: readonly Float64Array[] | undefined,
  out: Float64Array,
): Float64Array {
  const { outer, count, inner } = shapeAlong(mesh, axis);
  const length = count * inner;
  for (let line = 0, at = 0; line < outer; line++) {
    for (let j = 0; j < inner; j++) out[at++] = ends ? ends[0][line + j] : 0;
    for (let k = line * length, end = k + length; k < end; k++) out[at++] = state ? state[k] : 0;
    for (let j = 0; j < inner; j++) out[at++] = ends ? ends[1][line + j] : 0;
  }
  return out;
}
