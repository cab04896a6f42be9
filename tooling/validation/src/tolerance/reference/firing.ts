// A linear equation whose unknown is reset. The memory does not see a jump, so each reset adds the same response.
import { NEAR } from '../claim.js';
import { FLOOR, type KnownProblem } from '../known-problem.js';
import { rounded } from '../random.js';
import { bisect } from './closed-forms.js';

/** The search for a crossing lengthens the time by this factor, which keeps it well within the gap between two. */
const SCAN = 1.01;
/** The earliest time that is searched. */
const EARLIEST = 1e-6;
/** The relative step of the difference quotient for a slope. */
const NUDGE = 1e-6;

/** The solution leaves a reset with an infinite slope. Values are not compared within this share of the gap to the next. */
const BLIND_SHARE = 0.02;

/** The first time after `from` at which f, negative just after it, is no longer so. */
export function nextCrossing(f: (t: number) => number, from: number): number {
  let low = Math.max(from, EARLIEST);
  while (f(low * SCAN) < 0) low *= SCAN;
  return bisect(f, low, low * SCAN);
}

export interface Neuron {
  /** The solution with no resets. */
  readonly free: (t: number) => number;
  /** What a jump of 1 adds to it, by the time since the jump. */
  readonly afterJump: (age: number) => number;
  /** The unknown falls to this value whenever it reaches 1. */
  readonly rest: number;
  /** A delay, after which the right side feels each reset. */
  readonly lag?: number;
}

/** The answer for an unknown v, over a span that ends halfway between the last of `count` resets and the next. */
export function firing(
  { free, afterJump, rest, lag = 0 }: Neuron,
  count: number,
  tolerance: number,
): Omit<KnownProblem, 'input'> {
  const resets: number[] = [];
  const v = (t: number): number =>
    resets.reduce((sum, reset) => (t > reset ? sum + (rest - 1) * afterJump(t - reset) : sum), free(t));
  while (resets.length <= count) resets.push(nextCrossing((t) => v(t) - 1, resets.at(-1) ?? 0));
  const times = resets.slice(0, count);
  const timeScale = times.map((t) => (NUDGE * t) / (1 - v(t - NUDGE * t)));
  // A reset that is near enough in time must not count as an error in the value.
  const margins = times.map((t, k) => Math.max(BLIND_SHARE * (resets[k + 1] - t), NEAR * tolerance * timeScale[k]));
  const isNear = (t: number): boolean => times.some((reset, k) => Math.abs(t - reset) < margins[k]);
  return {
    time: [0, rounded((resets[count - 1] + resets[count]) / 2)],
    names: ['v'],
    exact: (t) => [v(t)],
    floor: FLOOR.peak,
    events: { times, timeScale },
    isOnJump: (t) => isNear(t) || isNear(t - lag),
  };
}
