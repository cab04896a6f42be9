import { checkLabel, exponentText, planLabel } from '@fracsolve/core/internal';
import type { Plan, Solution, Statistics } from 'fracsolve';
import { durationText } from './table.js';

export function describePlan(plan: Plan): string {
  return `${plan.model.name} by ${planLabel(plan, ' and ')}`;
}

export function describeCheck(solution: Solution): string {
  const { verification, errorEstimate = NaN, warnings } = solution;
  if (!verification?.checked) return checkLabel(solution);
  const caution = warnings.length ? ` (see the warning${warnings.length > 1 ? 's' : ''})` : '';
  return `${checkLabel(solution)}: estimated error ${exponentText(errorEstimate, 2)}${caution}`;
}

/** A line for each parameter that a condition has fixed. */
export function describeFound({ parameters = {} }: Solution): string[] {
  return Object.entries(parameters).map(([name, value]) => `Found ${name} = ${Number(value.toPrecision(10))}`);
}

/** A line for each measure of the answer to a step. */
export function describeStep({ stepResponse }: Solution): string[] {
  const { finalValue, riseTime, overshoot, peakTime, settlingTime, note } = stepResponse ?? {};
  const digits = (value: number): number => Number(value.toPrecision(5));
  const line = (label: string, value?: number, after = ''): string[] =>
    value === undefined ? [] : [`${label}: ${digits(value)}${after}`];
  return [
    ...line('Final value', finalValue),
    ...line('Rise time, 10% to 90%', riseTime),
    ...line('Overshoot', overshoot, peakTime === undefined ? '%' : `%, after ${digits(peakTime)}`),
    ...line('Settling time, to 2%', settlingTime),
    ...(note ? [`Step response: ${note}`] : []),
  ];
}

/** The size of a grid that the tolerance chose, as in "41 × 57 nodes, ". */
export function describeGrid({ grid, nodes }: Solution): string {
  return grid && nodes ? `${nodes.x.length}${nodes.y ? ` × ${nodes.y.length}` : ''} nodes, ` : '';
}

export function describeWork(stats: Statistics): string {
  const counts = {
    step: stats.steps,
    'rejected step': stats.rejectedSteps,
    evaluation: stats.evaluations,
    Jacobian: stats.jacobians,
    factorisation: stats.factorizations,
  };
  const parts = Object.entries(counts).flatMap(([name, count]) =>
    count ? [`${count} ${name}${count > 1 ? 's' : ''}`] : [],
  );
  return [...parts, durationText(stats.seconds)].join(', ');
}
