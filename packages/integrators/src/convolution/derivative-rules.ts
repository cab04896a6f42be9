import type { Derivative, SolveContext, System } from '@fracsolve/core';
import { largestMagnitude } from '@fracsolve/core/internal';
import {
  applyConvolutionRule,
  caputoType,
  integralsOfPower,
  type ConvolutionRule,
} from '@fracsolve/fractional-operators';
import type { TimeGrid } from '../common/fixed-steps.js';
import { highestOrderOf, type EquationGroup } from './groups.js';

/**
 * The rule of each term of a group.
 *
 * A Riemann–Liouville term of order β holds u(0) t^(−β)/Γ(1 − β), whose samples would miss a part of its integral, of
 * the size of h^(1 − β). It is the group's leading derivative of a power of t that the solution then starts with. So it
 * is taken as the scheme takes that derivative, and the two errors cancel.
 */
export function derivativeRules(
  { terms }: EquationGroup,
  { step, steps }: TimeGrid,
  ruleOf: (derivative: Derivative) => ConvolutionRule,
): ConvolutionRule[] {
  const leading = highestOrderOf(terms);
  return terms.map(({ derivative }) => {
    const rule = ruleOf(derivative);
    if (derivative.subtractsInitial || !derivative.powers) return rule;
    const integrals = derivative.powers
      .filter(({ order }) => order < leading)
      .map(({ order, weight }) => ({ order: leading - order, weight }));
    const leadingRule = ruleOf(caputoType.create({ order: leading }, Number.EPSILON));
    const initial = applyConvolutionRule(leadingRule, integralsOfPower(integrals, 0, step, steps));
    return { ...rule, starting: [initial, ...rule.starting.slice(1)] };
  });
}

/** Within this of the leading order, the errors above cancel too poorly for a scheme that interpolates. */
const CLOSE_ORDERS = 0.25;

/** Warns of a Riemann–Liouville term that makes the solution start as a very low power of t. */
export function warnOfSteepStart({ terms, initial, size }: System, name: string, context: SolveContext): void {
  const leading = highestOrderOf(terms);
  const steep = terms.some(({ derivative: { subtractsInitial, powers }, mass }) => {
    if (subtractsInitial || !powers?.some(({ order }) => order < leading && order > leading - CLOSE_ORDERS))
      return false;
    const start = new Float64Array(size);
    mass.apply(initial[0], start);
    return largestMagnitude(start) > 0;
  });
  if (!steep) return;
  const cause =
    'A Riemann–Liouville term close to the leading order, with a non-zero initial value, makes the solution start steeply';
  context.warn(`${cause}, and ${name} converges slowly on it. Use adaptive or bdf2.`);
}
