// The multifrontal LU (Duff and Reid, 1983). Each front gathers its own entries and what its children left over in one
// dense matrix [A B; C D], eliminates its pivots on the dense kernels, and leaves D − C A⁻¹ B to its parent.
import type { Factorization, ScaledOperator } from '@fracsolve/core';
import { isNumericalFailure, spend } from '@fracsolve/core/internal';
import { multiplyComplex } from '../dense/complex-matrix.js';
import type { ComplexArray, DenseFactorization } from '../dense/dense-factorization.js';
import { factorDense } from '../dense/factor-dense.js';
import { forEachEntry } from '../structured/entries.js';
import { isComplexSum } from '../structured/sum.js';
import type { Front } from './dissection.js';

/** Where a row of a trial solve misses by this share of the size of its terms, the want of pivoting between fronts is blamed. */
const TRIAL_RESIDUAL = 1e-11;

/** The real and the imaginary part, or the real one alone. */
type Parts = readonly Float64Array[];

interface FactoredFront extends Front {
  /** The factors of A, the block C, and A⁻¹ B. */
  readonly own: DenseFactorization;
  readonly lower: Parts;
  readonly upper: Parts;
  /** Work space for the values at the pivots and on the border. */
  readonly inner: Parts;
  readonly outer: Parts;
}

const asComplex = ([re, im]: Parts): ComplexArray => ({ re, im });

/** out += sign · matrix · vector */
function addProduct(out: Float64Array, sign: number, matrix: Float64Array, vector: Float64Array): void {
  const count = vector.length;
  for (let i = 0, at = 0; i < out.length; i++, at += count) {
    let [even, odd] = [count % 2 ? matrix[at + count - 1] * vector[count - 1] : 0, 0];
    for (let j = 1; j < count; j += 2) {
      even += matrix[at + j - 1] * vector[j - 1];
      odd += matrix[at + j] * vector[j];
    }
    out[i] += sign * (even + odd);
  }
}

function subtractProduct(out: Parts, matrix: Parts, vector: Parts): void {
  for (let a = 0; a < matrix.length; a++) {
    for (let b = 0; b < vector.length; b++) addProduct(out[a ^ b], a & b ? 1 : -1, matrix[a], vector[b]);
    spend(vector.length * matrix[a].length);
  }
}

function gather(into: Parts, from: Parts, places: Int32Array): Parts {
  for (let p = 0; p < into.length; p++) for (let k = 0; k < places.length; k++) into[p][k] = from[p][places[k]];
  return into;
}

function scatter(from: Parts, into: Parts, places: Int32Array): void {
  for (let p = 0; p < from.length; p++) for (let k = 0; k < places.length; k++) into[p][places[k]] = from[p][k];
}

/** For each front, the entries whose row or column it is the first to eliminate: row, column, re and im in turn. */
function entriesByFront(size: number, fronts: readonly Front[], terms: readonly ScaledOperator[]): number[][] {
  const owners = new Int32Array(size);
  fronts.forEach(({ pivots }, k) => pivots.forEach((node) => (owners[node] = k)));
  const lists = fronts.map((): number[] => []);
  for (const { operator, re, im = 0 } of terms)
    forEachEntry(operator, (i, j, value) => lists[Math.min(owners[i], owners[j])].push(i, j, re * value, im * value));
  return lists;
}

