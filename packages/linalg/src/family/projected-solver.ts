import type { Factorization, LinearOperator, ScaledOperator } from '@fracsolve/core';
import { largestMagnitude, spend } from '@fracsolve/core/internal';
import { factorDense } from '../dense/factor-dense.js';
import { factorize } from '../factorize.js';
import { Subspace } from './subspace.js';

export type Sum = readonly Required<ScaledOperator>[];

/** The dense solves in a larger subspace cost more than they save. */
const MOST_VECTORS = 200;
/** The subspace takes at most 128 MB. */
const MOST_NUMBERS = 2 ** 24;
/** The probes in a row that must find a small error. One alone may miss it by chance. */
const PROBES = 2;
/** The share of a solution that rounding in the combination leaves as its error. */
const ROUNDING = 1e-7;
/** The real sum serves while each of its factors is within this ratio of the one wanted. */
const DRIFT = 4;
/** The real sum only estimates an error, for which a few digits do. */
const ROUGH_SOLVE = { tolerance: 1e-4 };

/**
 * Solves the complex systems of a family by Galerkin projection on one real subspace, which is kept from solve to
 * solve. The solution of a parabolic equation stays close to a space of few dimensions, so a whole run needs few large
 * solves. One real sum near the family turns an irregular mix of the residuals into an estimate of the error. Where
 * that is too large it joins the subspace, as in Davidson's method (1975).
 */
export class ProjectedSolver {
  private readonly subspace: Subspace;
  private sums: readonly Sum[] = [];
  private reduced: Factorization[] = [];
  private reducedDimension = 0;
  private real?: { sum: ScaledOperator[]; factors: Factorization };
  private probes = 0;
  /** Coordinates in the subspace: of the right-hand sides and of the solutions. */
  private readonly reducedSides: Float64Array;
  private readonly solutions: Float64Array;
  private readonly error: Float64Array;
  private readonly vector: Float64Array;
  private readonly product: Float64Array;

  /** `count` real vectors are solved for at once. `combination` is as in `SumFamily`. */
  constructor(
    private readonly size: number,
    private readonly count: number,
    private readonly combination: Float64Array,
    weights?: Float64Array,
  ) {
    this.subspace = new Subspace(size, Math.min(MOST_VECTORS, size, Math.floor(MOST_NUMBERS / size)), weights);
    [this.reducedSides, this.solutions] = [0, 0].map(() => new Float64Array(count * this.subspace.capacity));
    [this.error, this.vector, this.product] = [0, 0, 0].map(() => new Float64Array(size));
  }

  /** The sums hold the same operators in the same order. Those that are `fixed` never change their entries. */
  factor(sums: readonly Sum[], fixed: readonly LinearOperator[]): void {
    this.sums = sums;
    this.reducedDimension = 0;
    this.subspace.keepOnly(fixed);
    const sum = sums[0].map(({ operator, re, im }) => ({ operator, re: im === 0 ? re : Math.hypot(re, im) / 2 }));
    const serves = this.real?.sum.every(({ operator, re }, k) => {
      const ratio = re / sum[k]?.re;
      return operator === sum[k]?.operator && fixed.includes(operator) && ratio < DRIFT && ratio > 1 / DRIFT;
    });
    if (!serves) this.real = { sum, factors: factorize(sum, ROUGH_SOLVE) };
  }

  /**
   * Overwrites the right-hand sides with the solutions, whose combinations are wrong by about `allowed`.
   * Returns false, and changes nothing, where even a fresh subspace cannot hold them.
   */
  solve(sides: Float64Array, allowed: number): boolean {
    const { subspace, error, count } = this;
    let fresh = subspace.dimension === 0;
    subspace.restrict(sides, count, 0, this.reducedSides);
    this.solveReduced();
    for (let passed = 0; passed < PROBES;) {
      const correction = this.probe(sides);
      if (largestMagnitude(error) <= allowed + ROUNDING * correction) {
        passed++;
        continue;
      }
      passed = 0;
      if (subspace.dimension === subspace.capacity) {
        if (fresh) return false;
        fresh = true;
        subspace.clear();
      } else if (subspace.add(error)) subspace.restrict(sides, count, subspace.dimension - 1, this.reducedSides);
      else return false;
      this.solveReduced();
    }
    subspace.expand(this.solutions, count, sides);
    return true;
  }

  private solveReduced(): void {
    const { subspace, solutions } = this;
    const { dimension, capacity } = subspace;
    if (dimension !== this.reducedDimension) this.reduced = dimension ? this.sums.map((sum) => this.reduce(sum)) : [];
    this.reducedDimension = dimension;
    solutions.set(this.reducedSides);
    const row = (j: number): Float64Array => solutions.subarray(j * capacity, j * capacity + dimension);
    if (dimension) this.reduced.forEach((factors, k) => factors.solve(row(2 * k), row(2 * k + 1)));
  }

  private reduce(sum: Sum): Factorization {
    const { dimension, capacity } = this.subspace;
    const [sumRe, sumIm] = [0, 0].map(() => new Float64Array(dimension * dimension));
    for (const { operator, re, im } of sum) {
      const matrix = this.subspace.project(operator);
      spend(2 * sumRe.length);
      for (let i = 0, at = 0; i < dimension; i++) {
        for (let j = 0; j < dimension; j++, at++) {
          sumRe[at] += re * matrix[i * capacity + j];
          sumIm[at] += im * matrix[i * capacity + j];
        }
      }
    }
    return factorDense(dimension, sumRe, sumIm);
  }

  /** Estimates the `error` of a new mix of the combinations. Returns the root mean square of that mix of the solution. */
  private probe(sides: Float64Array): number {
    const { size, subspace, solutions, error, vector, product, sums, count, combination } = this;
    const { dimension, capacity } = subspace;
    const weights = new Float64Array(count);
    for (let row = 0; row < count; row++) {
      // The sines of the squares have no pattern, and are the same in every run.
      const share = Math.sin((++this.probes) ** 2);
      for (let j = 0; j < count; j++) weights[j] += share * combination[row * count + j];
    }
    const mix = (factorOf: (k: number) => { re: number; im: number }): Float64Array => {
      const mixed = new Float64Array(capacity);
      for (let k = 0; k < sums.length; k++) {
        const { re, im } = factorOf(k);
        const ofRe = weights[2 * k] * re + weights[2 * k + 1] * im;
        const ofIm = weights[2 * k + 1] * re - weights[2 * k] * im;
        for (let i = 0, at = 2 * k * capacity; i < dimension; i++, at++)
          mixed[i] += ofRe * solutions[at] + ofIm * solutions[at + capacity];
      }
      return mixed;
    };
    error.fill(0);
    for (let j = 0; j < count; j++) for (let i = 0; i < size; i++) error[i] += weights[j] * sides[j * size + i];
    sums[0].forEach(({ operator }, term) => {
      subspace.expand(
        mix((k) => sums[k][term]),
        1,
        vector,
      );
      operator.apply(vector, product);
      for (let i = 0; i < size; i++) error[i] -= product[i];
    });
    this.real?.factors.solve(error);
    return Math.hypot(...mix(() => ({ re: 1, im: 0 }))) / Math.sqrt(size);
  }
}
