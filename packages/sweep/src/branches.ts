// How a grid of several parameters is drawn against one of them.
import { formatNumber } from '@fracsolve/core/internal';
import type { CaseSummary, SweepSummary } from './summary.js';

/** The cases that differ in one parameter alone, in its rising order. */
export interface Branch {
  /** The values of the other parameters. It is empty where there are none. */
  readonly name: string;
  readonly cases: readonly CaseSummary[];
}

export function valuesText(parameters: readonly (readonly [string, number])[]): string {
  return parameters.map(([key, value]) => `${key} = ${formatNumber(value)}`).join(', ');
}

/** The parameter with the most values, or the first of several. */
export function mainParameter({ vary }: SweepSummary): string {
  return Object.keys(vary).reduce((best, key) => (vary[key].length > vary[best].length ? key : best));
}

export function branchesAlong(along: string, cases: readonly CaseSummary[]): Branch[] {
  const branches = new Map<string, { name: string; cases: CaseSummary[] }>();
  for (const each of cases.toSorted((a, b) => a.parameters[along] - b.parameters[along])) {
    const others = Object.entries(each.parameters).filter(([key]) => key !== along);
    const branch = branches.get(others.join()) ?? { name: valuesText(others), cases: [] };
    branches.set(others.join(), branch);
    branch.cases.push(each);
  }
  return [...branches.values()];
}
