// What the README says of the study is read from its own words, so that the two cannot drift apart.
import { readFileSync } from 'node:fs';
import type { Outcome, Trial } from './study.js';

const README = new URL('../../../../README.md', import.meta.url);

/** The sentence, in which N and P stand for numbers. Line breaks do not matter. */
const SENTENCE =
  'On N awkward problems with independent answers, at least P% are within ten times the tolerance; with `verify`, none is wrong in silence';

/** The "ten times" of the sentence. */
export const NEAR = 10;

export interface Claim {
  readonly problems: number;
  readonly percent: number;
}

export const isNear = ({ ratio }: Outcome): boolean => ratio <= NEAR;

export const isSilentlyWrong = (outcome: Outcome): boolean =>
  !isNear(outcome) && !outcome.failed && outcome.warnings.length === 0;

export function readClaim(readme: string = readFileSync(README, 'utf8')): Claim | undefined {
  const pattern = new RegExp(SENTENCE.replace('N', '([\\d,]+)').replace('P', '([\\d.]+)'));
  const match = pattern.exec(readme.replace(/\s+/g, ' '));
  return match ? { problems: Number(match[1].replaceAll(',', '')), percent: Number(match[2]) } : undefined;
}

/**
 * The ways in which trials contradict the claim, where the whole study has `problems` cases. The share must hold with
 * `verify` too, or a check that always warned or failed would pass.
 */
export function breaches(claim: Claim | undefined, trials: readonly Trial[], problems = trials.length): string[] {
  if (!claim) return [`The README must say: "${SENTENCE}", with numbers for N and P.`];
  const found: string[] = [];
  if (claim.problems !== problems)
    found.push(`The README counts ${claim.problems} problems, and the study ${problems}.`);
  for (const mode of ['plain', 'verified'] as const) {
    const near = trials.filter((each) => isNear(each[mode])).length;
    if (100 * near >= claim.percent * trials.length) continue;
    found.push(
      `Only ${near} of ${trials.length} ${mode} solves are near enough, where the README says ${claim.percent}%.`,
    );
  }
  for (const { family, draw, verified } of trials) {
    if (isSilentlyWrong(verified)) found.push(`With verify, ${family} ${draw} is wrong in silence: ${verified.where}.`);
  }
  return found;
}
