// The fractional operators on a line of elements, for a field that is 0 at both ends. Each is a fractional integral of
// the slope, tested with the basis functions or with their slopes.
import { lagrangeValues, legendreValues } from '@fracsolve/bases';
import {
  createPoint,
  constantFunction,
  dependsOn,
  type Axis,
  type Domain,
  type Order,
  type Point,
  type ScalarFunction,
  type SolveContext,
  type WeightedOrder,
} from '@fracsolve/core';
import { transposeInto } from '@fracsolve/linalg';
import { applyAlong, denseLineMap, forEachInRow, lineMap, type LineMap } from '../common/line-map.js';
import { uniformAxis } from '../common/uniform-grid.js';
import type { FluxForm, FractionalOperator } from '../local/axis-scheme.js';
import { ordersFor } from '../space-fractional/coefficients.js';
import { fractionalIntegral } from './fractional-integral.js';
import type { CellRow, Line } from './line.js';
import { fluxTests, placesOf, upwindForms } from './local-forms.js';

export interface FractionalSetting {
  readonly domain: Domain;
  readonly context: SolveContext;
}

/** Orders that share one coefficient, which no longer depends on the order. */
interface Group {
  readonly orders: readonly WeightedOrder[];
  readonly coefficient: ScalarFunction;
}

/** The Riesz derivative is 0/0 at order 1. Between the inner two of these orders it is interpolated from all four. */
const AROUND_ONE = Float64Array.of(0.9994, 0.9997, 1.0003, 1.0006);
/** A rule over the orders is tried on the coefficient at some nodes of an even grid of so many cells. */
const PROBE_CELLS = 64;

function groupsOf(
  line: Line,
  axis: Axis,
  order: Order,
  f: ScalarFunction,
  { domain, context }: FractionalSetting,
): Group[] {
  const other = axis === 'x' ? domain.y : domain.x;
  const direction = {
    axis,
    along: uniformAxis(line.interval, PROBE_CELLS),
    across: other && uniformAxis(other, PROBE_CELLS),
  };
  const orders = ordersFor(order, f, direction, context, Math.min(...line.weights));
  const variables = (['x', 'y'] as const).filter((name) => dependsOn(f, name));
  const atOrder = (alpha: number): ScalarFunction =>
    Object.assign(({ x, y }: Readonly<Point>) => f(createPoint({ x, y, alpha })), { variables });
  if (!dependsOn(f, 'alpha')) return [{ orders, coefficient: atOrder(0) }];
  if (variables.length === 0) {
    const weighted = orders.map((term) => ({ ...term, weight: term.weight * f(createPoint({ alpha: term.order })) }));
    return [{ orders: weighted, coefficient: constantFunction(1) }];
  }
  return orders.map((term) => ({ orders: [term], coefficient: atOrder(term.order) }));
}

/** The Legendre coefficients of the field, or of its slope, in every cell. */
export function modeRows({ cells }: Pick<Line, 'cells'>, ofSlope: boolean): CellRow[] {
  return cells.flatMap((cell) =>
    cell.reference[ofSlope ? 'slopeModes' : 'modes'].map((row) => ({ cell, row, scale: ofSlope ? 1 / cell.width : 1 })),
  );
}

/** From a padded line to the moments of left · I₊ ∂u + right · I₋ ∂u against the Legendre polynomials of every cell. */
export function integralOfSlope(
  line: Pick<Line, 'cells' | 'reading'>,
  terms: readonly WeightedOrder[],
  left: number,
  right: number,
): Float64Array {
  const slope = line.reading(modeRows(line, true));
  const { rows, columns } = slope;
  const matrix = fractionalIntegral(line.cells, terms);
  const mirrored = new Float64Array(matrix.length);
  transposeInto(mirrored, matrix, rows, rows);
  const product = new Float64Array(rows * columns);
  for (let k = 0; k < rows; k++) {
    forEachInRow(slope, k, (column, weight) => {
      for (let i = 0; i < rows; i++)
        product[i * columns + column] += (left * mirrored[k * rows + i] + right * matrix[k * rows + i]) * weight;
    });
  }
  return product;
}

/**
 * The orders of the integrals in derivatives of the orders up to 1, or of those above. D₊^α u is I₊^(1−α) ∂u up to order 1,
 * and ∂ I₊^(2−α) ∂u above.
 */
export function integralOrders(orders: readonly WeightedOrder[], isHigh: boolean): WeightedOrder[] {
  return orders
    .filter(({ order }) => order > 1 === isHigh)
    .map(({ order, weight }) => ({ order: (isHigh ? 2 : 1) - order, weight }));
}

