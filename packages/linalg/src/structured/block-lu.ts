import { type Factorization, type ScaledOperator } from '@fracsolve/core';
import { isNumericalFailure, largestMagnitude } from '@fracsolve/core/internal';
import { factorDense } from '../dense/factor-dense.js';
import { fold, type BandShape } from './band-shape.js';
import { forEachEntry } from './entries.js';

/** The entries of one block, counted from its corner. */
interface Block {
  readonly rows: number[];
  readonly columns: number[];
  readonly values: number[];
}

/** The error in a trial solve past which the want of pivoting between blocks is blamed. */
const TRIAL_ERROR = 1e-9;

function multiplyVector(matrix: Float64Array, vector: Float64Array, count: number, out: Float64Array): void {
  for (let i = 0; i < count; i++) {
    let [even, odd] = [0, 0];
    let j = 0;
    for (let at = i * count; j + 1 < count; j += 2, at += 2) {
      even += matrix[at] * vector[j];
      odd += matrix[at + 1] * vector[j + 1];
    }
    out[i] = even + odd + (j < count ? matrix[i * count + j] * vector[j] : 0);
  }
}

function subtractProduct({ rows, columns, values }: Block, vector: Float64Array, out: Float64Array): void {
  for (let k = 0; k < values.length; k++) out[rows[k]] -= values[k] * vector[columns[k]];
}

/**
 * A wide real band with few entries, taken as block tridiagonal with blocks L, D and U. It keeps the inverses of the
 * Schur complements S_k = D_k − L_k S_(k−1)⁻¹ U_(k−1), which the dense kernels find far faster than a band is factored.
 */
class BlockTridiagonalLu implements Factorization {
  private readonly blocks: [lower: Block, diagonal: Block, upper: Block][] = [];
  private readonly inverses: Float64Array[] = [];
  private readonly places: Int32Array;
  private readonly ordered: Float64Array;
  private readonly parts: Float64Array[] = [];
  private readonly work: Float64Array[];

  constructor({ size, lower, upper, folded }: BandShape, terms: readonly ScaledOperator[]) {
    const width = Math.max(lower, upper, 1);
    const empty = (): Block => ({ rows: [], columns: [], values: [] });
    const places = (this.places = new Int32Array(size).map((_, i) => (folded ? fold(i, size) : i)));
    this.ordered = new Float64Array(size);
    this.work = [new Float64Array(width), new Float64Array(width)];
    for (let first = 0; first < size; first += width) {
      this.blocks.push([empty(), empty(), empty()]);
      this.parts.push(this.ordered.subarray(first, first + width));
    }
    for (const { operator, re } of terms) {
      forEachEntry(operator, (i, j, value) => {
        const row = Math.floor(places[i] / width);
        const block = this.blocks[row][Math.floor(places[j] / width) - row + 1];
        block.rows.push(places[i] % width);
        block.columns.push(places[j] % width);
        block.values.push(re * value);
      });
    }
    this.parts.forEach(({ length }, k) => this.inverses.push(factorDense(length, this.complement(k)).inverse()));
  }

  private complement(k: number): Float64Array {
    const count = this.parts[k].length;
    const [lower, diagonal] = this.blocks[k];
    const matrix = new Float64Array(count * count);
    diagonal.values.forEach((value, at) => (matrix[diagonal.rows[at] * count + diagonal.columns[at]] += value));
    if (k === 0) return matrix;
    const inverse = this.inverses[k - 1];
    const width = this.parts[k - 1].length;
    const left = new Float64Array(count * width);
    lower.values.forEach((value, at) => {
      const [to, from] = [lower.rows[at] * width, lower.columns[at] * width];
      for (let j = 0; j < width; j++) left[to + j] += value * inverse[from + j];
    });
    const { rows, columns, values } = this.blocks[k - 1][2];
    for (let i = 0; i < count; i++)
      for (let at = 0; at < values.length; at++)
        matrix[i * count + columns[at]] -= left[i * width + rows[at]] * values[at];
    return matrix;
  }

  solve(re: Float64Array, im?: Float64Array): void {
    const { blocks, inverses, parts, places, ordered } = this;
    const [side, change] = this.work;
    for (let i = 0; i < re.length; i++) ordered[places[i]] = re[i];
    for (let k = 0; k < parts.length; k++) {
      side.set(parts[k]);
      if (k > 0) subtractProduct(blocks[k][0], parts[k - 1], side);
      multiplyVector(inverses[k], side, parts[k].length, parts[k]);
    }
    for (let k = parts.length - 2; k >= 0; k--) {
      subtractProduct(blocks[k][2], parts[k + 1], side.fill(0));
      multiplyVector(inverses[k], side, side.length, change);
      for (let i = 0; i < side.length; i++) parts[k][i] += change[i];
    }
    for (let i = 0; i < re.length; i++) re[i] = ordered[places[i]];
    if (im) this.solve(im);
  }
}

/** Factors a real sum of sparse operators by blocks. Nothing, where that fails for want of pivoting between them. */
export function factorBlocks(shape: BandShape, terms: readonly ScaledOperator[]): Factorization | undefined {
  const known = new Float64Array(shape.size).map((_, i) => Math.sin(i * i));
  const trial = new Float64Array(shape.size);
  for (const { operator, re } of terms) forEachEntry(operator, (i, j, value) => (trial[i] += re * value * known[j]));
  try {
    const factors = new BlockTridiagonalLu(shape, terms);
    factors.solve(trial);
    return largestMagnitude(trial.map((value, i) => value - known[i])) < TRIAL_ERROR ? factors : undefined;
  } catch (error) {
    if (isNumericalFailure(error)) return undefined;
    throw error;
  }
}
