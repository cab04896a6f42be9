import type { Domain, Interval } from '@fracsolve/core';

/** The interval of each axis of a domain. */
export function spansOf({ x, y }: Domain): Interval[] {
  return y ? [x, y] : [x];
}
