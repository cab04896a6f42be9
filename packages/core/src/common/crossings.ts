import type { Interval } from '../contracts/functions.js';

type Curve = (t: number) => number;

/** Two degrees above a step's polynomial, so that the last coefficients vanish where a curve is that polynomial. */
const DEGREE = 12;
/** What a fit misses is taken to be at most this many times its last two coefficients. */
const TAIL_MARGIN = 4;
/** A fit is resolved where its last coefficients are below this share of its slope. Else it may hide a corner. */
const RESOLVED = 1e-9;
/** Halving an interval more often than this goes below the spacing of doubles. */
const DEEPEST = 56;
/** Past this many fits in one search, a curve is taken to be noise, and its samples alone decide. */
const MOST_FITS = 2000;

/** The Chebyshev points of [0, 1], rising, and the matrix from the values there to Chebyshev coefficients. */
const POINTS = Float64Array.from({ length: DEGREE + 1 }, (_, j) => (1 - Math.cos((Math.PI * j) / DEGREE)) / 2);
const TO_COEFFICIENTS = Float64Array.from({ length: (DEGREE + 1) ** 2 }, (_, at) => {
  const [k, j] = [Math.floor(at / (DEGREE + 1)), at % (DEGREE + 1)];
  return (Math.cos((Math.PI * j * k) / DEGREE) * (j % DEGREE ? 2 : 1) * (k % DEGREE ? 1 : 0.5)) / DEGREE;
});

/** Bisects to the two neighbouring doubles between which a condition that holds at `low` and not at `high` ends. */
export function lastWhere(holds: (t: number) => boolean, low: number, high: number): [number, number] {
  for (;;) {
    const middle = low + (high - low) / 2;
    if (middle <= low || middle >= high) return [low, high];
    if (holds(middle)) low = middle;
    else high = middle;
  }
}

/**
 * Whether samples at the Chebyshev points tell all: the curve cannot leave the band and come back between two of them.
 * That is so where the polynomial through them stays inside the band by more than it may be off, or runs one way.
 */
function samplesSuffice(values: readonly number[], low: number, high: number, noise: number): boolean {
  let centre = values[0];
  let [swing, slope, bends, tail] = [0, 0, 0, 0];
  for (let k = 0, at = 0; k <= DEGREE; k++) {
    let coefficient = 0;
    for (let j = 0; j <= DEGREE; j++) coefficient += TO_COEFFICIENTS[at++] * (values[j] - values[0]);
    const size = Math.abs(coefficient);
    if (k === 0) centre += coefficient;
    else swing += size;
    // The slope of the Chebyshev polynomial of degree k is at most k².
    if (k === 1) slope = size;
    else bends += k * k * size;
    if (k >= DEGREE - 1) tail += size;
  }
  const reach = swing + TAIL_MARGIN * tail;
  const runsOneWay = slope > bends && tail <= RESOLVED * slope + noise;
  return !(reach > noise && reach < Infinity) || (centre - reach >= low && centre + reach <= high) || runsOneWay;
}

/**
 * The first place after `start` where a curve leaves a closed band, however briefly, as the last double inside and the
 * first outside. The interval is halved until a polynomial shows what happens between the samples. NaN counts as inside.
 * What varies by less than `noise` is not looked into.
 */
export function firstExit(
  curve: Curve,
  [start, end]: Interval,
  [low, high]: Interval,
  noise = 0,
): [number, number] | undefined {
  const isOutside = (value: number): boolean => value < low || value > high;
  const values = new Array<number>(DEGREE + 1);
  let fits = 0;

  function search(from: number, to: number, depth: number): [number, number] | undefined {
    const place = (j: number): number => (j === DEGREE ? to : from + (to - from) * POINTS[j]);
    for (let j = 0; j <= DEGREE; j++) values[j] = curve(place(j));
    const middle = place(DEGREE / 2);
    const maySplit = depth < DEEPEST && ++fits < MOST_FITS && from < middle && middle < to;
    if (maySplit && !samplesSuffice(values, low, high, noise))
      return search(from, middle, depth + 1) ?? search(middle, to, depth + 1);
    for (let j = 1; j <= DEGREE; j++)
      if (isOutside(values[j])) return lastWhere((t) => !isOutside(curve(t)), place(j - 1), place(j));
    return undefined;
  }

  return search(start, end, 0);
}

/** The band of all numbers with the sign of this one. */
export function sameSign(value: number): Interval {
  return value > 0 ? [Number.MIN_VALUE, Infinity] : value < 0 ? [-Infinity, -Number.MIN_VALUE] : [0, 0];
}

/** Beyond this argument a front is flat to rounding: e^−40 is 4e-18. */
const FLAT = 40;
/** A sample this near in the argument shows a front at a seventh of its height or more. */
const FRONT_SIGHT = 2;
/** A sample this many times farther from a pole still shows it. */
const POLE_SIGHT = 30;
/** A step that starts on an unseen stretch may be this many times as long, since its first samples are that early. */
const START_REACH = 10;

/**
 * Where a step must end at the latest, if the argument of a steep operation comes nearer to 0 than its samples have seen.
 * `nearest` is the least size of the argument at those samples.
 */
export function firstUnseen(
  steep: 'front' | 'pole',
  argument: Curve,
  [start, end]: Interval,
  nearest: number,
): number | undefined {
  const seen = steep === 'front' ? Math.min(FLAT, nearest) : nearest;
  const unseen = steep === 'front' ? seen - FRONT_SIGHT : seen / POLE_SIGHT;
  if (!(unseen > 0 && unseen < Infinity)) return undefined;
  const first = argument(start);
  if (!(Math.abs(first) <= unseen))
    return firstExit(argument, [start, end], first < 0 ? [-Infinity, -unseen] : [unseen, Infinity])?.[1];
  const edge = (seen + unseen) / 2;
  const exit = firstExit(argument, [start, end], [-edge, edge])?.[1];
  return exit === undefined ? undefined : start + Math.min((end - start) / 2, START_REACH * (exit - start));
}
