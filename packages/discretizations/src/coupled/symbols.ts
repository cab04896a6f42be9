// What the terms of an equation do to a wave e^(i(kx·x + ky·y)): each multiplies it by a complex number, its symbol.
import { highestOrder, type Axis, type ScalarFunction, type SpaceAction, type SpaceOperator } from '@fracsolve/core';
import { evaluateOnGrid } from '../common/nodes.js';
import type { FieldMesh } from './field-mesh.js';
import type { WaveTerm } from './tangent.js';

/** A wave term in the equation of the field `row`. */
export interface RowTerm extends WaveTerm {
  readonly row: number;
}

/** The symbol of some actions, in polar form. The angle counts quarter turns. */
export function symbolOf(actions: readonly SpaceAction[], kx: number, ky: number): { size: number; turns: number } {
  let [size, turns] = [1, 0];
  for (const action of actions) {
    if (action.kind === 'spectral') {
      size *= kx || ky ? (kx * kx + ky * ky) ** action.power : 0;
      continue;
    }
    const [k, order] = [action.axis === 'x' ? kx : ky, 'order' in action ? action.order : 1];
    size *= Math.abs(k) ** order;
    turns += action.kind === 'riesz' ? 2 : (k < 0 === (action.kind === 'right') ? 1 : -1) * order;
  }
  return { size, turns };
}

/** The operators of one field as wave terms. Of several orders, the highest stands for all. */
export function operatorTerms(
  { grid, count }: FieldMesh,
  field: number,
  operators: readonly SpaceOperator[],
  t: number,
): WaveTerm[] {
  const slope = (axis: Axis): SpaceAction => ({ kind: 'divergence', axis });
  function term(f: ScalarFunction, sign: number, ...actions: SpaceAction[]): WaveTerm {
    return { field, actions, coefficients: evaluateOnGrid(f, grid, t).map((value) => sign * value) };
  }
  return operators.flatMap((operator) => {
    switch (operator.kind) {
      case 'identity':
        return { field, actions: [], coefficients: new Float64Array(count).fill(operator.coefficient) };
      case 'diffusion':
        return term(operator.coefficient, 1, slope(operator.axis), slope(operator.axis));
      case 'advection':
        return term(operator.velocity, -1, slope(operator.axis));
      case 'riesz':
      case 'one-sided': {
        const [{ axis, coefficient }, order] = [operator, highestOrder(operator.order)];
        return term(coefficient, 1, { kind: operator.kind === 'riesz' ? 'riesz' : 'left', axis, order });
      }
      case 'two-sided': {
        const [{ axis, left, right }, order] = [operator, highestOrder(operator.order)];
        return [
          term(left, 1, { kind: 'left', axis, order }, slope(axis)),
          term(right, -1, { kind: 'right', axis, order }, slope(axis)),
        ];
      }
      default:
        return [];
    }
  });
}

/**
 * Inverts a small complex matrix in place, by Gauss and Jordan's elimination. Returns the logarithm of its determinant,
 * whose real part is −∞ for a singular one. A rectangle has one such matrix for each of thousands of modes.
 */
export function invert(size: number, re: Float64Array, im: Float64Array): [modulus: number, phase: number] {
  let [modulus, phase] = [0, 0];
  const swaps: number[] = [];
  function swap(first: number, second: number, stride: number): void {
    for (let k = 0, a = first, b = second; k < size; k++, a += stride, b += stride) {
      [re[a], re[b]] = [re[b], re[a]];
      [im[a], im[b]] = [im[b], im[a]];
    }
  }
  for (let k = 0; k < size; k++) {
    const magnitude = (row: number): number => Math.abs(re[row * size + k]) + Math.abs(im[row * size + k]);
    let pivot = k;
    for (let row = k + 1; row < size; row++) if (magnitude(row) > magnitude(pivot)) pivot = row;
    if (pivot !== k) swap(k * size, pivot * size, 1);
    swaps.push(pivot);
    const at = k * size + k;
    const length = Math.hypot(re[at], im[at]);
    modulus += Math.log(length);
    phase += Math.atan2(im[at], re[at]) + (pivot === k ? 0 : Math.PI);
    if (length === 0) break;
    const [x, y] = [re[at] / length / length, -im[at] / length / length];
    [re[at], im[at]] = [1, 0];
    for (let j = k * size; j < (k + 1) * size; j++) [re[j], im[j]] = [x * re[j] - y * im[j], x * im[j] + y * re[j]];
    for (let row = 0; row < size; row++) {
      if (row === k) continue;
      const [p, q] = [re[row * size + k], im[row * size + k]];
      re[row * size + k] = im[row * size + k] = 0;
      for (let j = 0; j < size; j++) {
        re[row * size + j] -= p * re[k * size + j] - q * im[k * size + j];
        im[row * size + j] -= p * im[k * size + j] + q * re[k * size + j];
      }
    }
  }
  for (let k = swaps.length - 1; k >= 0; k--) if (swaps[k] !== k) swap(k, swaps[k], size);
  return [modulus, phase];
}
