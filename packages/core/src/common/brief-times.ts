import type { Interval, ScalarFunction, Switch } from '../contracts/functions.js';
import { firstExit, firstUnseen, sameSign } from './crossings.js';
import { dependsOn } from './functions.js';

/** The middle of the first pulse or front: where its argument stops coming nearer to 0. */
function middleOf(front: Switch, [start, end]: Interval): number[] {
  const nearer = (t: number): number | undefined => firstUnseen('front', front, [t, end], Math.abs(front(t)));
  let middle = start;
  for (let next = nearer(start); next !== undefined; next = nearer(next)) middle = next;
  return middle > start ? [middle] : [];
}

/**
 * Times at which to look at a function so as not to miss what it does only briefly: one just after the start, one on each
 * side of the first jump of each of its first few switches, and the middle of each such pulse.
 */
export function briefTimes(f: ScalarFunction, [start, end]: Interval): number[] {
  if (!dependsOn(f, 't')) return [];
  const span: Interval = [start + 1e-12 * (end - start), end];
  const switches = (f.switches ?? []).filter(({ steep }) => steep !== 'pole');
  const atSwitches = switches.slice(0, 8).flatMap((change) => {
    if (change.steep) return middleOf(change, span);
    const jump = firstExit(change, span, sameSign(change(span[0])));
    if (!jump) return [];
    const [before, after] = jump;
    const margin = 1e-9 * (after - start);
    return change.smooth ? [after] : [before - margin, Math.min(end, after + margin)];
  });
  return [start + 1e-3 * (end - start), ...atSwitches];
}
