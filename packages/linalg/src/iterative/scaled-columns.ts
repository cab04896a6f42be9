import type { Factorization, LinearOperator, ScaledOperator } from '@fracsolve/core';
import { factorDirectly } from '../factorize.js';
import { sumOperator } from '../structured/sum.js';
import { factorIteratively } from './iterative-sum.js';
import { approximateSum } from './nearby-sums.js';

/**
 * Solves with a real sum whose unknowns differ so widely in size that an iteration would lose the small ones. It solves for
 * each over its entry in `scales`. Nothing, where the approximations of the terms have no direct solver, or are singular.
 */
export function factorInScales(sum: readonly ScaledOperator[], scales: Float64Array): Factorization | undefined {
  const nearby = factorDirectly(approximateSum(sum));
  if (!nearby) return undefined;
  const { size, apply } = sumOperator(sum);
  const scaled = (vector: Float64Array): Float64Array => vector.map((value, i) => value * scales[i]);
  function precondition(vector: Float64Array): void {
    nearby?.solve(vector);
    for (let i = 0; i < size; i++) vector[i] /= scales[i];
  }
  const operator: LinearOperator = { structure: 'scaled', size, apply: (vector, out) => apply(scaled(vector), out) };
  const factors = factorIteratively([{ operator, re: 1 }], { solve: precondition });
  return {
    solve(vector) {
      factors.solve(vector);
      vector.set(scaled(vector));
    },
  };
}
