import { formatNumber, type SolveContext, type System } from '@fracsolve/core';
import type { Jump } from './switches.js';

/** A first scan has this many points. It is a prime, so that a round period does not fall in step with it. */
const FIRST_SCAN = 251;
/** A scan has this many points in the narrowest gap between two jumps, and evaluates at most this many entries. */
const POINTS_IN_GAP = 3;
const MOST_ENTRIES = 2 ** 18;
/** A bisection ends, with no jump, once the change has fallen by this factor. That of a smooth function halves each time. */
const SMOOTH_FALL = 8;
/** The relative change of state under which a jump must keep its time, to count as one in time alone. */
const NUDGE = 1e-3;

/** Looks at how a right-hand side varies in time with the state held fixed, for what it does not declare. */
export class TimeProbe {
  private readonly values: Float64Array[];
  /** The jumps found so far, by the time after each, and the points of the finest scan. */
  private readonly known = new Set<number>();
  private points = 0;

  constructor(
    private readonly system: System,
    private readonly context: SolveContext,
  ) {
    this.values = [0, 0, 0, 0, 0].map(() => new Float64Array(system.size));
  }

  /** The jump in a step that has been rejected, with any others that the span then turns out to hold. */
  search(state: Float64Array, start: number, end: number): Jump[] {
    const jump = this.findJump(state, start, end);
    if (!jump || this.known.has(jump[1])) return jump ? [jump] : [];
    const { time, switches = [] } = this.system;
    const isDeclared = ([before, after]: Jump): boolean =>
      switches.some((change) => Math.sign(change(before)) !== Math.sign(change(after)));
    const nudged = state.map((value, i) => value * (1 + NUDGE * Math.cos(i)));
    if (this.system.watches || !this.findJump(nudged, ...jump)) return [jump];
    this.known.add(jump[1]);
    const found = this.scan(state).filter((each) => !isDeclared(each));
    const missed = found.find(([, after]) => after < start && after - time[0] > (time[1] - time[0]) * Number.EPSILON);
    if (missed)
      this.warn(`The solver may have stepped over a jump of the right-hand side at t = ${formatNumber(missed[1])}.`);
    return [jump, ...found];
  }

  /** The new jumps in the whole span. Pulses tend to come in trains, so the scan is refined to the narrowest that it finds. */
  scan(state: Float64Array): Jump[] {
    const [start, end] = this.system.time;
    const most = Math.max(FIRST_SCAN, MOST_ENTRIES / this.system.size);
    const found: Jump[] = [];
    for (;;) {
      const times = [...this.known].sort((a, b) => a - b);
      const narrowest = times.reduce((least, t, k) => (k ? Math.min(least, t - times[k - 1]) : least), Infinity);
      const needed = Math.max(FIRST_SCAN, (POINTS_IN_GAP * (end - start)) / narrowest);
      if (this.points >= needed) return found;
      if (this.points >= most) {
        this.warn(`The right-hand side has pulses as short as ${formatNumber(narrowest)}, too short to find them all.`);
        return found;
      }
      this.points = Math.ceil(Math.min(most, Math.max(needed, 2 * this.points)));
      this.sweep(state, found);
    }
  }

  /** The largest finite size of the right-hand side at these times. */
  largest(state: Float64Array, times: Iterable<number>): number {
    let largest = 0;
    for (const t of times) {
      this.system.rhs(t, state, this.values[0]);
      for (const value of this.values[0])
        if (Math.abs(value) > largest && Number.isFinite(value)) largest = Math.abs(value);
    }
    return largest;
  }

  private sweep(state: Float64Array, found: Jump[]): void {
    const { rhs, time } = this.system;
    const timeOf = (k: number): number => Math.min(time[1], time[0] + ((time[1] - time[0]) * k) / this.points);
    const searchBetween = (from: number, to: number, depth: number): void => {
      const jump = from < to && depth < POINTS_IN_GAP && this.findJump(state, from, to);
      if (!jump) return;
      if (!this.known.has(jump[1]) && jump[0] > time[0]) found.push(jump);
      this.known.add(jump[1]);
      searchBetween(from, jump[0], depth + 1);
      searchBetween(jump[1], to, depth + 1);
    };

    let [, , , before, after] = this.values;
    try {
      rhs(time[0], state, before);
      for (let k = 1; k <= this.points; k++, [before, after] = [after, before]) {
        rhs(timeOf(k), state, after);
        if (distance(before, after) > 0) searchBetween(timeOf(k - 1), timeOf(k), 0);
      }
    } catch {
      // The solution may never pair this state with that time. If it does, the step there will throw.
    }
  }

  /** Bisects towards the larger change. */
  private findJump(state: Float64Array, start: number, end: number): Jump | undefined {
    const { rhs } = this.system;
    let [low, middle, high] = this.values;
    rhs(start, state, low);
    rhs(end, state, high);
    const whole = distance(low, high);
    for (let change = whole; change > whole / SMOOTH_FALL;) {
      const t = start + (end - start) / 2;
      if (t <= start || t >= end) return [start, end];
      rhs(t, state, middle);
      const [first, second] = [distance(low, middle), distance(middle, high)];
      if (first > second) [end, high, middle] = [t, middle, high];
      else [start, low, middle] = [t, middle, low];
      change = Math.max(first, second);
    }
    return undefined;
  }

  private warn(fault: string): void {
    this.context.warn(`${fault} List the times of the jumps in "jumps", or write the equation in a problem file.`);
  }
}

function distance(a: Float64Array, b: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < a.length; i++) largest = Math.max(largest, Math.abs(a[i] - b[i]));
  return largest;
}
