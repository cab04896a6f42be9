import { linkTo, type SummedSection } from '../section.js';
import { breaches, NEAR, readClaim } from './claim.js';
import { FLOOR } from './known-problem.js';
import { allCases, PUBLISHED_SEED, TOLERANCES, trial } from './study.js';
import { tables, totals } from './tables.js';

const short = (value: number): string => value.toExponential(0);

const HEADING = 'The tolerance study';

/** Runs the whole study. It misses where the README's statement about it does not hold. */
export function toleranceSection(): SummedSection {
  const trials = allCases(PUBLISHED_SEED).map(trial);
  const text = [
    `## ${HEADING}`,
    `The adaptive solver on ${trials.length} problems with random parameters, most of them chosen to be awkward. \`rtol\` runs from ${short(Math.max(...TOLERANCES))} to ${short(Math.min(...TOLERANCES))}, and only one family gives \`atol\`. The true values come from closed forms, quadrature, Laplace inversion, manufactured solutions, or collocation on a fine fixed mesh.`,
    `The figure of a problem is its largest error over the tolerance, at random times that include early ones. An unknown that changes sign counts against its largest size. One that keeps its sign counts against its present size, down to ${short(FLOOR.usual)} of its peak, or to ${short(FLOOR.deep)} in the families of growth and decay. Where an unknown reaches 0 in a finite time, the peak serves. The time of an event counts by the error in the unknown that would shift it so far, and a missed event is an infinite error. A parameter that a condition fixes counts against its own size. Nothing is compared on a jump of the solution, or right beside a reset.`,
    `A solve that fails or is refused is not within any tolerance, and is left out of "worst" alone. "Wrong in silence" is over ${NEAR} times the tolerance with no warning, other than that a solution jumps at the start. To try other problems and list the misses, run \`npx tsx tooling/validation/src/tolerance/main.ts SEED [FAMILY]\`. This page has the seed ${PUBLISHED_SEED}.`,
    tables(trials),
  ].join('\n\n');
  return {
    text,
    summary: totals(linkTo(HEADING, 'systems of equations'), trials),
    misses: breaches(readClaim(), trials),
  };
}
