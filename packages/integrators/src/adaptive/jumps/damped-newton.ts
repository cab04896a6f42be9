import { allFinite, largestMagnitude } from '@fracsolve/core/internal';

/** Enough for a double root, to which Newton's method converges only linearly. */
const MOST_ITERATIONS = 200;
/** An exponential, such as a diode's law, can make the first correction too long by this much. */
const LEAST_DAMPING = 1e-18;
/** Corrections below this share of the unknowns have converged. Below `stalled`, those that no longer fall are rounding. */
const SMALL = { converged: 1e-13, stalled: 1e-8 };
/** An unknown that tends to 0 is measured against this share of the largest size that it has had. */
const OF_PEAK = 1e-3;
/** A change this far below the largest unknown is that of one which stands still, and need not converge. */
const NEGLIGIBLE = 1e-30;

/**
 * The change from `start` that makes a residual 0, or nothing where none is found. Each correction is shortened until the
 * next would be smaller, which does not depend on the units of the equations (Deuflhard's natural monotonicity test).
 * `linearize` gives the map from a residual to its correction, or nothing for a singular matrix.
 */
export function dampedNewton(
  start: Float64Array,
  residualAt: (change: Float64Array) => Float64Array,
  linearize: (change: Float64Array) => ((residual: Float64Array) => Float64Array) | undefined,
): Float64Array | undefined {
  const peaks = start.map(Math.abs);
  let change = new Float64Array(start.length);
  let residual = residualAt(change);
  for (let iteration = 0; iteration < MOST_ITERATIONS && allFinite(residual); iteration++) {
    if (largestMagnitude(residual) === 0) return change;
    const solve = linearize(change);
    const correction = solve?.(residual);
    if (!solve || !correction || !allFinite(correction)) return undefined;
    const sizes = start.map((value, i) =>
      Math.max(Math.abs(value + change[i]), Math.abs(correction[i]), OF_PEAK * peaks[i]),
    );
    const least = NEGLIGIBLE * largestMagnitude(sizes);
    const relative = (values: Float64Array): number =>
      largestMagnitude(values.map((value, i) => value / (sizes[i] + least) || 0));
    const along = (share: number): Float64Array<ArrayBuffer> => change.map((value, i) => value + share * correction[i]);
    if (relative(correction) < SMALL.converged) return along(1);
    let damping = 1;
    for (; ; damping /= 2) {
      residual = residualAt(along(damping));
      const next = allFinite(residual) ? solve(residual) : undefined;
      // An unknown that only now begins to move has no size to be measured by, so a fall in absolute terms counts too.
      if (next && [relative, largestMagnitude].some((norm) => norm(next) < (1 - damping / 2) * norm(correction))) break;
      if (largestMagnitude(correction) < SMALL.stalled * largestMagnitude(sizes)) return along(1);
      if (damping < LEAST_DAMPING) return undefined;
    }
    change = along(damping);
    change.forEach((value, i) => (peaks[i] = Math.max(peaks[i], Math.abs(start[i] + value))));
  }
  return undefined;
}
