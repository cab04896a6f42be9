import type { SolveContext, System } from '@fracsolve/core';

/**
 * The slack begins at this share of the time to the first output. A system that is not linear could be thrown onto another
 * branch by a large error, so its tolerance is loosened to no more than `loosest`.
 */
const EARLY = { share: 0.1, loosest: 0.03 };

/**
 * The factor by which a step that ends at t may exceed the tolerance. A grid that is chosen for the output times does not
 * resolve the field long before the first of them, so the steps need not either, and that saves half of them. What such a
 * step misses lies between its stages and is soon forgotten, and the check of the grid takes other steps. What it misses of a
 * flash of a source would never be forgotten, so a supply that varies in time allows no slack.
 */
export function earlySlack(
  { gridTolerance, outputTimes, rtol }: SolveContext,
  { time: [start], affine, steadySupply }: System,
  t: number,
): number {
  if (!gridTolerance || !steadySupply) return 1;
  const first = outputTimes.find((each) => each > start) ?? start;
  return Math.max(
    1,
    Math.min((EARLY.share * (first - start)) / (t - start), affine ? Infinity : EARLY.loosest / rtol) || 1,
  );
}
