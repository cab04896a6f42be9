// Follows a complex function along a path, closely enough that no turn of its phase is missed.

/** The logarithm of a complex number: that of its modulus, and its phase in radians. */
export interface Logarithm {
  readonly size: number;
  readonly phase: number;
}

/** A point of the path. Its `phase` is continuous from the start, and may be many turns from 0. */
export interface Waypoint extends Logarithm {
  readonly x: number;
  /** True where no step was short enough to get here smoothly: a zero or a pole lies on the path. */
  readonly isTight?: boolean;
}

/** Over one step the logarithm may depart from a straight line by about an eighth of this. */
const MOST_BEND = 0.1;
const FIRST_STEP = 0.01;
/** A zero or a pole within a few times this of the path counts as on it. Slopes by differences are right to about 1e-10. */
const LEAST_STEP = 1e-9;
/** Steps that are not smooth grow by this factor. Any faster, and they would never fall behind the pole that they left. */
const ROUGH_GROWTH = 1.1;
/** The share of a step over which the slope at each of its ends is measured. */
const PROBE = 1e-3;

/** The value of a phase that is nearest to `near`. */
export function nearestTurn(phase: number, near: number): number {
  return phase + 2 * Math.PI * Math.round((near - phase) / (2 * Math.PI));
}

/** The change from one logarithm to another, with the turn of the phase that is nearest to `expected`. */
function change(from: Logarithm, to: Logarithm, expected = 0): [size: number, phase: number] {
  return [to.size - from.size, nearestTurn(to.phase - from.phase, expected)];
}

/**
 * The points of a path from `from` up to `to`, both included. A step stands where the slopes at its two ends and its whole
 * change all agree. Zeros that it passed unseen would have left a change of slope behind. The path ends early where the
 * function is no longer finite.
 */
export function* follow(
  f: (x: number) => Logarithm,
  from: number,
  to: number,
  longestStep = (_x: number): number => Infinity,
): Generator<Waypoint, void> {
  let here: Waypoint = { ...f(from), x: from };
  let [step, least] = [FIRST_STEP, LEAST_STEP];
  if (!Number.isFinite(here.size)) return;
  yield here;
  while (here.x < to) {
    step = Math.min(step, longestStep(here.x));
    const x = here.x + step < to - least ? here.x + step : to;
    const probe = PROBE * (x - here.x);
    const there = f(x);
    const [first, last] = [change(here, f(here.x + probe)), change(f(x - probe), there)].map((pair) =>
      pair.map((each) => each / PROBE),
    );
    const whole = change(here, there, (first[1] + last[1]) / 2);
    const bend = Math.max(...[first, last].map((end) => 2 * Math.hypot(end[0] - whole[0], end[1] - whole[1])));
    const isSmooth = bend <= MOST_BEND;
    if (!isSmooth && step > least) {
      step = Math.min(step, x - here.x) / 2;
      continue;
    }
    if (!Number.isFinite(there.size) && least > FIRST_STEP) return;
    // Where rounding roughens a whole stretch, ever longer steps get past it.
    least = isSmooth ? LEAST_STEP : ROUGH_GROWTH * least;
    step = isSmooth ? step * (bend < MOST_BEND / 4 ? 2 : 1) : least;
    if (!Number.isFinite(there.size)) continue;
    const phase = here.phase + (isSmooth ? whole : change(here, there))[1];
    yield (here = { x, size: there.size, phase, isTight: !isSmooth });
  }
}
