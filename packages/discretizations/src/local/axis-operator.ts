import { dependsOn, InputError, type ScalarFunction, type SpaceOperator } from '@fracsolve/core';
import { formatNumber, largestMagnitude } from '@fracsolve/core/internal';
import { applyAlong } from '../common/line-map.js';
import { describeNode, gridSize, nodeAt } from '../common/nodes.js';
import type { FluxForm, FractionalOperator } from './axis-scheme.js';
import { functionOnLines, gridAlong, padLines, shapeAlong, type Mesh } from './mesh.js';

/** A flux form with its coefficient, on all lines along an axis. */
export interface AxisOperator {
  readonly axis: number;
  readonly form: FluxForm;
  /** In the shape outer × points × inner. */
  readonly coefficients: Float64Array;
}

/** A flux form whose coefficient may move. */
export interface MovingOperator {
  readonly moves: boolean;
  /** The coefficients are overwritten by the next call, unless `keep` is set. */
  at(t: number, keep?: boolean): AxisOperator;
}

export type LocalOperator = Extract<SpaceOperator, { kind: 'diffusion' | 'advection' }>;

export function isLocal(operator: SpaceOperator): operator is LocalOperator {
  return operator.kind === 'diffusion' || operator.kind === 'advection';
}

export function isFractional(operator: SpaceOperator): operator is FractionalOperator {
  return operator.kind === 'riesz' || operator.kind === 'one-sided' || operator.kind === 'two-sided';
}

export function coefficientOf(operator: LocalOperator): ScalarFunction {
  return operator.kind === 'diffusion' ? operator.coefficient : operator.velocity;
}

/** `dissipative` refuses a diffusion that is negative anywhere on the grid. */
export function movingOperator(
  mesh: Mesh,
  operator: LocalOperator | FractionalOperator,
  form: FluxForm,
  dissipative: boolean,
): MovingOperator {
  const axis = operator.axis === 'x' ? 0 : 1;
  const f = form.coefficient ?? coefficientOf(operator as LocalOperator);
  const grid = gridAlong(mesh, axis, form.points);
  const moves = dependsOn(f, 't');
  const evaluate = functionOnLines(mesh, axis, form.points, f);
  const key = operator.kind === 'advection' ? 'velocity' : 'diffusion';
  let reused: Float64Array | undefined;

  function refuse(demand: string, value: number, index: number, t: number): never {
    const cause = Number.isFinite(value) ? undefined : f.explain?.(nodeAt(grid, index, t));
    const place = `${describeNode(grid, index)}${moves ? `, t = ${formatNumber(t)}` : ''}${cause ? `, where ${cause}` : ''}`;
    throw new InputError(
      `The ${key} must ${demand}, but it is ${formatNumber(value)} at ${place}. Change it or narrow the domain.`,
    );
  }

  return {
    moves,
    at(t, keep) {
      const coefficients = keep ? new Float64Array(gridSize(grid)) : (reused ??= new Float64Array(gridSize(grid)));
      evaluate(t, coefficients);
      let lowest = 0;
      for (let k = 0; k < coefficients.length; k++) {
        if (!Number.isFinite(coefficients[k])) refuse('be finite', coefficients[k], k, t);
        if (form.sign && form.sign * coefficients[k] < 0) coefficients[k] = 0;
        if (coefficients[k] < coefficients[lowest]) lowest = k;
      }
      const least = coefficients[lowest];
      if (
        dissipative &&
        key === 'diffusion' &&
        least < 0 &&
        least < -1e-12 * Math.max(largestMagnitude(coefficients), 1e-3)
      ) {
        refuse('not be negative', least, lowest, t);
      }
      return { axis, form, coefficients };
    },
  };
}

/** Adds `factor` times an operator's product with a state and with boundary data to `out`. What is not given is 0. */
export type AddProduct = (
  operator: AxisOperator,
  state: Float64Array | undefined,
  ends: readonly Float64Array[] | undefined,
  out: Float64Array,
  factor?: number,
) => void;

/** Applies operators form by form, with no matrix, in work space that they share. */
export function matrixFree(mesh: Mesh): AddProduct {
  const shapes = mesh.axes.map((_, axis) => shapeAlong(mesh, axis));
  let padded = new Float64Array(0);
  let middle = padded;
  let product = padded;
  return ({ axis, form, coefficients }, state, ends, out, factor = 1) => {
    const { outer, count, inner } = shapes[axis];
    if (padded.length < outer * (count + 2) * inner) padded = new Float64Array(outer * (count + 2) * inner);
    if (middle.length < coefficients.length) middle = new Float64Array(coefficients.length);
    if (product.length < mesh.size) product = new Float64Array(mesh.size);
    applyAlong(form.inner, padLines(mesh, axis, state, ends, padded), outer, inner, middle);
    for (let k = 0; k < coefficients.length; k++) middle[k] *= coefficients[k];
    applyAlong(form.outer, middle, outer, inner, product);
    for (let k = 0; k < mesh.size; k++) out[k] += factor * product[k];
  };
}

/**
 * Adds what the boundary data gives through fixed operators. That is the data times their response to the data 1, which
 * is found once. Nothing, where the data is 0.
 */
export function boundaryLift(
  mesh: Mesh,
  operators: readonly AxisOperator[],
  ends: readonly (((t: number) => readonly Float64Array[]) | undefined)[],
): ((t: number, out: Float64Array) => void) | undefined {
  const addProduct = matrixFree(mesh);
  const parts = ends.flatMap((data, axis) => {
    const own = operators.filter((operator) => operator.axis === axis);
    if (!data || own.length === 0) return [];
    const { count, inner } = shapeAlong(mesh, axis);
    return [0, 1].map((end) => {
      const unit = [0, 1].map((side) => new Float64Array(mesh.size / count).fill(side === end ? 1 : 0));
      const response = new Float64Array(mesh.size);
      for (const operator of own) addProduct(operator, undefined, unit, response);
      const places: number[] = [];
      response.forEach((value, k) => value !== 0 && places.push(k));
      return {
        data,
        end,
        places: Int32Array.from(places),
        lines: Int32Array.from(places, (k) => (axis ? Math.floor(k / count) : k % inner)),
        weights: Float64Array.from(places, (k) => response[k]),
      };
    });
  });
  if (parts.length === 0) return undefined;
  return (t, out) => {
    for (const { data, end, places, lines, weights } of parts) {
      const values = data(t)[end];
      for (let k = 0; k < places.length; k++) out[places[k]] += weights[k] * values[lines[k]];
    }
  };
}
