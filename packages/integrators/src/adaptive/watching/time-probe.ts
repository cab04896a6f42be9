import type { SolveContext, System } from '@fracsolve/core';
import { formatNumber, spend } from '@fracsolve/core/internal';
import { scalarsOf } from '../../common/fields.js';
import type { Jump } from './switches.js';

/** A first scan has this many intervals. It is a prime, so that a round period does not fall in step with it. */
const FIRST_SCAN = 251;
/** A scan is refined by this factor while it finds more, and to this many points in the narrowest gap between jumps. */
const FINER = 5;
const POINTS_IN_GAP = 3;
/** No scan but the first evaluates more entries than this, which keeps a scan to some milliseconds. */
const MOST_ENTRIES = 2 ** 18;
/**
 * A bend is a second difference of the samples. It is sharp where it is `ratio` times those so many samples away, on one
 * side at least. Noise and waves bend everywhere alike.
 */
const SHARP = { ratio: 100, distances: [2, 3, 4] };
/** A change below this share of an entry's range over the span may be rounding, and is too small to matter. */
const NEGLIGIBLE = 1e-9;
/** A bisection ends, with no jump, once the change has fallen by this factor. That of a smooth function halves each time. */
const SMOOTH_FALL = 8;
/** The values must hardly change so many doubles to each side of a jump. The counts are odd and far apart, to catch stairs of any width. */
const QUIET = [3, 17, 89, 433, 2203, 11003, 55001, 275003];
/** So many entries of the right-hand side are searched for a jump in a rejected step, from the one that changes most. */
const MOST_SEARCHED = 4;
/** The relative change of state under which a jump must keep its time, to count as one in time alone. */
const NUDGE = 1e-3;

/** Looks at how a right-hand side varies in time with the state held fixed, for what it does not declare. */
export class TimeProbe {
  /** How far each entry has been seen to range over the span. */
  readonly range: Float64Array;
  private readonly values: Float64Array;
  /** The jumps found so far, by the time after each, and the intervals of the finest scan. */
  private readonly known = new Set<number>();
  private intervals = 0;

  constructor(
    private readonly system: System,
    private readonly context: SolveContext,
  ) {
    this.range = new Float64Array(system.size);
    this.values = new Float64Array(system.size);
  }

  /** The largest finite size of the right-hand side at these times. */
  largest(state: Float64Array, times: Iterable<number>): number {
    let largest = 0;
    for (const t of times) {
      this.system.rhs(t, state, this.values);
      for (const value of this.values)
        if (Math.abs(value) > largest && Number.isFinite(value)) largest = Math.abs(value);
    }
    return largest;
  }

  /** The right-hand side at evenly spaced times, time by time. It widens `range`. */
  sample(state: Float64Array, intervals: number): Float64Array {
    const { size, rhs } = this.system;
    const { values, range } = this;
    const samples = new Float64Array((intervals + 1) * size).fill(NaN);
    try {
      for (let k = 0, at = 0; k <= intervals; k++) {
        spend(3 * size);
        rhs(this.timeAt(k / intervals), state, values);
        for (let i = 0; i < size; i++, at++) {
          samples[at] = values[i];
          // A source may be singular at the start, so the range is taken from the second time.
          const change = k > 1 ? Math.abs(values[i] - samples[size + i]) : 0;
          if (change > range[i] && change < Infinity) range[i] = change;
        }
      }
    } catch {
      // The solution may never pair this state with that time. If it does, the step there will throw.
    }
    return samples;
  }

  /** The jump in a step that has been rejected, with any others that the span then turns out to hold. */
  search(state: Float64Array, start: number, end: number): Jump[] {
    const { rhs, time, switches = [] } = this.system;
    const changes = new Float64Array(state.length);
    rhs(start, state, changes);
    rhs(end, state, this.values);
    changes.forEach((value, i) => (changes[i] = Math.abs(value - this.values[i])));
    const entries = [...changes.keys()].filter((i) => changes[i] > 0).sort((a, b) => changes[b] - changes[a]);
    for (const i of entries.slice(0, MOST_SEARCHED)) {
      const jump = this.findJump(state, i, [start, end], 0);
      if (!jump) continue;
      const nudged = state.map((value, j) => value * (1 + NUDGE * Math.cos(j)));
      if (this.known.has(jump[1]) || !this.findJump(nudged, i, jump, 0)) return [jump];
      this.known.add(jump[1]);
      const isDeclared = ([before, after]: Jump): boolean =>
        switches.some((change) => Math.sign(change(before)) !== Math.sign(change(after)));
      const found = this.scan(state).filter((each) => !isDeclared(each));
      const missed = found.find(([before, after]) => before < after && after < start && before > time[0]);
      if (missed)
        this.warn(`The solver may have stepped over a jump of the right-hand side at t = ${formatNumber(missed[1])}.`);
      return [jump, ...found];
    }
    return [];
  }

