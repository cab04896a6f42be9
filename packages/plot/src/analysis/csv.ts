import { csvLine } from '../results/csv.js';
import { verdictOf, type EquilibriaData } from './equilibria.js';
import type { ResponseData } from './response.js';

/** The lines of a CSV file with a row for each equilibrium. */
export function equilibriaCsvLines({ equilibria, path }: EquilibriaData): string[] {
  const names = Object.keys(path.values);
  const rows = equilibria.map((each) => [
    ...names.map((name) => each.state[name]),
    verdictOf(each),
    each.criticalOrder,
    each.unstableRoots,
  ]);
  return [[...names, 'stability', 'critical_order', 'unstable_roots'], ...rows].map(csvLine);
}

/** The same with a row for each frequency, which `hertz` gives in cycles too. A pole leaves its cells empty. */
export function responseCsvLines(response: ResponseData, hertz?: readonly number[]): string[] {
  const { omega, re, im, magnitude, phase } = response;
  const columns = Object.entries({ ...(hertz && { 'frequency (Hz)': hertz }), omega, re, im, magnitude, phase });
  const rows = omega.map((_, k) => columns.map(([, values]) => (Number.isFinite(values[k]) ? values[k] : undefined)));
  return [columns.map(([name]) => name), ...rows].map(csvLine);
}
