import type { Factorization } from '@fracsolve/core';
import { dot, largestMagnitude, spend } from '@fracsolve/core/internal';
import { factorDense } from '../dense/factor-dense.js';
import { multiplyInto } from '../dense/multiply.js';
import { flattenSum } from '../structured/sum.js';
import type { Sum } from './projected-solver.js';

/** A Newton correction is itself off by more than this share, since its Jacobian is that of one stage alone. */
const REDUCTION = 0.03;
/** The nearby sums may miss this many times more of another vector than of the one that they were tried on. */
const MISS_DOUBT = 2;
/** Past so many iterations the nearby sums are too far off, and another way is quicker. */
const MOST_ITERATIONS = 16;
/** A field that is still 0 has a weight without bound. The others keep this share of it. */
const LEAST_WEIGHT = 1e-30;

export interface NearbySum {
  readonly sum: Sum;
  readonly factors: Factorization;
}

/**
 * Solves all sums of a family in one iteration, preconditioned by nearby sums that have direct solvers. Its error is measured
 * in the combinations that the caller wants. There two digits are enough, where each sum by itself would need eight.
 * The iteration is the generalized conjugate residual method (Eisenstat, Elman and Schultz, 1983).
 */
export class JointSolver {
  /** The sums, or with `isExcess` what they have beyond the nearby ones. */
  private sums: readonly Sum[] = [];
  private isExcess = false;
  /** The square of the share of a solution that the nearby sums miss, as the last iteration with them showed it. */
  private miss = 1;
  private nearby: readonly NearbySum[] = [];
  private readonly count: number;
  private readonly inverse: Float64Array;
  private readonly parts: Float64Array;
  private readonly products: Float64Array;
  private readonly solution: Float64Array;
  private readonly error: Float64Array;
  private readonly product: Float64Array;
  /** The directions of the search, and their images. They are kept from solve to solve for their room alone. */
  private readonly directions: Float64Array[] = [];
  private readonly images: Float64Array[] = [];

  constructor(
    private readonly size: number,
    private readonly combination: Float64Array,
  ) {
    this.count = Math.round(Math.sqrt(combination.length));
    this.inverse = factorDense(this.count, combination.slice()).inverse();
    [this.parts, this.products, this.solution, this.error] = [0, 0, 0, 0].map(
      () => new Float64Array(this.count * size),
    );
    this.product = new Float64Array(size);
  }

  /** P⁻¹A is I + P⁻¹(A − P). Where the nearby sum P only levels a diagonal, that spares the product with the rest of A. */
  factor(sums: readonly Sum[], nearby: readonly NearbySum[]): void {
    const excess = sums.map((sum, k) =>
      flattenSum([...sum, ...nearby[k].sum.map(({ operator, re, im }) => ({ operator, re: -re, im: -im }))]),
    );
    this.isExcess = excess.flat().every(({ operator }) => ['diagonal', 'identity'].includes(operator.structure));
    this.sums = this.isExcess ? excess : sums.map(flattenSum);
    this.nearby = nearby;
    this.miss = 1;
  }

  /**
   * Overwrites the right-hand sides with the solutions. The `given` weights make the errors of the unknowns comparable, and an
   * error is `allowed` in the unknown of the largest weight. Returns false, and changes nothing, where the iteration is too slow.
   */
  solve(sides: Float64Array, given: Float64Array, allowed = 0): boolean {
    const largest = largestMagnitude(given);
    const weights = given.map((weight) => Math.max(weight / largest, LEAST_WEIGHT));
    const { directions, images, solution, error } = this;
    const { length } = sides;
    const squares: number[] = [];
    this.products.set(sides);
    this.precondition(weights, error);
    let left = dot(error, error);
    const reduced = REDUCTION ** 2 * left;
    const isDone = (): boolean =>
      this.miss * left <= reduced || (this.miss < 1 && Math.sqrt(this.miss) * largestMagnitude(error) <= allowed);
    let k = 0;
    for (; !isDone(); k++) {
      if (k === MOST_ITERATIONS || !Number.isFinite(reduced)) return false;
      const [direction, image] = [directions, images].map((kept) => (kept[k] ??= new Float64Array(length)));
      direction.set(error);
      this.multiply(this.apart(direction, weights, this.parts));
      this.precondition(weights, image);
      if (this.isExcess) addMultiple(image, 1, direction);
      for (let j = 0; j < k; j++) {
        const share = dot(image, images[j]) / squares[j];
        addMultiple(image, -share, images[j]);
        addMultiple(direction, -share, directions[j]);
      }
      const along = dot(error, image);
      squares[k] = dot(image, image);
      if (k === 0) this.miss = Math.min(1, MISS_DOUBT ** 2 * (1 + (squares[0] - 2 * along) / left));
      addMultiple(k ? solution : solution.fill(0), along / squares[k], direction);
      addMultiple(error, -along / squares[k], image);
      left = dot(error, error);
    }
    // What is left of the preconditioned residual is the best guess at what is left of the solution.
    if (k === 0) sides.set(this.products);
    else this.apart(addMultiple(solution, 1, error), weights, sides);
    return true;
  }

  /** From weighted combinations back to the parts of each solution. */
  private apart(combined: Float64Array, weights: Float64Array, out: Float64Array): Float64Array {
    const { size, count } = this;
    multiplyInto(out, this.inverse, combined, count, count, size);
    for (let at = 0; at < out.length; at += size) for (let i = 0; i < size; i++) out[at + i] /= weights[i];
    return out;
  }

  private multiply(parts: Float64Array): void {
    const { size, products, product } = this;
    const partOf = (all: Float64Array, k: number): Float64Array => all.subarray(k * size, (k + 1) * size);
    products.fill(0);
    this.sums.forEach((sum, k) => {
      const [real, imaginary] = [partOf(products, 2 * k), partOf(products, 2 * k + 1)];
      for (const { operator, re, im } of sum) {
        operator.apply(partOf(parts, 2 * k), product);
        addMultiple(real, re, product);
        addMultiple(imaginary, im, product);
        operator.apply(partOf(parts, 2 * k + 1), product);
        addMultiple(real, -im, product);
        addMultiple(imaginary, re, product);
      }
    });
  }

  /** Solves the nearby sums for the `products`, and writes the weighted combinations. */
  private precondition(weights: Float64Array, out: Float64Array): void {
    const { size, count, products } = this;
    const partOf = (k: number): Float64Array => products.subarray(k * size, (k + 1) * size);
    this.nearby.forEach(({ factors }, k) => factors.solve(partOf(2 * k), partOf(2 * k + 1)));
    multiplyInto(out, this.combination, products, count, count, size);
    for (let at = 0; at < out.length; at += size) for (let i = 0; i < size; i++) out[at + i] *= weights[i];
  }
}

function addMultiple(sum: Float64Array, factor: number, vector: Float64Array): Float64Array {
  if (factor === 0) return sum;
  spend(sum.length);
  for (let i = 0; i < sum.length; i++) sum[i] += factor * vector[i];
  return sum;
}