function factorFronts(size: number, fronts: readonly Front[], terms: readonly ScaledOperator[]): FactoredFront[] {
  const isComplex = isComplexSum(terms);
  const zeros = (length: number): Parts => Array.from({ length: isComplex ? 2 : 1 }, () => new Float64Array(length));
  const entries = entriesByFront(size, fronts, terms);
  const leftovers = new Map<number, Parts>();
  const local = new Int32Array(size);
  return fronts.map((front, index) => {
    const { pivots, border, children } = front;
    const [m, n] = [pivots.length, border.length];
    pivots.forEach((node, k) => (local[node] = k));
    border.forEach((node, k) => (local[node] = m + k));
    const blocks = [m * m, m * n, n * m, n * n].map(zeros);
    function add(row: number, column: number, re: number, im: number): void {
      const block = blocks[(row < m ? 0 : 2) + (column < m ? 0 : 1)];
      const at = (row < m ? row : row - m) * (column < m ? m : n) + (column < m ? column : column - m);
      block[0][at] += re;
      if (isComplex) block[1][at] += im;
    }
    const list = entries[index];
    for (let k = 0; k < list.length; k += 4) add(local[list[k]], local[list[k + 1]], list[k + 2], list[k + 3]);
    for (const child of children) {
      const places = fronts[child].border.map((node) => local[node]);
      const [re, im = re] = leftovers.get(child) as Parts;
      for (let i = 0, at = 0; i < places.length; i++)
        for (let j = 0; j < places.length; j++, at++) add(places[i], places[j], re[at], im[at]);
      leftovers.delete(child);
    }
    const [a, upper, lower, d] = blocks;
    const own = factorDense(m, a[0], a[1]);
    if (n > 0) own.solveMany(n, upper[0], upper[1]);
    multiplyComplex(asComplex(d), asComplex(lower), asComplex(upper), n, m, n, { scale: -1, accumulate: true });
    leftovers.set(index, d);
    return { ...front, own, lower, upper, inner: zeros(m), outer: zeros(n) };
  });
}

function substitute(fronts: readonly FactoredFront[], values: Parts): void {
  for (const { pivots, border, own, lower, inner, outer } of fronts) {
    gather(inner, values, pivots);
    own.solve(inner[0], inner[1]);
    scatter(inner, values, pivots);
    subtractProduct(gather(outer, values, border), lower, inner);
    scatter(outer, values, border);
  }
  for (let k = fronts.length - 1; k >= 0; k--) {
    const { pivots, border, upper, inner, outer } = fronts[k];
    subtractProduct(gather(inner, values, pivots), upper, gather(outer, values, border));
    scatter(inner, values, pivots);
  }
}

function passesTrial(size: number, terms: readonly ScaledOperator[], factors: Factorization): boolean {
  const [re, im, missRe, missIm, sizes] = Array.from({ length: 5 }, () => new Float64Array(size));
  const known = re.map((_, i) => Math.sin(i * i));
  for (const { operator, re: p, im: q = 0 } of terms) {
    const length = Math.hypot(p, q);
    forEachEntry(operator, (i, j, value) => {
      missRe[i] = re[i] += p * value * known[j];
      missIm[i] = im[i] += q * value * known[j];
      sizes[i] += length * Math.abs(value);
    });
  }
  factors.solve(re, isComplexSum(terms) ? im : undefined);
  for (const { operator, re: p, im: q = 0 } of terms) {
    forEachEntry(operator, (i, j, value) => {
      missRe[i] -= value * (p * re[j] - q * im[j]);
      missIm[i] -= value * (p * im[j] + q * re[j]);
    });
  }
  return sizes.every((rowSize, i) => Math.abs(missRe[i]) + Math.abs(missIm[i]) <= TRIAL_RESIDUAL * rowSize);
}

/** Factors a sum of sparse operators front by front. Nothing, where that fails for want of pivoting between fronts. */
export function factorFrontally(
  size: number,
  fronts: readonly Front[],
  terms: readonly ScaledOperator[],
): Factorization | undefined {
  const isComplex = isComplexSum(terms);
  try {
    const factored = factorFronts(size, fronts, terms);
    const factors: Factorization = {
      solve(re, im) {
        substitute(factored, isComplex && im ? [re, im] : [re]);
        if (im && !isComplex) substitute(factored, [im]);
      },
    };
    return passesTrial(size, terms, factors) ? factors : undefined;
  } catch (error) {
    if (isNumericalFailure(error)) return undefined;
    throw error;
  }
}
