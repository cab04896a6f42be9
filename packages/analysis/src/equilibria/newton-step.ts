// Newton's step for the equations of rest, in units in which every unknown and every equation weighs the same.
import { isNumericalFailure, largestMagnitude } from '@fracsolve/core/internal';
import { factorDense } from '@fracsolve/linalg';
import type { RestEquations } from './rest.js';

/** Above the rounding of a slope, so that a singular Jacobian still gives a step. */
const LEAST_DAMPING = 1e-13;

/** The Jacobian at one state, in the units of the unknowns there, and with each row's largest entry 1. */
export class ScaledJacobian {
  readonly units: Float64Array;
  readonly matrix: Float64Array;
  /** The factor that each row took. */
  readonly weights: Float64Array;

  constructor(equations: RestEquations, state: Float64Array) {
    const { length: size } = state;
    const units = (this.units = equations.unitsAt(state));
    const matrix = (this.matrix = equations.jacobian(state));
    this.weights = new Float64Array(size);
    for (let i = 0; i < size; i++) {
      const row = matrix.subarray(i * size, (i + 1) * size);
      for (let j = 0; j < size; j++) row[j] = Number.isFinite(row[j]) ? row[j] * units[j] : 0;
      this.weights[i] = 1 / (largestMagnitude(row) || 1);
      for (let j = 0; j < size; j++) row[j] *= this.weights[i];
    }
  }

  /** The length of a residual. Beside a simple root it is about the distance to it, as a share of the units. */
  lengthOf(residual: Float64Array): number {
    let length = 0;
    for (let i = 0; i < residual.length; i++) length = Math.hypot(length, residual[i] * this.weights[i]);
    return length;
  }

  /**
   * The change δ of the state that minimises |J δ + f|² + damping² |δ|². It comes from the matrix
   * [damping·I, Jᵀ; J, −damping·I], whose condition is that of J and not its square.
   */
  step(residual: Float64Array, damping = 0): Float64Array | undefined {
    const { matrix, units, weights } = this;
    const { length: size } = residual;
    const diagonal = Math.max(LEAST_DAMPING, damping);
    const system = new Float64Array(4 * size * size);
    const right = new Float64Array(2 * size);
    for (let i = 0, row = size; i < size; i++, row++) {
      system[i * (2 * size + 1)] = diagonal;
      system[row * (2 * size + 1)] = -diagonal;
      right[row] = -residual[i] * weights[i];
      for (let j = 0; j < size; j++) system[row * 2 * size + j] = system[j * 2 * size + row] = matrix[i * size + j];
    }
    try {
      factorDense(2 * size, system).solve(right);
    } catch (error) {
      if (isNumericalFailure(error)) return undefined;
      throw error;
    }
    return units.map((unit, j) => unit * right[j]);
  }
}

/** A state after some multiple of a step. */
export function moved(state: Float64Array, step: Float64Array, multiple = 1): Float64Array {
  const result = state.slice();
  for (let j = 0; j < result.length; j++) result[j] += multiple * step[j];
  return result;
}

/** The length of a step, as a share of the units. */
export function reachOf(step: Float64Array, units: Float64Array): number {
  return Math.hypot(...step.map((value, j) => value / units[j]));
}
