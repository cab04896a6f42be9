import type { Switch } from '@fracsolve/core';
import { countUpTo, firstExit, firstUnseen, sameSign } from '@fracsolve/core/internal';

/** A jump or a kink between two neighbouring doubles: the last before it, and the first after. */
export type Jump = readonly [before: number, after: number];

/** The double before this one. The factor is a little over half a unit of the last place, so the difference rounds down. */
export function justBelow(value: number): number {
  return Number.isFinite(value) ? value - Math.max(Number.MIN_VALUE, 0.501 * Number.EPSILON * Math.abs(value)) : value;
}

function firstListed(times: ArrayLike<number>, from: number, to: number): Jump | undefined {
  const next = times[countUpTo(times, from)];
  return next <= to ? [justBelow(next), next] : undefined;
}

/** The earliest change of sign of any switch that is not steep. */
export function findSwitch(switches: readonly Switch[], from: number, to: number): Jump | undefined {
  let earliest: Jump | undefined;
  for (const change of switches) {
    const end = earliest?.[0] ?? to;
    if (change.steep || from >= end) continue;
    const found = change.times
      ? firstListed(change.times, from, end)
      : firstExit(change, [from, end], sameSign(change(from)));
    earliest = found ?? earliest;
  }
  return earliest;
}

/** The earliest time at which a front or a pole comes nearer than at any of the rising `times`. */
export function findSteep(
  switches: readonly Switch[],
  from: number,
  times: Float64Array,
  resolution: number,
): number | undefined {
  let earliest: number | undefined;
  for (const argument of switches) {
    if (!argument.steep) continue;
    // No step is short enough to see a pole at its very start. The step size control deals with that.
    const start = argument(from);
    if (argument.steep === 'pole' && !(Math.abs(start) > Math.abs(argument(from + resolution) - start))) continue;
    let nearest = Infinity;
    for (const t of times) nearest = Math.min(nearest, Math.abs(argument(t)));
    earliest = firstUnseen(argument.steep, argument, [from, earliest ?? times[times.length - 1]], nearest) ?? earliest;
  }
  return earliest;
}
