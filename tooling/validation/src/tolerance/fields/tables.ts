import { markdownTable } from '../../../../config/markdown.js';
import { isNear, isSilentlyWrong, NEAR } from '../claim.js';
import { percentage } from '../tables.js';
import type { FieldTrial } from './study.js';

type Column = (trials: readonly FieldTrial[]) => string | number;

const count =
  (test: (trial: FieldTrial) => boolean): Column =>
  (trials) =>
    trials.filter(test).length;

const isWarned = ({ warnings }: FieldTrial): boolean => warnings.length > 0;

/** The value at a share of the way from the least to the largest, over the solves that did not fail. */
const quantile =
  (share: number, figure: (trial: FieldTrial) => number | undefined): Column =>
  (trials) => {
    const values = trials.flatMap((each) => (each.failed ? [] : (figure(each) ?? []))).sort((a, b) => a - b);
    const value = values[Math.round(share * (values.length - 1))];
    if (value === undefined) return '';
    return value < 1000 ? Number(value.toPrecision(2)) : value.toExponential(0);
  };

const ACCURACY: Readonly<Record<string, Column>> = {
  cases: (trials) => trials.length,
  [`within ${NEAR}`]: (trials) => percentage(trials.filter(isNear).length, trials.length),
  'rest warned': (trials) => {
    const rest = trials.filter((each) => !isNear(each));
    return rest.length ? percentage(rest.filter(isWarned).length, rest.length) : '';
  },
  'wrong in silence': count(isSilentlyWrong),
  'needless warnings': count((each) => isNear(each) && isWarned(each)),
  failed: count(({ failed }) => failed),
  'median error': quantile(0.5, ({ ratio }) => ratio),
  'worst error': quantile(1, ({ ratio }) => ratio),
};

const COST: Readonly<Record<string, Column>> = {
  'median seconds': quantile(0.5, ({ seconds }) => seconds),
  'worst seconds': quantile(1, ({ seconds }) => seconds),
  'least estimate/error': quantile(0, ({ estimateRatio }) => estimateRatio),
  'median estimate/error': quantile(0.5, ({ estimateRatio }) => estimateRatio),
  'largest estimate/error': quantile(1, ({ estimateRatio }) => estimateRatio),
  redrawn: (trials) => trials.reduce((sum, { redraws }) => sum + redraws, 0),
};

function table(trials: readonly FieldTrial[], columns: Readonly<Record<string, Column>>): string {
  const row = (name: string, part: readonly FieldTrial[]): (string | number)[] => [
    name,
    ...Object.values(columns).map((column) => column(part)),
  ];
  const families = [...new Set(trials.map(({ family }) => family))];
  const rows = families.map((name) =>
    row(
      name,
      trials.filter(({ family }) => family === name),
    ),
  );
  return markdownTable(['family', ...Object.keys(columns)], [...rows, row('all', trials)]);
}

/** The results by family, as Markdown. */
export function fieldTables(trials: readonly FieldTrial[], subject = 'fields'): string {
  return [
    `### Errors of ${subject}`,
    table(trials, ACCURACY),
    `### Times and error estimates of ${subject}`,
    table(trials, COST),
  ].join('\n\n');
}
