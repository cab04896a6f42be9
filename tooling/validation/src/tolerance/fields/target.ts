import { isNear, NEAR } from '../claim.js';
import type { FieldTrial } from './study.js';

/** At least this share of the problems must be within `NEAR` times the tolerance. The rest must carry a warning. */
export const TARGET_PERCENT = 95;

/** The ways in which the trials miss the target. */
export function shortfalls(trials: readonly FieldTrial[]): string[] {
  const near = trials.filter(isNear).length;
  const found = trials
    .filter((each) => !isNear(each) && !each.warnings.length)
    .map(
      ({ family, draw, failed, where }) => `${family} ${draw} ${failed ? 'failed' : 'is wrong in silence'}: ${where}`,
    );
  if (100 * near < TARGET_PERCENT * trials.length) {
    found.push(
      `Only ${near} of ${trials.length} fields are within ${NEAR} times the tolerance, which is under ${TARGET_PERCENT}%.`,
    );
  }
  return found;
}
