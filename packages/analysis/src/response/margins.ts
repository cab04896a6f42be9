// How far an open loop is from the point −1, at which its closed loop would oscillate.
import { nearestTurn, type Logarithm, type Waypoint } from '../stability/follow.js';
import type { ResponseCurve } from './curve.js';

/** Where the curve crosses several times, each margin is the narrowest. One whose crossing does not exist is missing. */
export interface Margins {
  /** In degrees, from −180 to 180: the lag that would bring the point with the modulus 1 to −1. */
  readonly phase?: number;
  /** The frequency of that point, in rad/s. */
  readonly crossover?: number;
  /** The factor on the gain that would bring the point with the phase −180° to −1. */
  readonly gain?: number;
  /** The frequency of that point, in rad/s. */
  readonly phaseCrossover?: number;
}

/** A curve that stays within this of a level runs along it, as that of a pure dead time does, and crosses nothing. */
const ALONG = 1e-9;
/** A curve departs from the line between two of its points by well under this. */
const BULGE = 0.05;
/** The pieces into which a step is cut where it may touch a level and come back. */
const PIECES = 16;
/** A dead time has crossings without end. This many of those nearest to −1 are found exactly. */
const MOST_CROSSINGS = 50;
const BISECTIONS = 60;

type Measure = (point: Logarithm) => number;

/** The places between two points at which a measure passes through 0. */
function zerosBetween(curve: ResponseCurve, a: Waypoint, b: Waypoint, measure: Measure): number[] {
  const [first, last] = [measure(a), measure(b)];
  if (first * last > 0 && Math.min(Math.abs(first), Math.abs(last)) > BULGE) return [];
  const places = Array.from({ length: PIECES + 1 }, (_, k) => (k === PIECES ? b.x : a.x + (k * (b.x - a.x)) / PIECES));
  const values = places.map((x) => measure(curve.valueAt(x)));
  return places.slice(1).flatMap((end, k) => {
    if (values[k] > 0 === values[k + 1] > 0 || !(Math.abs(values[k] - values[k + 1]) > ALONG)) return [];
    let [low, high] = [places[k], end];
    for (let i = 0; i < BISECTIONS; i++) {
      const middle = (low + high) / 2;
      if (measure(curve.valueAt(middle)) > 0 === values[k] > 0) low = middle;
      else high = middle;
    }
    return high;
  });
}

function least<T>(list: readonly T[], size: (each: T) => number): T | undefined {
  return list.toSorted((a, b) => size(a) - size(b))[0];
}

export function marginsOf(curve: ResponseCurve): Margins | undefined {
  const { points } = curve;
  // The phase jumps at a pole or a zero on the axis, and crosses nothing there.
  const steps = points.flatMap((b, k) =>
    k && !b.isTight && !points[k - 1].isTight ? [[points[k - 1], b] as const] : [],
  );
  const withValue = (x: number): Waypoint => ({ ...curve.valueAt(x), x });
  const lagTo180 = ({ phase }: Logarithm): number => nearestTurn(phase + Math.PI, 0);

  const isOffUnit = ([a, b]: (typeof steps)[number]): boolean => Math.abs(a.size) + Math.abs(b.size) > ALONG;
  const unit = steps.filter(isOffUnit).flatMap(([a, b]) => zerosBetween(curve, a, b, ({ size }) => size));
  const phase = least(unit.map(withValue), (point) => Math.abs(lagTo180(point)));

  const candidates = steps.flatMap(([a, b]) => {
    if (Math.abs(a.phase - b.phase) <= ALONG) return [];
    const [low, high] = [Math.min(a.phase, b.phase) - BULGE, Math.max(a.phase, b.phase) + BULGE];
    const [first, last] = [Math.ceil((low - Math.PI) / (2 * Math.PI)), Math.floor((high - Math.PI) / (2 * Math.PI))];
    return Array.from({ length: last - first + 1 }, (_, k) => {
      const level = Math.PI * (2 * (first + k) + 1);
      const share = (level - a.phase) / (b.phase - a.phase);
      const isCrossed = share >= 0 && share <= 1;
      return {
        a,
        b,
        level,
        isCrossed,
        distance: Math.abs(a.size + Math.max(0, Math.min(1, share)) * (b.size - a.size)),
      };
    });
  });
  const nearest = (isCrossed: boolean): typeof candidates =>
    candidates
      .filter((each) => each.isCrossed === isCrossed)
      .sort((a, b) => a.distance - b.distance)
      .slice(0, MOST_CROSSINGS);
  const negative = [...nearest(true), ...nearest(false)]
    .flatMap(({ a, b, level }) => zerosBetween(curve, a, b, (point) => point.phase - level))
    .sort((a, b) => a - b)
    .map(withValue);
  // A loop whose gain at rest is negative starts on the negative axis.
  const [start, next] = points;
  const startsNegative =
    next &&
    Math.abs(lagTo180(start)) < BULGE &&
    Math.abs(next.size - start.size) < (BULGE * (next.x - start.x)) / PIECES;
  if (startsNegative) negative.unshift({ ...start, x: -Infinity });
  const gain = least(negative, ({ size }) => Math.round(Math.abs(size) / ALONG));
  if (!phase && !gain) return undefined;
  return {
    ...(phase && { phase: (180 / Math.PI) * lagTo180(phase), crossover: Math.exp(phase.x) }),
    ...(gain && { gain: Math.exp(-gain.size), phaseCrossover: Math.exp(gain.x) }),
  };
}
