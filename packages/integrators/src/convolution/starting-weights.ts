import { InputError, type System } from '@fracsolve/core';
import { spend } from '@fracsolve/core/internal';
import { applyConvolutionRule, type ConvolutionRule } from '@fracsolve/fractional-operators';
import { factorDense } from '@fracsolve/linalg';
import { groupsOf, powersOf } from './groups.js';

/** Past this condition number, starting weights lose more than half of the digits. */
export const ILL_CONDITIONED = 1e8;

/** Row r holds the inputs that the samples of t^exponents[r] give, from the sample `first` on. */
function vandermonde(exponents: readonly number[], first: number, onIncrements: boolean): Float64Array {
  const input = (j: number, exponent: number): number => j ** exponent - (onIncrements ? (j - 1) ** exponent : 0);
  return Float64Array.from(exponents.flatMap((exponent) => exponents.map((_, j) => input(first + j, exponent))));
}

/** The condition number, in the maximum norm, of the matrix j^exponent that starting weights are solved from. */
export function conditionOfExponents(exponents: readonly number[]): number {
  const count = exponents.length;
  if (count === 0) return 1;
  const matrix = vandermonde(exponents, 1, false);
  const rowSum = (values: Float64Array, row: number): number =>
    values.subarray(row * count, (row + 1) * count).reduce((sum, value) => sum + Math.abs(value), 0);
  const norm = (values: Float64Array): number => Math.max(...exponents.map((_, row) => rowSum(values, row)));
  try {
    return norm(matrix) * norm(factorDense(count, matrix).inverse());
  } catch (error) {
    if (error instanceof InputError) throw error;
    return Infinity;
  }
}

/**
 * Adds starting weights to a rule, so that it is exact for constants and for t^exponent with each of the exponents
 * (Lubich 1986). `exact(exponent)` gives the operator's true values for the samples n^exponent.
 */
export function exactForPowers(
  rule: ConvolutionRule,
  exponents: readonly number[],
  steps: number,
  exact: (exponent: number) => Float64Array,
): ConvolutionRule {
  if (exponents.length === 0) return rule;
  // A rule on increments is exact for constants as it is.
  const first = rule.onIncrements ? 1 : 0;
  const powers = rule.onIncrements ? exponents : [0, ...exponents];
  const inverse = factorDense(powers.length, vandermonde(powers, first, rule.onIncrements)).inverse();
  const starting = [...rule.starting];
  for (let j = 0; j < first + powers.length; j++) {
    starting[j] = new Float64Array(j < first ? (rule.starting[j]?.length ?? 0) : steps + 1);
    starting[j].set(rule.starting[j]?.subarray(0, steps + 1) ?? []);
  }
  const samples = new Float64Array(steps + 1);
  powers.forEach((exponent, r) => {
    for (let n = 0; n <= steps; n++) samples[n] = n ** exponent;
    spend(steps);
    const wanted = exact(exponent);
    const got = applyConvolutionRule(rule, samples);
    powers.forEach((_, j) => {
      const share = inverse[j * powers.length + r];
      const column = starting[first + j];
      spend(steps);
      for (let n = 1; n <= steps; n++) column[n] += share * (wanted[n] - got[n]);
    });
  });
  return { ...rule, starting };
}

/** Exponents closer than this count as one. */
const DISTINCT = 1e-6;
/** More orders than this in one equation are taken for a distribution. */
const FEW_ORDERS = 5;

/**
 * The smallest exponents below `bound` in the expansion of a solution at its start, when the right-hand side is smooth:
 * the sums of 1, of each equation's leading order, and of the gaps from that to its other orders. A distribution has no such
 * expansion, and adds none. `forced` are further exponents, which the right-hand side brings in.
 */
export function singularExponents(
  system: System,
  bound: number,
  most: number,
  forced: readonly number[] = [],
): number[] {
  const fromGroups = groupsOf(system).flatMap(({ terms }) => {
    const orders = terms.flatMap(({ derivative }) => powersOf(derivative).map(({ order }) => order));
    const leading = Math.max(...orders);
    return orders.length > FEW_ORDERS ? [] : [leading, ...orders.map((order) => leading - order)];
  });
  const generators = [1, ...fromGroups, ...forced].filter((each) => each > DISTINCT);
  const found = [0];
  while (found.length <= most) {
    const last = found[found.length - 1];
    const above = (base: number): number =>
      generators.reduce((least, each) => (base + each > last + DISTINCT ? Math.min(least, base + each) : least), bound);
    const next = Math.min(...found.map(above));
    if (next > bound - DISTINCT) break;
    found.push(next);
  }
  return found.slice(1);
}

/** `always`, and as many of the first `exponents` as keep the condition number below `limit`. */
export function wellConditioned(exponents: readonly number[], always: readonly number[], limit: number): number[] {
  const withFirst = (count: number): number[] => [
    ...exponents.slice(0, count).filter((each) => always.every((kept) => Math.abs(each - kept) > DISTINCT)),
    ...always,
  ];
  let count = exponents.length;
  while (count > 0 && conditionOfExponents(withFirst(count)) > limit) count--;
  return withFirst(count);
}
