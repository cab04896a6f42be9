import { markdownTable } from '../../../config/markdown.js';
import { isNear, isSilentlyWrong, NEAR } from './claim.js';
import type { Outcome, Trial } from './study.js';

/** What `summary` gives after the name. */
export const SUMMARY_COLUMNS = ['cases', 'within 1', `within ${NEAR}`, 'worst', 'failed', 'warned', 'wrong in silence'];

/** Rounded down, so that a share is never overstated. */
export const percentage = (part: number, whole: number): string => `${Math.floor((1000 * part) / whole) / 10}%`;

function worstOf(outcomes: readonly Outcome[]): string | number {
  const ratios = outcomes.filter(({ failed }) => !failed).map(({ ratio }) => ratio);
  const worst = Math.max(...ratios);
  return !ratios.length ? '' : worst < 1000 ? worst : worst.toExponential(0);
}

export function summary(name: string, outcomes: readonly Outcome[]): (string | number)[] {
  const count = (test: (outcome: Outcome) => boolean): number => outcomes.filter(test).length;
  const share = (part: number): string => percentage(part, outcomes.length);
  return [
    name,
    outcomes.length,
    share(count(({ ratio }) => ratio <= 1)),
    share(count(isNear)),
    worstOf(outcomes),
    count(({ failed }) => failed),
    count(({ warnings }) => warnings.length > 0),
    count(isSilentlyWrong),
  ];
}

/** The results by family, as Markdown: in full without `verify`, and the worst error with it. */
export function tables(trials: readonly Trial[]): string {
  const rows = [...new Set(trials.map(({ family }) => family))].map((name) => {
    const part = trials.filter(({ family }) => family === name);
    const [plain, verified] = [part.map((each) => each.plain), part.map((each) => each.verified)];
    return [...summary(name, plain), worstOf(verified)];
  });
  return markdownTable(['family', ...SUMMARY_COLUMNS, 'worst with `verify`'], rows);
}

/** The whole study in two rows: without `verify`, and with it. */
export function totals(name: string, trials: readonly Trial[]): (string | number)[][] {
  const [plain, verified] = [trials.map((each) => each.plain), trials.map((each) => each.verified)];
  return [summary(name, plain), summary('the same, with `verify`', verified)];
}
