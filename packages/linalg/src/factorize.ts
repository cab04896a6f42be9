import { SolveError, type Factorization, type ScaledOperator } from '@fracsolve/core';
import { isNumericalFailure } from '@fracsolve/core/internal';
import { SMALL_SIZE } from './dense/small-lu.js';
import { incompleteLu } from './iterative/incomplete-lu.js';
import { factorIteratively, type FactorizeOptions } from './iterative/iterative-sum.js';
import { approximateSum, keepOnly, matchRowSizes } from './iterative/nearby-sums.js';
import { factorKroneckerSum } from './kronecker/factor.js';
import { BandLu } from './structured/band-lu.js';
import { bandShape, type BandShape } from './structured/band-shape.js';
import { factorDenseSum, factorSmallSum } from './structured/dense-sum.js';
import { factorDiagonalSum } from './structured/diagonal-sum.js';
import { isSparse } from './structured/entries.js';
import { narrowBand } from './structured/narrow-band.js';
import { flattenSum, isComplexSum, sizeOfSum } from './structured/sum.js';

type Terms = readonly ScaledOperator[];

/** The largest sums that are factored densely: where a nearby sum promises a quick iteration, and where none does. */
const LARGEST_DENSE = { preconditioned: 150, otherwise: 2000 };
/** A band is factored if that takes at most this many multiplications, or this many for each unknown. */
const BAND_WORK = { total: 5e8, perUnknown: 2000 };

/** A band that is wider than this share of the matrix is worth the search for a better order. */
const SCATTERED = 1 / 16;

function factorBand(size: number, terms: Terms): Factorization | undefined {
  const plain = bandShape(size, terms);
  const width = (band: BandShape): number => band.lower + band.upper;
  const isScattered = width(plain) > SCATTERED * size && terms.some(({ operator }) => operator.structure === 'sparse');
  const narrow = isScattered ? narrowBand(size, terms) : plain;
  const shape = width(narrow) < width(plain) ? narrow : plain;
  const { lower, upper } = shape;
  if (lower + upper === 0) return factorDiagonalSum(size, terms);
  const work = (lower + 1) * (lower + upper);
  const named = terms.some(({ operator }) => operator.approximation);
  const cheap = work <= BAND_WORK.perUnknown || (!named && work * size <= BAND_WORK.total);
  return cheap && 2 * (lower + upper) < size ? new BandLu(shape, terms) : undefined;
}

/** Asks each operator for its own factors. Those of a real sum are never shown an imaginary part, not even a zero one. */
function factorByOperators(terms: Terms): Factorization | undefined {
  const complex = isComplexSum(terms);
  for (const { operator } of terms) {
    const own = operator.factorSum?.(complex ? terms : terms.map((term) => ({ operator: term.operator, re: term.re })));
    if (!own) continue;
    if (complex) return own;
    return {
      solve(re, im) {
        own.solve(re);
        if (im) own.solve(im);
      },
    };
  }
  return undefined;
}

/** A direct method that keeps the structure, where there is one. */
function factorStructured(size: number, terms: Terms): Factorization | undefined {
  const own = factorByOperators(terms);
  if (own) return own;
  return terms.every(({ operator }) => isSparse(operator))
    ? factorBand(size, terms)
    : factorKroneckerSum(terms, factorize);
}

/** Nothing, where the sum has no such method or is singular. */
export function factorDirectly(sum: Terms): Factorization | undefined {
  try {
    const factors = factorStructured(sizeOfSum(sum), flattenSum(sum));
    return factors?.iterations === undefined ? factors : undefined;
  } catch (error) {
    if (isNumericalFailure(error)) return undefined;
    throw error;
  }
}

/** The factors of the nearest sum that has a quick solver. */
function factorNearby(size: number, terms: Terms): Factorization | undefined {
  const nearby = approximateSum(terms);
  const changed = terms.some(({ operator }) => operator.approximation);
  try {
    const direct = changed ? factorStructured(size, nearby) : undefined;
    if (direct) return matchRowSizes(size, terms, nearby, direct);
    const leader = nearby.find(({ operator }) => operator.structure === 'kronecker-sum' || operator.factorSum);
    const alike = leader && keepOnly(nearby, ({ structure }) => structure === leader.operator.structure);
    const structured = alike && factorStructured(size, alike);
    if (structured) return matchRowSizes(size, terms, alike, structured);
    if (changed && size <= LARGEST_DENSE.otherwise) return factorDenseSum(size, nearby);
    const sparse = keepOnly(nearby, isSparse);
    return factorBand(size, sparse) ?? incompleteLu(size, sparse);
  } catch (error) {
    // The nearby sum may be singular where the true one is not.
    if (error instanceof SolveError && error.code !== 'not-finite') return undefined;
    throw error;
  }
}

/**
 * Factors the real or complex sum Σ (re + i·im) · operator by the first of these that fits: an operator's own
 * `factorSum`; division by a diagonal; LU of a band, which may wrap around or need another order; the one-dimensional bases of Kronecker sums;
 * dense LU; and GMRES, preconditioned by the nearest sum that has a structure.
 * A singular sum and an iteration that fails are `SolveError`s.
 */
export function factorize(sum: Terms, options?: FactorizeOptions): Factorization {
  const size = sizeOfSum(sum);
  if (size <= SMALL_SIZE) return factorSmallSum(size, sum);
  const terms = flattenSum(sum);
  const structured = factorStructured(size, terms);
  if (structured) return structured;

  const preconditioned = terms.some(({ operator }) => operator.approximation || operator.structure === 'kronecker-sum');
  const dense = terms.some(({ operator }) => operator.structure === 'dense' && !operator.approximation);
  if (dense || size <= LARGEST_DENSE[preconditioned ? 'preconditioned' : 'otherwise'])
    return factorDenseSum(size, terms);
  return factorIteratively(terms, factorNearby(size, terms), options);
}
