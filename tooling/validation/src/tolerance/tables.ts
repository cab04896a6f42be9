import { markdownTable } from '../../../config/markdown.js';
import { isNear, isSilentlyWrong, NEAR } from './claim.js';
import type { Outcome, Trial } from './study.js';

const COLUMNS = ['family', 'cases', 'within 1', `within ${NEAR}`, 'worst', 'failed', 'warned', 'wrong in silence'];

/** Rounded down, so that a share is never overstated. */
export const percentage = (part: number, whole: number): string => `${Math.floor((1000 * part) / whole) / 10}%`;

function summary(name: string, outcomes: readonly Outcome[]): (string | number)[] {
  const count = (test: (outcome: Outcome) => boolean): number => outcomes.filter(test).length;
  const share = (part: number): string => percentage(part, outcomes.length);
  const ratios = outcomes.filter(({ failed }) => !failed).map(({ ratio }) => ratio);
  const worst = Math.max(...ratios);
  return [
    name,
    outcomes.length,
    share(count(({ ratio }) => ratio <= 1)),
    share(count(isNear)),
    !ratios.length ? '' : worst < 1000 ? worst : worst.toExponential(0),
    count(({ failed }) => failed),
    count(({ warnings }) => warnings.length > 0),
    count(isSilentlyWrong),
  ];
}

function table(trials: readonly Trial[], mode: 'plain' | 'verified'): string {
  const row = (name: string, part: readonly Trial[]): (string | number)[] =>
    summary(
      name,
      part.map((each) => each[mode]),
    );
  const families = [...new Set(trials.map(({ family }) => family))];
  const rows = families.map((name) =>
    row(
      name,
      trials.filter(({ family }) => family === name),
    ),
  );
  return markdownTable(COLUMNS, [...rows, row('all', trials)]);
}

/** The results by family, as Markdown. */
export function tables(trials: readonly Trial[]): string {
  return ['### Without `verify`', table(trials, 'plain'), '### With `verify`', table(trials, 'verified')].join('\n\n');
}
