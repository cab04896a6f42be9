// Each action in space, as a map from the nodes of the cells to themselves.
import type { Field, SpaceAction } from '@fracsolve/core';
import { applyAlong, denseLineMap, lineMap, type LineMap } from '../common/line-map.js';
import { integralOfSlope, integralOrders, modeRows, rieszTerms } from '../elements/fractional-forms.js';
import { fieldMaps, type CellNodes } from './cell-nodes.js';
import type { FieldMesh, MeshField } from './field-mesh.js';
import { alongAxes, withoutPadding, type GridMap } from './grid-map.js';

type Fractional = Extract<SpaceAction, { order: number }>;

/**
 * A fractional derivative is singular at the faces, so its own values there would be of little use. These are the values
 * that give its exact integral against each polynomial of a cell.
 */
function boundedDerivative(nodes: CellNodes, { kind, order }: Fractional): LineMap {
  const count = nodes.all.length;
  const orders = kind === 'riesz' ? rieszTerms([{ order, weight: 1 }]) : [{ order, weight: 1 }];
  const [left, right] = [Number(kind !== 'right'), Number(kind !== 'left')];
  const modes = modeRows(nodes, false);
  const fromMoments = lineMap(count, count, (q, add) => {
    const { cell, node } = nodes.all[q];
    for (let k = q - node; k <= q - node + cell.reference.degree; k++) add(k, modes[k].row[node] / nodes.weights[q]);
  });
  const sum = new Float64Array(count * count);
  for (const isHigh of [true, false]) {
    const terms = integralOrders(orders, isHigh);
    if (terms.length === 0) continue;
    const integral = applyAlong(fromMoments, integralOfSlope(nodes, terms, left, isHigh ? right : -right), 1, count);
    (isHigh ? applyAlong(nodes.divergence(), integral, 1, count) : integral).forEach((value, k) => (sum[k] += value));
  }
  return denseLineMap(count, count, (i, j) => sum[i * count + j]);
}

/** Multiplies each mode by a function of the squares of its wave numbers. */
function filter(mesh: FieldMesh, field: MeshField, factorOf: (x: number, y: number) => number): GridMap['apply'] {
  const modes = mesh.modesOf(field);
  const factors = modes.table(factorOf);
  const { ofUnknowns } = field.reading();
  return (values) => ofUnknowns.apply(modes.filter(factors, field.mean.apply(values)));
}

/** On a ring, (±ik)^α = cos(απ/2)·|k|^α ± sin(απ/2)·ik·|k|^(α−1). */
function periodicDerivative(mesh: FieldMesh, { kind, axis, order }: Fractional): GridMap['apply'] {
  const index = axis === 'x' ? 0 : 1;
  const [{ lines }] = mesh.fields;
  const { squares, toModes, fromModes } = mesh.modesOf(mesh.fields[0]).lines[index];
  const { value, mean } = fieldMaps(lines[index], mesh.nodes[index], []);
  const along = (map: LineMap): GridMap['apply'] => onAxis(mesh, index, map).apply;
  const [toUnknowns, to, from, toNodes, slope] = [
    mean,
    toModes,
    fromModes,
    withoutPadding(value),
    mesh.nodes[index].divergence(),
  ].map(along);
  function power(exponent: number, factor: number): GridMap['apply'] {
    const scale = along(
      lineMap(squares.length, squares.length, (k, add) => add(k, squares[k] && factor * squares[k] ** (exponent / 2))),
    );
    return (values) => toNodes(from(scale(to(toUnknowns(values)))));
  }
  if (kind === 'riesz') return power(order, -1);
  const turn = ((kind === 'left' ? 1 : -1) * order * Math.PI) / 2;
  const [even, odd] = [power(order, Math.cos(turn)), power(order - 1, Math.sin(turn))];
  return (values) => {
    const slopes = slope(odd(values));
    return even(values).map((each, q) => each + slopes[q]);
  };
}

function onAxis({ nodes }: FieldMesh, axis: number, map: LineMap, action?: SpaceAction): GridMap {
  const maps = nodes.map(({ all }, k) => (k === axis ? map : all.length));
  return alongAxes(maps, action);
}

/** Whether the action goes through the modes of the mesh, and so has no entries to list. */
export function isModal(action: SpaceAction, { boundary }: Pick<Field, 'boundary'>): boolean {
  return action.kind === 'spectral' || (action.kind !== 'divergence' && boundary[action.axis] === 'periodic');
}

export function actionMap(mesh: FieldMesh, action: SpaceAction): GridMap {
  if (action.kind === 'spectral')
    return {
      action,
      apply: filter(mesh, mesh.fields[action.field], (x, y) => (x + y > 0 ? (x + y) ** action.power : 0)),
    };
  const axis = action.axis === 'x' ? 0 : 1;
  const nodes = mesh.nodes[axis];
  if (action.kind === 'divergence') return onAxis(mesh, axis, nodes.divergence(), action);
  if (nodes.isPeriodic) return { action, apply: periodicDerivative(mesh, action) };
  return onAxis(mesh, axis, boundedDerivative(nodes, action), action);
}

/**
 * What the data on the sides add to (−Δ)^power u. The operator acts on u less the harmonic function with those data, and
 * is therefore (−Δ)^(power − 1) of −Δu. Nothing, where the data are 0.
 */
export function spectralLift(
  mesh: FieldMesh,
  field: MeshField,
  power: number,
): ((padded: Float64Array) => Float64Array) | undefined {
  if (field.own.boundary.ends.every((data) => !data)) return undefined;
  const modes = mesh.modesOf(field);
  const factors = modes.table((x, y) => (x + y > 0 ? -((x + y) ** (power - 1)) : 0));
  const inner = field.lines.map(({ size }) => lineMap(size, size + 2, (i, add) => add(i + 1, 1)));
  const parts = modes.lines.map(({ laplacian }, axis) => alongAxes(inner.with(axis, laplacian)));
  return (padded) => {
    const [x, y] = parts.map(({ apply }) => apply(padded));
    return field.reading().ofUnknowns.apply(modes.filter(factors, y ? x.map((value, k) => value + y[k]) : x));
  };
}
