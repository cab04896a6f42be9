import type { Interval, Switch } from '../contracts/functions.js';

/** How many of these rising times are at most t. */
export function countUpTo(times: ArrayLike<number>, t: number): number {
  let low = 0;
  let high = times.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (times[middle] <= t) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Up to this many times are passed one by one, before a search by halves is the quicker. */
const SHORT_WALK = 8;

/** The same as `countUpTo`, and quicker where the count is near a guess. */
export function countNear(times: ArrayLike<number>, t: number, guess: number): number {
  for (let count = guess, walked = 0; walked < SHORT_WALK; walked++) {
    if (count > 0 && t < times[count - 1]) count--;
    else if (count < times.length && t >= times[count]) count++;
    else return count;
  }
  return countUpTo(times, t);
}

/** How many of these rising times are below t, where that is known to be from `low` to `high`. */
export function countBelow(times: ArrayLike<number>, t: number, low = 0, high = times.length): number {
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (times[middle] < t) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The two ends of a span and, between them, the times of several rising lists. Each stands once, in order. */
export function mergeTimes(lists: readonly ArrayLike<number>[], [start, end]: Interval): Float64Array {
  let merged = Float64Array.of(start, end);
  for (const list of lists) {
    const last = countBelow(list, end);
    const both = new Float64Array(merged.length + last);
    let count = 0;
    for (let i = 0, j = countUpTo(list, start); i < merged.length;) {
      const next = j < last && list[j] < merged[i] ? list[j++] : merged[i++];
      if (count === 0 || next > both[count - 1]) both[count++] = next;
    }
    merged = both.subarray(0, count);
  }
  return merged;
}

/** How many times these switches list. */
export function countListed(switches: readonly Switch[] = []): number {
  return switches.reduce((sum, { times }) => sum + (times?.length ?? 0), 0);
}

/** One switch that changes sign at each of these rising times. There must be at least one. */
export function switchAtTimes(times: ArrayLike<number>): Switch {
  function change(t: number): number {
    const passed = countUpTo(times, t);
    const since = passed > 0 ? t - times[passed - 1] : Infinity;
    const until = passed < times.length ? times[passed] - t : Infinity;
    return (passed % 2 ? 1 : -1) * Math.max(Number.MIN_VALUE, Math.min(since, until));
  }
  return Object.assign(change, { times });
}

/** The same switch, seen through a change of time such as t − 1. */
export function switchThrough(change: Switch, timeAt: (t: number) => number): Switch {
  return Object.assign((t: number) => change(timeAt(t)), { smooth: change.smooth, steep: change.steep });
}
