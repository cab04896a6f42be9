import { largestMagnitude, type Factorization, type LinearOperator, type ScaledOperator } from '@fracsolve/core';
import { factorDense, factorize } from '@fracsolve/linalg';
import { radau } from '../collocation/radau.js';
import { STAGES } from '../collocation/stages.js';
import { Subspace } from './subspace.js';

type Sum = readonly Required<ScaledOperator>[];

const MOST_VECTORS = 200;
const MOST_NUMBERS = 2 ** 24;
/** The probes in a row that must find a small error. */
const PROBES = 2;
/** The share of a correction that rounding in the eigenbasis leaves as its error. */
const ROUNDING = 1e-7;
/** The real sum serves while each of its factors is within this ratio of the one wanted. */
const DRIFT = 4;
const ROUGH_SOLVE = { tolerance: 1e-4 };

/**
 * Solves the five complex systems of a step by Galerkin projection on one real subspace, which is kept from step to
 * step. The solution of a parabolic equation stays close to a space of few dimensions, so a whole run needs few large
 * solves. A real sum near the five turns an irregular mix of the stages' residuals into an estimate of the error.
 * Where that is too large it joins the subspace, as in Davidson's method (1975).
 */
export class ProjectedSolver {
  private readonly subspace: Subspace;
  private sums: readonly Sum[] = [];
  private reduced: Factorization[] = [];
  private reducedDimension = 0;
  private real?: { sum: ScaledOperator[]; factors: Factorization };
  private probes = 0;
  /** Coordinates in the subspace: of the right-hand sides and of the solutions. */
  private readonly sides: Float64Array;
  private readonly solutions: Float64Array;
  private readonly error: Float64Array;
  private readonly vector: Float64Array;
  private readonly product: Float64Array;

  constructor(private readonly size: number) {
    this.subspace = new Subspace(size, Math.min(MOST_VECTORS, size, Math.floor(MOST_NUMBERS / size)));
    [this.sides, this.solutions] = [0, 0].map(() => new Float64Array(STAGES * this.subspace.capacity));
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
   * Overwrites the components in the eigenbasis with the solutions, whose error in the stages is about `allowed`.
   * Returns false, and changes nothing, where even a fresh subspace cannot hold them.
   */
  solve(components: Float64Array, allowed: number): boolean {
    const { subspace, error } = this;
    let fresh = subspace.dimension === 0;
    subspace.restrict(components, STAGES, 0, this.sides);
    this.solveReduced();
    for (let passed = 0; passed < PROBES;) {
      const correction = this.probe(components);
      if (largestMagnitude(error) <= allowed + ROUNDING * correction) {
        passed++;
        continue;
      }
      passed = 0;
      if (subspace.dimension === subspace.capacity) {
        if (fresh) return false;
        fresh = true;
        subspace.clear();
      } else if (subspace.add(error)) subspace.restrict(components, STAGES, subspace.dimension - 1, this.sides);
      else return false;
      this.solveReduced();
    }
    subspace.expand(this.solutions, STAGES, components);
    return true;
  }

  private solveReduced(): void {
    const { subspace, solutions } = this;
    const { dimension, capacity } = subspace;
    if (dimension !== this.reducedDimension) this.reduced = dimension ? this.sums.map((sum) => this.reduce(sum)) : [];
    this.reducedDimension = dimension;
    solutions.set(this.sides);
    const row = (j: number): Float64Array => solutions.subarray(j * capacity, j * capacity + dimension);
    if (dimension) this.reduced.forEach((factors, k) => factors.solve(row(2 * k), row(2 * k + 1)));
  }

  private reduce(sum: Sum): Factorization {
    const { dimension, capacity } = this.subspace;
    const [sumRe, sumIm] = [0, 0].map(() => new Float64Array(dimension * dimension));
    for (const { operator, re, im } of sum) {
      const matrix = this.subspace.project(operator);
      for (let i = 0, at = 0; i < dimension; i++) {
        for (let j = 0; j < dimension; j++, at++) {
          sumRe[at] += re * matrix[i * capacity + j];
          sumIm[at] += im * matrix[i * capacity + j];
        }
      }
    }
    return factorDense(dimension, sumRe, sumIm);
  }

  /** Estimates the `error` of a new mix of the stages. Returns the root mean square of that mix of the solution. */
  private probe(components: Float64Array): number {
    const { size, subspace, solutions, error, vector, product, sums } = this;
    const { dimension, capacity } = subspace;
    const { backward } = radau().eigen;
    const weights = new Float64Array(STAGES);
    for (let stage = 0; stage < STAGES; stage++) {
      const share = Math.sin((++this.probes) ** 2);
      for (let j = 0; j < STAGES; j++) weights[j] += share * backward[stage * STAGES + j];
    }
    const mix = (factorOf: (k: number) => { re: number; im: number }): Float64Array => {
      const mixed = new Float64Array(capacity);
      for (let k = 0; k < STAGES / 2; k++) {
        const { re, im } = factorOf(k);
        const ofRe = weights[2 * k] * re + weights[2 * k + 1] * im;
        const ofIm = weights[2 * k + 1] * re - weights[2 * k] * im;
        for (let i = 0, at = 2 * k * capacity; i < dimension; i++, at++)
          mixed[i] += ofRe * solutions[at] + ofIm * solutions[at + capacity];
      }
      return mixed;
    };
    error.fill(0);
    for (let j = 0; j < STAGES; j++) for (let i = 0; i < size; i++) error[i] += weights[j] * components[j * size + i];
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
