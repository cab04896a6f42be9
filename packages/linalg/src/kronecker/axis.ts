import { hasStructure, type LinearOperator, type ScaledOperator } from '@fracsolve/core';
import { dot, largestMagnitude } from '@fracsolve/core/internal';
import { times, type ComplexPair } from '../complex.js';
import { denseSum } from '../structured/dense-sum.js';
import { isSparseSum, toDense } from '../structured/entries.js';
import { lineBasis, symmetrizer, type LineBasis } from './line-basis.js';

/** The terms of a sum of Kronecker sums that act in one direction, as operators on one line. */
export interface Axis {
  readonly size: number;
  readonly terms: readonly ScaledOperator[];
}

/** The sum of an axis, as `factor` times a matrix whose basis is known. */
export interface DecomposedAxis {
  readonly size: number;
  readonly factor: ComplexPair;
  readonly basis: LineBasis;
}

/** What has been worked out about one operator, so that a new shift costs no new decomposition. */
interface Known {
  basis?: LineBasis;
  symmetrizable?: boolean;
  /** Other operators as multiples of this one. NaN stands for none. */
  readonly multiples: WeakMap<LinearOperator, number>;
}

/** A longer line is never decomposed while the other direction is shorter. */
const LONGEST_DECOMPOSED = 2048;

/** Measured: a product with a real basis is quicker than the LU of a band, up to this many times its width squared. */
const BASIS_PER_BAND = 6;

const cache = /* @__PURE__ */ new WeakMap<LinearOperator, Known>();

function knownOf(operator: LinearOperator): Known {
  const known = cache.get(operator) ?? { multiples: new WeakMap() };
  cache.set(operator, known);
  return known;
}

function multipleOf(base: LinearOperator, other: LinearOperator): number {
  if (base === other) return 1;
  const { multiples } = knownOf(base);
  let multiple = multiples.get(other);
  if (multiple === undefined) {
    const [a, b] = [toDense(base), toDense(other)];
    const peak = a.indexOf(a.reduce((best, value) => (Math.abs(value) > Math.abs(best) ? value : best)));
    const ratio = dot(a, a) > 0 ? b[peak] / a[peak] : NaN;
    const allowed = 8 * Number.EPSILON * largestMagnitude(b);
    multiple = b.every((value, at) => Math.abs(value - ratio * a[at]) <= allowed) ? ratio : NaN;
    multiples.set(other, multiple);
  }
  return multiple;
}

/** The sum as a multiple of its first operator, where it is one. */
function commonFactor({ terms }: Axis): ComplexPair | undefined {
  let sumRe = 0;
  let sumIm = 0;
  for (const { operator, re, im = 0 } of terms) {
    const multiple = multipleOf(terms[0].operator, operator);
    sumRe += multiple * re;
    sumIm += multiple * im;
  }
  return Number.isNaN(sumRe) ? undefined : [sumRe, sumIm];
}

function isSparseAxis({ terms }: Axis): boolean {
  return terms.every(({ operator }) => isSparseSum(operator));
}

/** Whether lines of this axis are better solved in its basis than by factors of their own. */
export function prefersBasis(axis: Axis, other: Axis): boolean {
  if (!isSparseAxis(axis)) return axis.size <= Math.min(LONGEST_DECOMPOSED, Math.max(512, 8 * other.size));
  const width = Math.max(...axis.terms.map(({ operator }) => (hasStructure(operator, 'banded') ? operator.lower : 0)));
  return axis.size <= BASIS_PER_BAND * width ** 2 && basisCost(axis) === axis.size;
}

/** A rough relative cost of working in the basis of this axis. */
export function basisCost(axis: Axis): number {
  const { size, terms } = axis;
  if (size > LONGEST_DECOMPOSED) return 1000 * size;
  if (!commonFactor(axis)) return 50 * size;
  const known = knownOf(terms[0].operator);
  known.symmetrizable ??= symmetrizer(size, toDense(terms[0].operator)) !== undefined;
  return known.symmetrizable ? size : 6 * size;
}

export function decomposeAxis(axis: Axis): DecomposedAxis {
  const { size, terms } = axis;
  const factor = commonFactor(axis);
  if (!factor) return { size, factor: [1, 0], basis: lineBasis(size, denseSum(size, terms)) };
  const { operator } = terms[0];
  return { size, factor, basis: (knownOf(operator).basis ??= lineBasis(size, { re: toDense(operator) })) };
}

/** The k-th eigenvalue of the sum of an axis. */
export function eigenvalueOf({ factor, basis: { values } }: DecomposedAxis, k: number): ComplexPair {
  return times(factor, [values.re[k], values.im?.[k] ?? 0]);
}
