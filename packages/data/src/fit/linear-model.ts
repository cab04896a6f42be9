import type { Interval } from '@fracsolve/core';
import { dot } from '@fracsolve/core/internal';
import { symmetricEigen, type SymmetricEigen } from '@fracsolve/linalg';

export interface Proposal {
  readonly values: Float64Array;
  /** The fall in the sum of squares that the linear model promises. */
  readonly gain: number;
  /** The length of the step, in the scaled parameters. */
  readonly length: number;
  /** For each parameter: −1 or 1 where the lower or the upper end of the box holds it, and else 0. */
  readonly held: Int8Array;
}

export interface Covariance {
  /** (JᵀJ)⁻¹ row by row, where a direction that the data do not determine counts as barely determined. */
  readonly matrix: Float64Array;
  /** The diagonal without those directions. It is Infinity for a parameter that has a part in one. */
  readonly variances: Float64Array;
}

/** A parameter has a part in a direction when its squared component is above this. */
const PART = 1e-4;

/** The residuals near one point, r − J·step, with each column of J scaled to length 1 (Marquardt, 1963). */
export class LinearModel {
  /** The lengths of the columns. One is 0 where its parameter has no effect. */
  readonly norms: Float64Array;
  private readonly gram: Float64Array;
  private readonly gradient: Float64Array;
  private readonly size: number;

  /**
   * Directions with an eigenvalue below `floor` are lost in the error of the differences, and no step follows them.
   * Parameters that share one unit may give it as `commonNorm`, so that a weak one is not stretched to match the rest.
   */
  constructor(
    private readonly from: Float64Array,
    columns: readonly Float64Array[],
    residuals: Float64Array,
    private readonly floor: number,
    commonNorm?: number,
  ) {
    const size = (this.size = columns.length);
    this.norms = Float64Array.from(columns, (column) => commonNorm ?? Math.sqrt(dot(column, column)));
    const units = columns.map((column, j) => column.map((value) => value / (this.norms[j] || 1)));
    this.gradient = Float64Array.from(units, (unit) => dot(unit, residuals));
    this.gram = new Float64Array(size * size);
    for (let j = 0; j < size; j++) {
      for (let k = 0; k <= j; k++) this.gram[j * size + k] = this.gram[k * size + j] = dot(units[j], units[k]);
    }
  }

  /** Minimises |r − J·step|² + damping·|step|² in a box, by holding each parameter at the end that it runs into. */
  propose(damping: number, box: readonly Interval[]): Proposal {
    const { from, norms, gradient, size } = this;
    const room = box.map((ends, j) => ends.map((end) => (end - from[j]) * norms[j]));
    const step = new Float64Array(size);
    const held = Int8Array.from(gradient, (slope, j) => (room[j][Number(slope > 0)] === 0 ? Math.sign(slope) : 0));
    for (;;) {
      const free = [...step.keys()].filter((j) => !held[j] && norms[j] > 0);
      const pull = free.map((j) => gradient[j] - dot(this.row(j), step) - damping * step[j]);
      const move = this.solve(free, Float64Array.from(pull), damping);
      const shares = free.map((j, k) => (move[k] ? (room[j][Number(move[k] > 0)] - step[j]) / move[k] : Infinity));
      const share = Math.min(1, ...shares);
      free.forEach((j, k) => (step[j] += share * move[k]));
      if (!(share < 1)) break;
      const first = shares.indexOf(share);
      held[free[first]] = Math.sign(move[first]);
    }
    const values = from.map((value, j) => {
      if (held[j]) return box[j][Number(held[j] > 0)];
      return Math.min(box[j][1], Math.max(box[j][0], value + step[j] / (norms[j] || 1)));
    });
    const curvature = step.reduce((sum, each, j) => sum + each * dot(this.row(j), step), 0);
    return { values, gain: 2 * dot(gradient, step) - curvature, length: Math.sqrt(dot(step, step)), held };
  }

  covariance(): Covariance {
    const { size, norms, floor } = this;
    const { values, vectors } = this.eigen([...norms.keys()]);
    const matrix = new Float64Array(size * size);
    const variances = new Float64Array(size);
    values.forEach((value, m) => {
      const vector = vectors.subarray(m * size, (m + 1) * size);
      const lost = value < floor;
      const parts = vector.map((part, j) => (lost && part ** 2 <= PART ? 0 : part / norms[j]));
      for (let j = 0; j < size; j++) {
        for (let k = 0; k < size; k++) matrix[j * size + k] += (parts[j] * parts[k]) / Math.max(value, floor);
        if (parts[j] !== 0) variances[j] += lost ? Infinity : parts[j] ** 2 / value;
      }
    });
    return { matrix, variances };
  }

  private row(j: number): Float64Array {
    return this.gram.subarray(j * this.size, (j + 1) * this.size);
  }

  private eigen(indices: readonly number[]): SymmetricEigen {
    return symmetricEigen(
      indices.length,
      Float64Array.from(indices.flatMap((j) => indices.map((k) => this.row(j)[k]))),
    );
  }

  private solve(free: readonly number[], right: Float64Array, damping: number): Float64Array {
    const count = free.length;
    const solution = new Float64Array(count);
    if (count === 0) return solution;
    const { values, vectors } = this.eigen(free);
    values.forEach((value, m) => {
      if (value < this.floor) return;
      const vector = vectors.subarray(m * count, (m + 1) * count);
      const amount = dot(vector, right) / (value + damping);
      for (let k = 0; k < count; k++) solution[k] += amount * vector[k];
    });
    return solution;
  }
}
