import { createPoint, type FieldEquation, type ScalarFunction, type StateFunction } from '@fracsolve/core';
import { largestMagnitude } from '@fracsolve/core/internal';
import { applyAlong, applyOnGrid, type LineMap } from '../common/line-map.js';
import { evaluateOnGrid, finiteOnGrid, gridOf, gridSize, initialOnNodes } from '../common/nodes.js';
import { sourceOnNodes, type NodalSource } from '../common/source.js';
import type { Projection } from './axis-scheme.js';
import { applyMeans, type Mesh } from './mesh.js';

/** Points along each axis at which initial data is projected, on an interval and on a rectangle: it may jump anywhere. */
const INITIAL_POINTS = [2 ** 14, 2 ** 9];

/** A cell's own rule has missed a jump or a peak where it is off by this share of the function. */
const MISSED_SHARE = 1e-3;

function projectionsOf({ axes }: Mesh, points: number): Projection[] | undefined {
  const projections = axes.flatMap((axis) => axis.projection?.(points) ?? []);
  return projections.length ? projections : undefined;
}

/** The initial data on the unknowns: its values, or its projection for a Galerkin scheme. */
export function initialOnMesh(equation: FieldEquation, mesh: Mesh): Float64Array {
  const { initial, time } = equation;
  const projections = typeof initial === 'function' && projectionsOf(mesh, INITIAL_POINTS[mesh.axes.length - 1]);
  if (!projections) return initialOnNodes(equation, mesh.grid, (place, axis) => mesh.axes[axis].unitMass(place));
  const values = finiteOnGrid(initial, gridOf(projections.map(({ points }) => points)), time[0], 'initial');
  return applyOnGrid(
    projections.map(({ project }) => project),
    values,
  );
}

/** {@link applyOnGrid} in work space of its own. */
function gridMap([x, y]: readonly LineMap[]): (values: Float64Array, out: Float64Array) => Float64Array {
  if (!y) return (values, out) => applyAlong(x, values, 1, 1, out);
  const between = new Float64Array(x.rows * y.columns);
  return (values, out) => applyAlong(y, applyAlong(x, values, 1, y.columns, between), x.rows, 1, out);
}

function projectionOf(f: ScalarFunction, projections: readonly Projection[]): Float64Array {
  const values = evaluateOnGrid(f, gridOf(projections.map(({ points }) => points)), 0);
  return applyOnGrid(
    projections.map(({ project }) => project),
    values,
  );
}

/** Adds what the `coarse` projections miss of those parts of a source that keep their shape, as a narrow heater does. */
function missedParts(
  f: ScalarFunction,
  mesh: Mesh,
  coarse: readonly Projection[],
): (t: number, out: Float64Array) => void {
  const products = f.separate?.().products ?? [];
  const fine = (products.length && projectionsOf(mesh, INITIAL_POINTS[mesh.axes.length - 1])) || coarse;
  const parts = products.flatMap(({ space, time }) => {
    const [close, rough] = [projectionOf(space, fine), projectionOf(space, coarse)];
    const missed = close.map((value, i) => value - rough[i]);
    return largestMagnitude(missed) > MISSED_SHARE * largestMagnitude(close) ? [{ missed, time }] : [];
  });
  const point = createPoint();
  return (t, out) => {
    point.t = t;
    for (const { missed, time } of parts) {
      const factor = time(point);
      if (Number.isFinite(factor)) for (let i = 0; i < out.length; i++) out[i] += factor * missed[i];
    }
  };
}

function meanOfSides({ axes }: Mesh, values: Float64Array): Float64Array | undefined {
  const [x, y] = axes.map(({ sides }) => sides?.project);
  const alongX = x && applyMeans(x, values, 1, y?.columns ?? 1);
  return alongX && y ? applyMeans(y, alongX, x.rows, 1) : alongX;
}

/**
 * The source on the unknowns. For a Galerkin scheme it is projected, and so is its slope: the Jacobian of a cell is
 * diagonal wherever the slope is linear in it, and is taken as diagonal elsewhere.
 */
export function sourceOnMesh(f: ScalarFunction, mesh: Mesh, sizeOnSides: (t: number) => number): NodalSource {
  const projections = projectionsOf(mesh, 0);
  if (!projections || f.variables?.length === 0) return sourceOnNodes(f, mesh.grid, sizeOnSides);
  const grid = gridOf(projections.map(({ points }) => points));
  const fine = sourceOnNodes(f, grid, sizeOnSides);
  const project = gridMap(projections.map((projection) => projection.project));
  const spread = fine.affine ? undefined : gridMap(projections.map((projection) => projection.evaluate()));
  const values = new Float64Array(gridSize(grid));
  const fineState = new Float64Array(spread ? values.length : 0);
  const onFine = (state: Float64Array): Float64Array => spread?.(state, fineState) ?? values;

  function projected(evaluate: StateFunction): StateFunction {
    return (t, state, out) => {
      evaluate(t, onFine(state), values);
      project(values, out);
    };
  }

  const evaluate = projected(fine.evaluate);
  const addMissed = missedParts(f, mesh, projections);
  return {
    ...fine,
    evaluate(t, state, out) {
      evaluate(t, state, out);
      addMissed(t, out);
    },
    slope: projected(fine.slope),
    fixedSlope: fine.fixedSlope && (meanOfSides(mesh, fine.fixedSlope) ?? sourceOnNodes(f, mesh.grid).fixedSlope),
    explain: (t, state) => fine.explain(t, onFine(state)),
  };
}
