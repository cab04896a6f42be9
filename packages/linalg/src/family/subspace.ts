import type { LinearOperator } from '@fracsolve/core';
import { dot, spend } from '@fracsolve/core/internal';
import { multiplyInto } from '../dense/multiply.js';

/** A vector that keeps less than this share of its length outside the basis is new by rounding alone. */
const LEAST_NEW = 1e-10;

/**
 * An orthonormal basis V that grows one vector at a time, and the projections Vᵀ A V of operators on it. Where there are
 * `weights`, Vᵀ includes them, since only then does a projection keep an operator dissipative.
 */
export class Subspace {
  private readonly storage: Float64Array;
  private readonly vectors: Float64Array[] = [];
  private projections = new Map<LinearOperator, { images: Float64Array[]; matrix: Float64Array }>();

  constructor(
    private readonly size: number,
    readonly capacity: number,
    private readonly weights?: Float64Array,
  ) {
    this.storage = new Float64Array(size * capacity);
  }

  get dimension(): number {
    return this.vectors.length;
  }

  clear(): void {
    this.vectors.length = 0;
    this.projections.clear();
  }

  /** Forgets the projections of operators that are not listed, or whose entries may have changed. */
  keepOnly(operators: readonly LinearOperator[]): void {
    this.projections = new Map([...this.projections].filter(([operator]) => operators.includes(operator)));
  }

  /** Adds the part of a vector that is new. Returns false where there is none. */
  add(vector: Float64Array): boolean {
    const { size, dimension } = this;
    const added = this.storage.subarray(dimension * size, (dimension + 1) * size);
    added.set(vector);
    const before = Math.sqrt(dot(added, added));
    // Gram–Schmidt needs a second pass to be orthogonal to rounding.
    for (let pass = 0; pass < 2; pass++) {
      for (const other of this.vectors) {
        spend(2 * size);
        const share = dot(other, added);
        for (let i = 0; i < size; i++) added[i] -= share * other[i];
      }
    }
    const length = Math.sqrt(dot(added, added));
    if (!(length > LEAST_NEW * before)) return false;
    for (let i = 0; i < size; i++) added[i] /= length;
    this.vectors.push(added);
    return true;
  }

  /** Vᵀ A V, with `capacity` entries to a row. */
  project(operator: LinearOperator): Float64Array {
    const { size, capacity, vectors } = this;
    const entry = this.projections.get(operator) ?? { images: [], matrix: new Float64Array(capacity * capacity) };
    this.projections.set(operator, entry);
    const { images, matrix } = entry;
    for (let k = images.length; k < vectors.length; k++) {
      spend(2 * (k + 1) * this.size);
      const image = new Float64Array(size);
      operator.apply(vectors[k], image);
      images[k] = this.weighted(image);
      for (let j = 0; j <= k; j++) matrix[j * capacity + k] = dot(vectors[j], images[k]);
      for (let j = 0; j < k; j++) matrix[k * capacity + j] = dot(vectors[k], images[j]);
    }
    return matrix;
  }

  /** Writes the coordinates from the `first` on of `count` vectors, with `capacity` entries to a row. */
  restrict(vectors: Float64Array, count: number, first: number, out: Float64Array): void {
    const { size, storage, dimension, capacity } = this;
    const layout = { transposeB: true, offsetB: first * size, offsetOut: first, strideOut: capacity };
    if (dimension > first) multiplyInto(out, this.weighted(vectors), storage, count, size, dimension - first, layout);
  }

  private weighted(vectors: Float64Array): Float64Array {
    const { weights, size } = this;
    if (!weights) return vectors;
    const scaled = new Float64Array(vectors.length);
    for (let at = 0; at < vectors.length; at += size)
      for (let i = 0; i < size; i++) scaled[at + i] = weights[i] * vectors[at + i];
    return scaled;
  }

  /** The reverse of `restrict`. */
  expand(coordinates: Float64Array, count: number, out: Float64Array): void {
    if (this.dimension === 0) out.fill(0);
    else multiplyInto(out, coordinates, this.storage, count, this.dimension, this.size, { strideA: this.capacity });
  }
}
