import { cpus } from 'node:os';
import { linkTo, type SummedSection } from '../../section.js';
import { NEAR } from '../claim.js';
import { PUBLISHED_SEED } from '../study.js';
import { summary } from '../tables.js';
import { AGREEMENT, allFieldCases } from './draw.js';
import { LAYOUT } from './probes.js';
import { fieldTrial, MOST_SECONDS } from './study.js';
import { fieldTables } from './tables.js';
import { shortfalls, TARGET_PERCENT } from './target.js';

const HEADING = 'The tolerance study of fields';

/** Runs the whole study of fields. It misses where the target is not met. */
export function fieldSection(): SummedSection {
  const trials = allFieldCases(PUBLISHED_SEED).map(fieldTrial);
  const text = [
    `## ${HEADING}`,
    `The default schemes on ${trials.length} problem files with random parameters, chosen to be awkward. None names a scheme or a grid. Most leave \`rtol\` at 1e-6, and some ask for 1e-4 or 1e-8. The target is that at least ${TARGET_PERCENT}% are within ${NEAR} times the tolerance, and that the rest carry a warning.`,
    `The true values come from closed forms, manufactured solutions, Laplace transforms of layered media, Fourier series and integrals, or a spectral Galerkin method in weighted Jacobi polynomials. Each that is not a closed form is computed at two resolutions. Where those differ by over ${AGREEMENT} times the tolerance, another problem is drawn, which "redrawn" counts.`,
    `The error of a problem is the largest at its output times after the start, over \`rtol\` times the field's largest value at those times. It is taken at the output places. Where the file names none, it is taken at probes that cover the domain and crowd towards its ends and features. Probes keep ${LAYOUT.interval.exempt} of an interval, or ${LAYOUT.rectangle.exempt} of a rectangle, away from a singular place: an end or a jump of a problem that is fractional in space, a corner whose sides disagree, or a point mass on a rectangle.`,
    `A solve that is refused, fails or takes over ${MOST_SECONDS} seconds is not within the tolerance, and is left out of the medians and extremes. A warning is needless on a result within ${NEAR} times the tolerance. "Estimate/error" is \`errorEstimate\` over the largest true error at the probes and output places. The seconds are those of reading and solving, on ${cpus()[0]?.model ?? 'an unknown processor'}.`,
    `To try other problems and list the misses, run \`npx tsx --tsconfig tsconfig.json tooling/validation/src/tolerance/fields/main.ts SEED [FAMILY [DRAW]]\`. This page has the seed ${PUBLISHED_SEED}.`,
    fieldTables(trials),
  ].join('\n\n');
  return {
    text,
    summary: [summary(linkTo(HEADING, 'the named models of fields'), trials)],
    misses: shortfalls(trials),
  };
}