/** From a padded line to Σ weight · (left · D₊^α + right · D₋^α) u at the unknowns, for orders in (0, 1) and (1, 2]. */
function derivativeMap(line: Line, orders: readonly WeightedOrder[], left: number, right: number): LineMap {
  const columns = line.size + 2;
  const sum = new Float64Array(line.size * columns);
  for (const isHigh of [true, false]) {
    const terms = integralOrders(orders, isHigh);
    if (terms.length === 0) continue;
    // The outer ∂ of a high order passes to the test function, which changes the sign.
    const moments = integralOfSlope(line, terms, isHigh ? -left : left, -right);
    applyAlong(line.testing(modeRows(line, isHigh)), moments, 1, columns).forEach((value, at) => (sum[at] += value));
  }
  return denseLineMap(line.size, columns, (i, j) => sum[i * columns + j]);
}

/** The Riesz derivative as multiples of D₊^α + D₋^α. */
export function rieszTerms(orders: readonly WeightedOrder[]): WeightedOrder[] {
  const apart = orders.flatMap(({ order, weight }) =>
    order > AROUND_ONE[1] && order < AROUND_ONE[2]
      ? Array.from(lagrangeValues(AROUND_ONE, order), (share, k) => ({ order: AROUND_ONE[k], weight: weight * share }))
      : [{ order, weight }],
  );
  return apart.map(({ order, weight }) => ({ order, weight: weight / (2 * Math.sin((Math.PI * (order - 1)) / 2)) }));
}

/** ∂(coefficient · D₊^α u) or −∂(coefficient · D₋^α u), with the flux projected on the polynomials of each cell. */
function sidedFlux(line: Line, { orders, coefficient }: Group, isLeft: boolean): FluxForm {
  const columns = line.size + 2;
  const terms = orders.map(({ order, weight }) => ({ order: 1 - order, weight }));
  const moments = integralOfSlope(line, terms, isLeft ? 1 : 0, isLeft ? 0 : 1);
  const tests = fluxTests(line);
  const toPoints = lineMap(tests.length, moments.length / columns, (q, add) => {
    const { cell, position } = tests[q];
    const start = cell.first + line.cells.indexOf(cell);
    legendreValues(cell.reference.degree - 1, 2 * position - 1).forEach((value, k) =>
      add(start + k, ((2 * k + 1) * value) / cell.width),
    );
  });
  const flux = applyAlong(toPoints, moments, 1, columns);
  const inner = denseLineMap(tests.length, columns, (q, j) => flux[q * columns + j]);
  return { points: placesOf(tests), inner, outer: line.testing(tests), coefficient };
}

/**
 * A derivative of an order near 1 that is stronger from one side carries the field along as a velocity does, and needs
 * the same upwinding. The speed is that of the shortest wave in each cell. `power` + order is the order of the operator.
 */
function upwinding(line: Line, axis: Axis, [left, right = []]: readonly Group[][], power: number): FluxForm {
  function speed(point: Readonly<Point>): number {
    const { width, reference } = line.cellAt(point[axis]);
    const ofOrder = (alpha: number): number =>
      Math.sin((Math.PI * alpha) / 2) * (reference.degree / width) ** (alpha - 1);
    const ofSide = (groups: readonly Group[]): number =>
      groups.reduce(
        (sum, { orders, coefficient }) =>
          sum + coefficient(point) * orders.reduce((own, term) => own + term.weight * ofOrder(power + term.order), 0),
        0,
      );
    return Math.abs(ofSide(left) - ofSide(right));
  }
  const variables = (['x', 'y'] as const).filter(
    (name) => name === axis || [...left, ...right].some(({ coefficient }) => dependsOn(coefficient, name)),
  );
  return { ...upwindForms(line)[0], coefficient: Object.assign(speed, { variables }) };
}

export function fractionalForms(line: Line, operator: FractionalOperator, setting: FractionalSetting): FluxForm[] {
  const { axis, order } = operator;
  if (operator.kind === 'two-sided') {
    const sides = [operator.left, operator.right].map((f) => groupsOf(line, axis, order, f, setting));
    const fluxes = sides.flatMap((groups, side) => groups.map((group) => sidedFlux(line, group, side === 0)));
    return [...fluxes, upwinding(line, axis, sides, 1)];
  }
  const { size, skipped, nodes } = line;
  const isRiesz = operator.kind === 'riesz';
  const outer = lineMap(size, size, (i, add) => add(i, 1));
  const groups = groupsOf(line, axis, order, operator.coefficient, setting);
  const forms = groups.map(({ orders, coefficient }) => ({
    points: nodes.subarray(skipped, skipped + size),
    inner: isRiesz ? derivativeMap(line, rieszTerms(orders), 1, 1) : derivativeMap(line, orders, 1, 0),
    outer,
    coefficient,
  }));
  return isRiesz ? forms : [...forms, upwinding(line, axis, [groups], 0)];
}
