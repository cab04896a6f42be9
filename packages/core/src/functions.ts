import type { Interval, Point, ScalarFunction, Switch, Variable } from './contracts/functions.js';
import { firstExit, firstUnseen, sameSign } from './crossings.js';

/** A point to fill in and reuse. Every point has the same shape, which keeps users' functions fast. */
export function createPoint({ x = 0, y = 0, t = 0, u = 0, alpha = 0 }: Partial<Point> = {}): Point {
  return { x, y, t, u, alpha };
}

export function constantFunction(value: number): ScalarFunction {
  return Object.assign(() => value, { text: String(value), variables: [], derivative: () => constantFunction(0) });
}

/** False only when the function is known not to depend on the variable. */
export function dependsOn(f: ScalarFunction, variable: Variable): boolean {
  return f.variables?.includes(variable) ?? true;
}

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

/** The value of a function that is known to be constant. */
export function constantValue(f: ScalarFunction): number | undefined {
  return f.variables?.length === 0 ? f(createPoint()) : undefined;
}
