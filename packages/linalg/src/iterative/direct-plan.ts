import type { Factorization, LinearOperator, ScaledOperator } from '@fracsolve/core';
import { KERNEL_GAIN } from '../kernels/sliced-multiply.js';
import { dissect, type Front } from '../sparse/dissection.js';
import { factorFrontally } from '../sparse/frontal-lu.js';
import { graphOf } from '../sparse/graph.js';
import { BandLu } from '../structured/band-lu.js';
import { bandShape } from '../structured/band-shape.js';
import { factorDenseSum } from '../structured/dense-sum.js';
import { isComplexSum } from '../structured/sum.js';
import { isSparse } from '../structured/entries.js';

/** The most numbers in an LU that stands in for an iteration, which then takes 256 MB. */
const MOST_NUMBERS = 2 ** 25;
/** The multiplications for each unknown that take as long as one step of the iteration. */
const STEP_WORK = 100;

/** An LU that fits in memory, with the work of its factors and of one solve, counted in steps of the iteration. */
export interface DirectPlan {
  readonly factorSteps: number;
  readonly solveSteps: number;
  /** Nothing, where the method proves unfit for the sum. */
  factor(): Factorization | undefined;
}

const dissections = /* @__PURE__ */ new WeakMap<LinearOperator, { coupling: LinearOperator[]; fronts: Front[] }>();

/** Sums that differ only in their factors and diagonals share one dissection. */
function frontsOf(size: number, terms: readonly ScaledOperator[]): Front[] {
  const operators = terms.map(({ operator }) => operator);
  const coupling = operators.filter(({ structure }) => structure !== 'identity' && structure !== 'diagonal');
  const [key = operators[0]] = coupling;
  const known = dissections.get(key);
  if (known && coupling.every((operator) => known.coupling.includes(operator))) return known.fronts;
  const fronts = dissect(graphOf(size, coupling));
  dissections.set(key, { coupling, fronts });
  return fronts;
}

/** The LUs that fit in memory, the quickest first. The operators must not change afterwards. */
export function planLus(size: number, given: readonly ScaledOperator[]): DirectPlan[] {
  const terms = given.map((term) => ({ ...term, operator: term.operator.toSparse?.() ?? term.operator }));
  const plans: DirectPlan[] = [];
  function offer(numbers: number, work: number, factor: DirectPlan['factor']): void {
    const step = STEP_WORK * size;
    if (numbers * (isComplexSum(terms) ? 2 : 1) <= MOST_NUMBERS)
      plans.push({ factorSteps: work / step, solveSteps: numbers / step, factor });
  }
  offer(size ** 2, size ** 3 / (3 * KERNEL_GAIN), () => factorDenseSum(size, terms));
  if (terms.every(({ operator }) => isSparse(operator))) {
    const fronts = frontsOf(size, terms);
    let [numbers, work] = [0, 0];
    for (const { pivots, border } of fronts) {
      const [whole, rest] = [pivots.length + border.length, border.length];
      numbers += whole ** 2 - rest ** 2;
      work += (whole ** 3 - rest ** 3) / (3 * KERNEL_GAIN) + whole ** 2;
    }
    offer(numbers, work, () => factorFrontally(size, fronts, terms));
    // A band pivots freely, and so serves where the fronts fail.
    const shape = bandShape(size, terms);
    const { lower, upper } = shape;
    offer(size * (2 * lower + upper), size * lower * upper, () => new BandLu(shape, terms));
  }
  return plans.sort((a, b) => a.factorSteps - b.factorSteps);
}
