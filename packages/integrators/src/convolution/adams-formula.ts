import type { System, WeightedOrder } from '@fracsolve/core';
import { adamsHistoryRule, adamsRule, lagrangeRule, type ConvolutionRule } from '@fracsolve/fractional-operators';
import { groupsOf, highestOrderOf, type EquationGroup } from './groups.js';
import type { Formula } from './channels.js';
import { derivativeRules } from './derivative-rules.js';
import type { TimeGrid } from '../common/fixed-steps.js';
import { reduceOrder } from '../high-order/reduce-order.js';

export type AdamsHistory = 'linear' | 'quadratic';

/** Which Adams coefficients the right side takes: `split` is Moulton's for its linear part and Bashforth's for the rest. */
export type AdamsKind = 'bashforth' | 'moulton' | 'split';

export interface AdamsSettings {
  readonly order: number;
  readonly history?: AdamsHistory;
}

export function historyOf({ order, history }: AdamsSettings): AdamsHistory {
  return history ?? (order === 1 ? 'linear' : 'quadratic');
}

/** The derivative of a group that has the form of the papers: one Caputo derivative of one order. */
export function solePower({ terms }: EquationGroup): WeightedOrder | undefined {
  if (terms.length !== 1) return undefined;
  const { powers, subtractsInitial } = terms[0].derivative;
  return powers?.length === 1 && subtractsInitial && powers[0].order > 0 ? powers[0] : undefined;
}

function lagrangeDegree(settings: AdamsSettings): number {
  return historyOf(settings) === 'linear' ? 1 : Math.max(2, settings.order);
}

/** The fewest steps that hold the starting values. */
export function fewestAdamsSteps(system: System, settings: AdamsSettings): number {
  return groupsOf(system).every(solePower) ? settings.order - 1 : lagrangeDegree(settings);
}

export function scaledRule({ onIncrements, weights, starting }: ConvolutionRule, factor: number): ConvolutionRule {
  const scale = (values: Float64Array): Float64Array => values.map((value) => factor * value);
  return { onIncrements, weights: scale(weights), starting: starting.map(scale) };
}

function adamsRightSide(power: number, order: number, kind: AdamsKind): Formula['right'] {
  if (kind !== 'split') return adamsRule(power, order, kind);
  return { linear: adamsRule(power, order, 'moulton'), source: adamsRule(power, order, 'bashforth') };
}

/**
 * (u_n − u_(n−1) + H) / h^α = Σ β_j g_(n−j): the equation D^α u = g, integrated to order α over the last step
 * (Zayernouri and Matzavinos 2016). Other equations have no one order to integrate to. They take the limit of order 0, in
 * which the derivatives are those of the Lagrange scheme, Moulton's coefficients take the newest value, and Bashforth's
 * extrapolate.
 */
export function adamsFormula(group: EquationGroup, grid: TimeGrid, settings: AdamsSettings, kind: AdamsKind): Formula {
  const power = solePower(group);
  const right = adamsRightSide(power?.order ?? 0, settings.order, kind);
  if (!power) {
    const degree = lagrangeDegree(settings);
    return {
      terms: derivativeRules(group, grid, (derivative) => lagrangeRule(derivative, { ...grid, degree })),
      right,
    };
  }
  const left = adamsHistoryRule(power.order, historyOf(settings), grid.steps);
  return { terms: [scaledRule(left, power.weight * grid.step ** -power.order)], right };
}

/** The order of the coefficients, unless the history holds it down to its degree + 1 − α. */
export function adamsOrder(system: System, settings: AdamsSettings): number {
  const orders = groupsOf(reduceOrder(system)).map((group) => {
    const power = solePower(group);
    if (!power) return lagrangeDegree(settings) + 1 - highestOrderOf(group.terms);
    return power.order === 1 ? Infinity : (historyOf(settings) === 'linear' ? 2 : 3) - power.order;
  });
  return Math.min(settings.order, ...orders);
}