  /**
   * The new jumps in the whole span, and as jumps of no width, the other sharp bends. Pulses tend to come in trains, so
   * the scan is refined to the narrowest that it has found, and for as long as it finds more.
   */
  scan(state: Float64Array): Jump[] {
    const [start, end] = this.system.time;
    const most = Math.max(FIRST_SCAN, Math.floor(MOST_ENTRIES / this.system.size));
    const jumps: Jump[] = [];
    let bends: Jump[] = [];
    for (let foundMore = false; ;) {
      const times = [...this.known].sort((a, b) => a - b);
      const narrowest = times.reduce((least, t, k) => (k ? Math.min(least, t - times[k - 1]) : least), Infinity);
      const needed = Math.max(FIRST_SCAN, (POINTS_IN_GAP * (end - start)) / narrowest);
      if (this.intervals >= most && needed > most)
        this.warn(`The right-hand side has pulses as short as ${formatNumber(narrowest)}, too short to find them all.`);
      if (this.intervals >= most || (this.intervals >= needed && !foundMore)) return [...jumps, ...bends];
      this.intervals = Math.ceil(Math.min(most, Math.max(needed, FINER * this.intervals + 1)));
      const before = jumps.length + bends.length;
      bends = this.sweep(state, jumps);
      foundMore = jumps.length + bends.length > before;
    }
  }

  /** Adds the new jumps that one scan shows, and returns its other sharp bends. */
  private sweep(state: Float64Array, jumps: Jump[]): Jump[] {
    const { intervals, range } = this;
    const { size, time } = this.system;
    const scalars = new Set(scalarsOf(this.system));
    const samples = this.sample(state, intervals);
    const bends = new Set<number>();
    const searched = new Set<number>();
    for (let i = 0; i < size; i++) {
      if (range[i] === 0 && samples[i] === samples[size + i]) continue;
      const rise = (k: number): number => samples[(k + 1) * size + i] - samples[k * size + i];
      const bend = (k: number): number => Math.abs(rise(k) - rise(k - 1));
      for (let k = 1; k < intervals; k++) {
        const here = bend(k);
        if (!(here > NEGLIGIBLE * range[i]) || here < bend(k - 1) / 2 || here < bend(k + 1) / 2) continue;
        const side = [-1, 1].find((sign) => SHARP.distances.every((d) => here > SHARP.ratio * bend(k + sign * d)));
        if (!side || searched.has(k)) continue;
        searched.add(k);
        const slope = (rise(k + SHARP.distances[1] * side) * intervals) / (time[1] - time[0]);
        const found = [k - 1, k].flatMap((from) => {
          const jump = this.findJump(
            state,
            i,
            [this.timeAt(from / intervals), this.timeAt((from + 1) / intervals)],
            slope,
          );
          return jump ? [jump] : [];
        });
        // A front that travels through a field bends each point at another time, and is no event of the whole.
        if (!found.length && scalars.has(i)) bends.add(this.timeAt(k / intervals));
        for (const jump of found) if (!this.known.has(jump[1]) && jump[0] > time[0]) jumps.push(jump);
        for (const jump of found) this.known.add(jump[1]);
      }
    }
    return [...bends].map((t) => [t, t]);
  }

  /** Bisects towards the larger change in entry i, beyond what a smooth background with this slope explains. */
  private findJump(state: Float64Array, i: number, [start, end]: Jump, slope: number): Jump | undefined {
    const origin = start;
    const valueAt = (t: number): number => (
      this.system.rhs(t, state, this.values),
      this.values[i] - slope * (t - origin)
    );
    let [low, high] = [valueAt(start), valueAt(end)];
    const least = Math.max(Math.abs(high - low) / SMOOTH_FALL, NEGLIGIBLE * this.range[i]);
    while (Math.abs(high - low) > least) {
      const t = start + (end - start) / 2;
      if (t <= start || t >= end) return this.standsAlone(valueAt, [start, end]) ? [start, end] : undefined;
      const middle = valueAt(t);
      if (Math.abs(middle - low) > Math.abs(high - middle)) [end, high] = [t, middle];
      else [start, low] = [t, middle];
    }
    return undefined;
  }

  /** Whether the values just beside a jump are quiet. In noise, every two doubles have a jump between them. */
  private standsAlone(valueAt: (t: number) => number, [before, after]: Jump): boolean {
    const { time } = this.system;
    const [low, high] = [valueAt(before), valueAt(after)];
    const isQuiet = (t: number, value: number): boolean =>
      t < time[0] || t > time[1] || Math.abs(valueAt(t) - value) < Math.abs(high - low) / SMOOTH_FALL;
    return QUIET.every(
      (doubles) =>
        isQuiet(before - doubles * (after - before), low) && isQuiet(after + doubles * (after - before), high),
    );
  }

  private timeAt(share: number): number {
    const [start, end] = this.system.time;
    return Math.min(end, start + (end - start) * share);
  }

  private warn(fault: string): void {
    this.context.warn(`${fault} List the times of the jumps in "jumps", or write the equation in a problem file.`);
  }
}
