// Runs the study on any seed, and lists each miss with its problem file:
//   npx tsx tooling/validation/src/tolerance/main.ts [SEED] [part of a family's name]
import { markdownTable } from '../../../config/markdown.js';
import { breaches, isNear, readClaim } from './claim.js';
import { allCases, PUBLISHED_SEED, trial, type Outcome, type Trial } from './study.js';
import { SUMMARY_COLUMNS, tables, totals } from './tables.js';

function describe({ failed, ratio, where, warnings }: Outcome): string {
  return [failed ? `failed: ${where}` : `${ratio.toPrecision(2)} times the tolerance: ${where}`, ...warnings].join(
    '. ',
  );
}

function report(result: Trial): Trial {
  const { family, draw, text, plain, verified } = result;
  if (![plain, verified].every((outcome) => isNear(outcome) && !outcome.warnings.length)) {
    console.log(`${family} ${draw}\n  ${text}\n  plain: ${describe(plain)}\n  verified: ${describe(verified)}\n`);
  }
  return result;
}

const [seed = String(PUBLISHED_SEED), part = ''] = process.argv.slice(2);
const cases = allCases(Number(seed));
const chosen = cases.filter(({ family }) => family.includes(part));
if (!/^\d+$/.test(seed) || !chosen.length) {
  console.error("Give a whole number as the seed, and optionally a part of a family's name.");
  process.exit(2);
}
const trials = chosen.map((each) => report(trial(each)));
const found = breaches(readClaim(), trials, cases.length);
console.log([tables(trials), markdownTable(['', ...SUMMARY_COLUMNS], totals('all', trials)), ...found].join('\n\n'));
process.exitCode = found.length ? 1 : 0;
