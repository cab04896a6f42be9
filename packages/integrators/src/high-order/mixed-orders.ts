// Waves beside fields of a lower order, where the operators keep no matrix. The elimination that keeps their structure wants
// a rate for every unknown. So for one solve the others are lent a rate, which nothing reads.
import {
  sparseOperator,
  type Factorization,
  type LinearOperator,
  type ScaledOperator,
  type SparseOperator,
} from '@fracsolve/core';
import { factorize } from '@fracsolve/linalg';
import { flattenSum, lastRowOperator } from '@fracsolve/linalg/internal';

/** How a state with one rate at most for each unknown is laid out. */
export interface Links {
  readonly size: number;
  /** For each unknown: the place of its value and, if it has one, of its rate. The last is the row of its equation. */
  readonly places: readonly (readonly number[])[];
  /** The two sides of "the derivative of the value is the rate". */
  readonly linkMass: LinearOperator;
  readonly linkOperator: LinearOperator;
}

export class MixedOrders {
  /** For each operator on the state, the same where every unknown has a rate. */
  private readonly widened = new WeakMap<LinearOperator, LinearOperator>();

  constructor(private readonly links: Links) {
    const count = links.places.length;
    const rows = new Int32Array(count).map((_, i) => i);
    const ones = new Float64Array(count).fill(1);
    this.widened.set(links.linkMass, sparseOperator(2 * count, rows, rows, ones));
    this.widened.set(
      links.linkOperator,
      sparseOperator(
        2 * count,
        rows,
        rows.map((i) => count + i),
        ones,
      ),
    );
  }

  /** An operator on the values (level 0) or on the rates (1), in the rows of the equations. */
  lift(block: LinearOperator, level: number, toSparse?: () => SparseOperator): LinearOperator {
    const { size, places } = this.links;
    const [given, product] = [0, 0].map(() => new Float64Array(block.size));
    const operator: LinearOperator = {
      structure: 'mixed-orders',
      size,
      apply(vector, out) {
        places.forEach((own, i) => (given[i] = level < own.length ? vector[own[level]] : 0));
        block.apply(given, product);
        out.fill(0);
        places.forEach((own, i) => (out[own[own.length - 1]] = product[i]));
      },
      approximation: block.approximation && this.lift(block.approximation, level),
      pointwise: block.pointwise && this.lift(block.pointwise, level),
      toSparse,
      factorSum: (terms) => this.factor(terms),
    };
    this.widened.set(operator, lastRowOperator(block, level, 2));
    return operator;
  }

  private factor(terms: readonly ScaledOperator[]): Factorization | undefined {
    const { places } = this.links;
    const count = places.length;
    const sum = flattenSum(terms).map((term) => ({
      ...term,
      operator: this.widened.get(term.operator) as LinearOperator,
    }));
    if (sum.some(({ operator }) => !operator)) return undefined;
    const factors = factorize(sum);
    const wide = [0, 0].map(() => new Float64Array(2 * count));
    return {
      get iterations() {
        return factors.iterations;
      },
      solve(re, im) {
        const parts = im ? [re, im] : [re];
        parts.forEach((part, k) =>
          places.forEach((own, i) => {
            wide[k][i] = own.length > 1 ? part[own[0]] : 0;
            wide[k][count + i] = part[own[own.length - 1]];
          }),
        );
        factors.solve(wide[0], im && wide[1]);
        parts.forEach((part, k) =>
          places.forEach((own, i) => own.forEach((place, level) => (part[place] = wide[k][level * count + i]))),
        );
      },
    };
  }
}
