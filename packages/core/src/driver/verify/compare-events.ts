import type { EventRecord } from '../../contracts/problem.js';
import type { Solution } from '../../contracts/solution.js';
import { joinMisses, type Miss } from './comparison.js';

/**
 * Pairs the events of two solves, by name and in order. Their times must agree to the share `relative` of the time since
 * the start, or of the time up to `opening` where that is more.
 */
export function compareEvents(coarse: Solution, fine: Solution, relative: number, opening: number): Miss | undefined {
  const [start] = coarse.time;
  const end = Math.min(coarse.time[1], fine.time[1]);
  const elapsed = (t: number): number => Math.max(t, opening) - start;
  const isNear = (t: number, other: number): boolean =>
    Math.abs(t - other) <= relative * elapsed(t) + 4 * Number.EPSILON * Math.abs(t);

  function firstMiss(name: string): Miss | undefined {
    const named = ({ events }: Solution): EventRecord[] => events.filter((event) => event.name === name);
    const [longer, shorter] = [named(coarse), named(fine)].sort((a, b) => b.length - a.length);
    for (const [k, { t, direction }] of longer.entries()) {
      const twin = shorter.at(k);
      // A crossing at the very end of one solve may fall just after the end of the other.
      if (isNear(t, twin?.t ?? end) && direction === (twin?.direction ?? direction)) continue;
      const share = twin?.direction === direction ? Math.abs(t - twin.t) / elapsed(Math.max(t, twin.t)) : undefined;
      return { holdsUntil: Math.min(t, twin?.t ?? end), name, share, isEvent: true };
    }
    return undefined;
  }

  const names = new Set([...coarse.events, ...fine.events].map(({ name }) => name));
  return [...names].map(firstMiss).reduce(joinMisses, undefined);
}
