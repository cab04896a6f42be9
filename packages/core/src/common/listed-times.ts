import type { Switch } from '../contracts/functions.js';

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
