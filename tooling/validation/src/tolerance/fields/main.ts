// Runs the study of fields on any seed. It prints a line for each case, and the problem file of each that is missed,
// slow or warned of, or that is chosen alone:
//   npx tsx --tsconfig tsconfig.json tooling/validation/src/tolerance/fields/main.ts [SEED] [FAMILY [DRAW]]
// FAMILY is a regular expression, so a part of a name will do, and '^pde' chooses all the mixes of that model.
import { isNear } from '../claim.js';
import { PUBLISHED_SEED } from '../study.js';
import { allFieldCases, allMixCases } from './draw.js';
import { fieldTrial, type FieldTrial } from './study.js';
import { fieldTables } from './tables.js';
import { shortfalls } from './target.js';

/** A typical case should take well under a second on an interval, and a few seconds on a rectangle. */
const SLOW_SECONDS = { interval: 2, rectangle: 10 } as const;

function report(trial: FieldTrial, alone: boolean): FieldTrial {
  const { family, draw, text, tolerance, ratio, where, failed, warnings, seconds, nodes, estimateRatio } = trial;
  const result = failed
    ? 'failed'
    : `${ratio.toPrecision(2)} times the tolerance, ${nodes} nodes, estimate/error ${estimateRatio?.toPrecision(2) ?? 'none'}`;
  console.log(`# ${family} ${draw}: rtol ${tolerance.toExponential(0)}, ${seconds.toFixed(2)} s, ${result}`);
  const slow = seconds > SLOW_SECONDS[nodes?.includes('×') ? 'rectangle' : 'interval'];
  if (alone || slow || warnings.length || !isNear(trial)) {
    // The remarks are comments, so that the whole block is a problem file.
    console.log(`${[where, ...warnings].join('\n').replace(/^/gm, '#   ')}\n${text}\n`);
  }
  return trial;
}

const [seed = String(PUBLISHED_SEED), pattern = '', onlyDraw] = process.argv.slice(2);
const cases = [...allFieldCases(Number(seed)), ...allMixCases(Number(seed))];
const chosen = cases.filter(
  ({ family, draw }) => new RegExp(pattern, 'i').test(family) && (onlyDraw === undefined || draw === Number(onlyDraw)),
);
if (!/^\d+$/.test(seed) || !chosen.length) {
  const families = [...new Set(cases.map(({ family }) => family))].join('\n  ');
  console.error(
    `Give a whole number as the seed, then optionally a family and a draw. The families are:\n  ${families}`,
  );
  process.exit(2);
}
const trials = chosen.map((each) => report(fieldTrial(each), chosen.length === 1));
const found = shortfalls(trials);
console.log(`\n${[fieldTables(trials), found.join('\n')].join('\n\n')}`);
process.exitCode = found.length ? 1 : 0;
