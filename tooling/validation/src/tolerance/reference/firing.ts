// A linear equation whose unknown is reset. The memory does not see a jump, so each reset adds the same response.
import { FLOOR, type KnownProblem } from '../known-problem.js';
import { rounded } from '../random.js';
import { bisect } from './closed-forms.js';

/** The search for a crossing lengthens the time by this factor, which keeps it well within the gap between two. */
const SCAN = 1.01;
/** The earliest time that is searched. */
const EARLIEST = 1e-6;
/** The relative step of the difference quotient for a slope. */
const NUDGE = 1e-6;

/**
 * The share of a crossing's time scale around it in which values are not compared. The loosest tolerance may shift a
 * reset by half of this, and the solution leaves it with an infinite slope.
 */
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
export function firing({ free, afterJump, rest, lag = 0 }: Neuron, count: number): Omit<KnownProblem, 'input'> {
  const resets: number[] = [];
  const v = (t: number): number =>
    resets.reduce((sum, reset) => (t > reset ? sum + (rest - 1) * afterJump(t - reset) : sum), free(t));
  while (resets.length <= count) resets.push(nextCrossing((t) => v(t) - 1, resets.at(-1) ?? 0));
  const times = resets.slice(0, count);
  const timeScale = times.map((t) => (NUDGE * t) / (1 - v(t - NUDGE * t)));
  const isNear = (t: number): boolean => times.some((reset, k) => Math.abs(t - reset) < BLIND_SHARE * timeScale[k]);
  return {
    time: [0, rounded((resets[count - 1] + resets[count]) / 2)],
    names: ['v'],
    exact: (t) => [v(t)],
    floor: FLOOR.peak,
    events: { times, timeScale },
    isOnJump: (t) => isNear(t) || isNear(t - lag),
  };
}
