import { InputError, type SolveContext } from '@fracsolve/core';
import type { OdeProblem, OdeTerm } from './input.js';
import { isSameDerivative } from './terms.js';

/** Whether all that stands under a term's derivative adds up to 0 at the start, as y − 1 does for y(0) = 1. `k` picks a rate. */
function startsFromZero({ equation, derivative }: OdeTerm, { terms, initial }: OdeProblem, k: number): boolean {
  const values = terms
    .filter((term) => term.equation === equation && isSameDerivative(term.derivative, derivative))
    .map((term) => term.coefficient * (initial[term.unknown][k] ?? 0) + (term.offset?.before[k] ?? 0));
  const sum = values.reduce((total, value) => total + value);
  return Math.abs(sum) <= values.length * Number.EPSILON * Math.max(...values.map(Math.abs));
}

/**
 * A Riemann–Liouville derivative turns an initial value into a term in t^(−order). A continuous solution exists only
 * when a higher derivative of the unknown can balance that term, and when it can be integrated.
 */
export function checkRiemannLiouville(problem: OdeProblem, context: SolveContext): void {
  const { terms, names, initial, auxiliary = 0 } = problem;
  terms.forEach((term, index) => {
    const { equation, unknown, derivative: spec, offset } = term;
    const values = offset?.before ?? initial[unknown];
    if (spec.type === 'caputo' || values.every((value) => value === 0)) return;
    const { order, subtractsInitial } = context.derivative(spec);
    if (subtractsInitial || (Number.isInteger(spec.order) && !spec.orderAt)) return;
    const isAuxiliary = unknown >= names.length - auxiliary;
    function balances(other: OdeTerm): boolean {
      if (other.unknown !== unknown && !(isAuxiliary && other.equation === equation)) return false;
      const derivative = context.derivative(other.derivative);
      return other.coefficient !== 0 && derivative.order >= order && derivative.subtractsInitial;
    }
    const leads = !offset && !terms.some(balances);
    const mustBeZero = values.slice(0, Math.ceil(order) - (leads ? 0 : 1));
    if (mustBeZero.every((value, k) => value === 0 || startsFromZero(term, problem, k))) return;
    const what = offset ? 'a function of time' : names[unknown];
    const fault = `${what} has a ${leads ? 'leading ' : ''}Riemann–Liouville derivative of order ${order} and a non-zero initial value`;
    const remedy = 'Start from 0, or use the Caputo derivative.';
    const path = offset || isAuxiliary ? ['terms', index] : ['initial', unknown];
    throw new InputError(`${fault}, so no continuous solution exists. ${remedy}`, { path });
  });
}
