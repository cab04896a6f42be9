import { largestMagnitude, spend } from '@fracsolve/core/internal';
import type { RowPattern } from './row-pattern.js';
import { SharedLu } from './shared-lu.js';

const VECTORS = 7;

/**
 * Solves complex systems of one pattern in one Bi-CGSTAB iteration (van der Vorst, 1992), on their incomplete LU.
 * The caller combines the solutions in a way that magnifies unrelated errors some 10⁵ times. Here all systems take the same
 * real steps, so their errors are related as the solutions are, and a few digits of the combinations cost a few steps.
 */
export class SharedIteration {
  readonly lu: SharedLu;
  /** The products with the matrices so far. */
  products = 0;
  private readonly weights: Float64Array;

  /** `combination` is as in `FamilyOptions`. */
  constructor(
    private readonly pattern: RowPattern,
    private readonly count: number,
    private readonly combination: Float64Array,
  ) {
    // One more vector holds the combination, which is no larger where there are as many unknowns as parts.
    this.lu = new SharedLu(pattern, count, VECTORS + 1, true);
    this.lu.kernels.heap.set(combination, this.lu.vectors[VECTORS]);
    this.weights = new Float64Array(pattern.order.length);
  }

  /**
   * Overwrites the right-hand sides with the solutions, to a relative `tolerance` both with the `weights` of the unknowns and
   * without. Returns false, and changes nothing, where that takes more than `mostProducts`.
   */
  solve(parts: Float64Array, weights: Float64Array | undefined, tolerance: number, mostProducts: number): boolean {
    const { lu } = this;
    const { kernels, length } = lu;
    const { heap } = kernels;
    const [solution, error, shadow, direction, image, errorImage] = lu.vectors;
    const dot = (x: number, y: number): number => kernels.dot(length, x, y);
    const add = (factor: number, x: number, y: number): void => kernels.addScaled(length, factor, x, y);
    const copy = (from: number, to: number): void => void heap.copyWithin(to, from, from + length);
    const apply = (x: number, out: number): void => {
      lu.multiply(x, out);
      lu.solve(out);
      this.products++;
    };
    const scale = (factor: number, x: number): void => {
      for (let k = x; k < x + length; k++) heap[k] *= factor;
    };

    this.pattern.order.forEach((unknown, row) => (this.weights[row] = weights?.[unknown] ?? 1));
    lu.load(parts, error);
    lu.solve(error);
    // The iteration works on numbers near 1, whose squares stay in range.
    const unit = largestMagnitude(heap.subarray(error, error + length));
    if (!(unit > 1e-300 && unit < Infinity)) return (lu.store(error, parts), true);
    scale(1 / unit, error);
    const allowed = this.sizesOf(error).map((size) => tolerance * size);
    const move = (step: number, along: number, product: number): boolean => {
      add(step, along, solution);
      add(-step, product, error);
      return this.sizesOf(error).every((size, k) => size <= allowed[k]);
    };

    heap.fill(0, solution, solution + length);
    copy(error, shadow);
    copy(error, direction);
    for (let rho = dot(shadow, error), last = this.products + mostProducts; ;) {
      if (this.products >= last || !Number.isFinite(rho)) return false;
      apply(direction, image);
      const alpha = rho / dot(shadow, image);
      if (move(alpha, direction, image)) break;
      apply(error, errorImage);
      const omega = dot(errorImage, error) / dot(errorImage, errorImage);
      if (move(omega, error, errorImage)) break;
      const next = dot(shadow, error);
      add(-omega, image, direction);
      scale((next / rho) * (alpha / omega), direction);
      add(1, error, direction);
      rho = next;
    }
    // What is left of the preconditioned residual is the best guess at what is left of the solution.
    add(1, error, solution);
    scale(unit, solution);
    lu.store(solution, parts);
    return true;
  }

  /** The largest of a vector's combinations, plain and weighted. */
  private sizesOf(vector: number): number[] {
    const { weights, lu } = this;
    const { heap } = lu.kernels;
    const [parts, size] = [2 * this.count, weights.length];
    const [combined, combination] = lu.vectors.slice(VECTORS - 1);
    lu.kernels.multiply(size, parts, parts, 1, vector, parts, 1, combination, 1, parts, combined, parts, false);
    spend(this.combination.length * size);
    let [plain, weighted] = [0, 0];
    for (let row = 0, at = combined; row < size; row++) {
      let sum = 0;
      for (let k = 0; k < parts; k++) sum += Math.abs(heap[at++]);
      if (!(sum <= plain)) plain = sum;
      if (sum * weights[row] > weighted) weighted = sum * weights[row];
    }
    return [plain, weighted];
  }
}
