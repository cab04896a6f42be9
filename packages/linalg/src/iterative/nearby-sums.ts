import { identityOperator, type Factorization, type LinearOperator, type ScaledOperator } from '@fracsolve/core';
import { dot } from '@fracsolve/core/internal';
import { forEachEntry, isSparse } from '../structured/entries.js';
import { flattenSum } from '../structured/sum.js';
import { rowSizes } from './row-sizes.js';

/** The mean of the diagonal: exact for a sparse operator, and else from one vector of signs (Hutchinson, 1990). */
function meanDiagonal(operator: LinearOperator): number {
  const { size } = operator;
  let trace = 0;
  if (isSparse(operator)) forEachEntry(operator, (i, j, value) => (trace += i === j ? value : 0));
  else {
    const signs = new Float64Array(size).map((_, i) => (Math.sin(i * i) < 0 ? -1 : 1));
    const product = new Float64Array(size);
    operator.apply(signs, product);
    trace = dot(signs, product);
  }
  return trace / size;
}

/** The sum with each operator that is not kept replaced by the nearest multiple of the identity. */
export function keepOnly(
  terms: readonly ScaledOperator[],
  keep: (operator: LinearOperator) => boolean,
): ScaledOperator[] {
  return terms.map((term) => {
    const { operator, re, im = 0 } = term;
    if (keep(operator) || operator.structure === 'identity') return term;
    const mean = meanDiagonal(operator);
    return { operator: identityOperator(operator.size), re: mean * re, im: mean * im };
  });
}

/** The sum with each operator that names an approximation replaced by it. */
export function approximateSum(terms: readonly ScaledOperator[]): Required<ScaledOperator>[] {
  return flattenSum(
    flattenSum(terms).map((term) => ({ ...term, operator: term.operator.approximation ?? term.operator })),
  );
}

/**
 * The factors of D M from those of the `nearby` sum M, where the diagonal D gives each row the size that it has in the
 * true sum. Since div(c grad u) is c Δu up to lower derivatives, this removes most of the effect of a coefficient's range.
 */
export function matchRowSizes(
  size: number,
  terms: readonly ScaledOperator[],
  nearby: readonly ScaledOperator[],
  factors: Factorization,
): Factorization {
  const sizes = rowSizes(size, terms);
  const ratios = rowSizes(size, nearby).map((value, i) => (value > 0 && sizes[i] > 0 ? value / sizes[i] : 1));
  return {
    solve(re, im) {
      for (let i = 0; i < size; i++) re[i] *= ratios[i];
      if (im) for (let i = 0; i < size; i++) im[i] *= ratios[i];
      factors.solve(re, im);
    },
  };
}
