import type { Derivative } from '@fracsolve/core';
import { CLEARANCE, type Contour } from './contour.js';
import { modeError } from './mode-error.js';
import { ModeLadder } from './mode-ladder.js';

/** Contours are tried with modes this fine, so that the error which remains is the contour's own. */
const TRIAL_ACCURACY = 1e-16;
/** An error this small ends the search. */
const GOOD = 1e-12;
/** A contour with a larger error is of no use: this is a tenth of the default tolerance. */
const POOR = 1e-7;
/** A sector that reaches less than this past the imaginary axis would need many thousands of modes. */
const NARROWEST = Math.PI / 40;
/** So would a contour that rises higher than this, in units of 1/span: about 3 modes for each unit. */
const HIGHEST = 4000;

/** A sum of powers of s from 0 to 1. Its modes are known to be right, so it is spared the search and the test. */
export function isPowerLaw({ powers, analyticAngle }: Derivative): boolean {
  return analyticAngle === Infinity && powers !== undefined && powers.every(({ order }) => order >= 0 && order <= 1);
}

/** The contour of a power law: the negative axis. */
export const NEGATIVE_AXIS: Contour = { shift: 0, height: 0, sector: Infinity };

function errorOn(derivative: Derivative, contour: Contour, span: number): number {
  return modeError(new ModeLadder(derivative, contour, TRIAL_ACCURACY), span, POOR).avoidable;
}

/** The least whole number up to `most` that passes, where all above it do too. */
function leastPassing(most: number, passes: (count: number) => boolean): number {
  let [fails, works] = [0, 1];
  while (works < most && !passes(works)) [fails, works] = [works, Math.min(most, 2 * works)];
  while (works - fails > 1) {
    const middle = Math.floor((fails + works) / 2);
    if (passes(middle)) works = middle;
    else fails = middle;
  }
  return works;
}

/**
 * A contour around singularities near the imaginary axis or to the right of it, for a kernel that oscillates or grows
 * exponentially. It first finds how far from 0 they lie, and then how far to the right, which is the rate of growth.
 */
function enclosingContour(derivative: Derivative, span: number): Contour | undefined {
  const sector = Math.PI;
  for (let radius = CLEARANCE / span; 2 * radius * span <= HIGHEST; radius *= Math.SQRT2) {
    // Tried for the short span that suits its size, this contour has few modes. Its ray meets the imaginary axis at `height`.
    if (!(errorOn(derivative, { shift: radius, height: radius, sector }, CLEARANCE / radius) <= POOR)) continue;
    const height = 2 * radius;
    const passes = (units: number): boolean =>
      errorOn(derivative, { shift: units / span, height, sector }, span) <= POOR;
    return { shift: (leastPassing(Math.ceil(radius * span), passes) + CLEARANCE) / span, height, sector };
  }
  return undefined;
}

/** The contours worth trying, the cheapest first. `analyticAngle` is taken as a hint, and not on trust. */
function* candidates(derivative: Derivative, span: number): Generator<Contour> {
  const { analyticAngle } = derivative;
  const isWide = analyticAngle >= Math.PI / 2 + NARROWEST;
  if (isWide) yield { shift: 0, height: 0, sector: analyticAngle };
  // A shift keeps clear of s = 0, where the symbol of a kernel that grows like a power is unbounded.
  const widest = isWide ? Math.min(Math.PI, analyticAngle) : Math.PI;
  for (let opening = widest - Math.PI / 2; opening >= NARROWEST; opening /= 2)
    yield { shift: CLEARANCE / span, height: 0, sector: Math.PI / 2 + opening };
  const enclosing = enclosingContour(derivative, span);
  if (enclosing) yield enclosing;
}

function search(derivative: Derivative, span: number): Contour | undefined {
  let best: Contour | undefined;
  let least = POOR;
  for (const contour of candidates(derivative, span)) {
    const error = errorOn(derivative, contour, span);
    if (error <= GOOD) return contour;
    if (error <= least) [best, least] = [contour, error];
  }
  return best;
}

const lastSearch = new WeakMap<Derivative, { span: number; contour?: Contour }>();

/** A contour whose modes reproduce the kernel over a span, if there is one. The order must be at most 1. */
export function findContour(derivative: Derivative, span: number): Contour | undefined {
  if (isPowerLaw(derivative)) return NEGATIVE_AXIS;
  if (lastSearch.get(derivative)?.span !== span)
    lastSearch.set(derivative, { span, contour: search(derivative, span) });
  return lastSearch.get(derivative)?.contour;
}
