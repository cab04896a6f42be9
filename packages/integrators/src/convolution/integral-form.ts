import type { SolveContext, System, TimeTerm, WeightedOrder } from '@fracsolve/core';
import { integralsOfPower, type ConvolutionRule } from '@fracsolve/fractional-operators';
import { gamma } from '@fracsolve/special-functions';
import { powersOf, type EquationGroup } from './groups.js';
import { newestSample, type Formula } from './channels.js';
import type { TimeGrid } from '../common/fixed-steps.js';
import { startRate } from '../high-order/start-rates.js';
import { scaledRule } from './adams-formula.js';

/** A rule for the sum of integrals Σ weight · I^order. */
export type IntegralRule = (integrals: readonly WeightedOrder[]) => ConvolutionRule;

export function leadingOrder({ terms }: EquationGroup): number {
  return terms.flatMap(({ derivative }) => powersOf(derivative)).reduce((most, { order }) => Math.max(most, order), 0);
}

/** What the Taylor polynomial of the initial values takes away from a Caputo term. */
function initialTerms(
  system: System,
  term: TimeTerm,
  leading: number,
  grid: TimeGrid,
  context: SolveContext,
): NonNullable<Formula['known']> {
  if (!term.derivative.subtractsInitial) return [];
  return system.initial.flatMap((initial, degree) => {
    const factor = -(grid.step ** degree) / gamma(degree + 1);
    const integrals = powersOf(term.derivative)
      .filter(({ order }) => degree === 0 || order > degree)
      .map(({ order, weight }) => ({ order: leading - order, weight: factor * weight }));
    if (integrals.length === 0) return [];
    const values = new Float64Array(system.size);
    term.mass.apply(initial, values);
    if (term.offset)
      startRate(term.offset, system.size, system.time, degree, context).forEach((rate, i) => (values[i] += rate));
    if (values.every((value) => value === 0)) return [];
    return [{ values, weights: integralsOfPower(integrals, degree, grid.step, grid.steps) }];
  });
}

/**
 * The Volterra form of a group, after integration to its leading order α:
 *
 *     Σ I^(α − β) [M_β (u − the Taylor polynomial of its initial values)] = I^α f.
 */
export function integralFormula(
  system: System,
  group: EquationGroup,
  grid: TimeGrid,
  context: SolveContext,
  left: IntegralRule,
  right: IntegralRule = left,
): Formula {
  const leading = leadingOrder(group);
  const terms = group.terms.map(({ derivative }) => {
    const integrals = powersOf(derivative).map(({ order, weight }) => ({ order: leading - order, weight }));
    const isLeading = integrals.length === 1 && integrals[0].order === 0;
    return isLeading ? scaledRule(newestSample(), integrals[0].weight) : left(integrals);
  });
  const known = group.terms.flatMap((term) => initialTerms(system, term, leading, grid, context));
  return { terms, known, right: right([{ order: leading, weight: 1 }]) };
}
