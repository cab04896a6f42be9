import type { EventRecord, EventSpec } from '../contracts/problem.js';
import { firstExit, lastWhere } from '../common/crossings.js';
import { SolveError } from '../common/errors.js';
import { formatNumber } from '../common/text.js';
import type { EventFunction } from './event-function.js';

/** The doubt about a function that is just past zero falls by this factor in each step. A true crossing outlasts it. */
const FADING = 0.5;
/** Crossings this share of a step apart are noise, and the next must go further past zero to count. */
const INSTANT = 1e-12;
/** A fall towards zero is timed at these multiples of the rounding of its peak. */
const LEVELS = [1e6, 1e3, 1];
/** A decay takes as long for each part of that fall. One that takes less than this share for the second ends in finite time. */
const QUICKENING = 0.7;

export interface Crossing {
  readonly event: EventSpec;
  readonly t: number;
  readonly direction: EventRecord['direction'];
}

/**
 * Follows one event's function from step to step. It crosses zero when it goes further past than the solution can be off,
 * so that a solution which settles on the level does not cross again and again. It also crosses when it runs into zero
 * and stays, as a speed does when friction stops it.
 */
export class EventTrack {
  /** The last side that it was clearly on, or 0 while it has been on none. */
  private sign: number;
  /** The doubt about a function that is near zero, and that about one which rests there. */
  private slack = 0;
  private restingSlack = 0;
  /** The times at which the present fall has passed `LEVELS`, and the time at which it runs into zero. */
  private readonly passed: number[] = [];
  private arrival?: { readonly t: number; readonly slack: number };

  constructor(
    private readonly f: EventFunction,
    start: number,
  ) {
    this.sign = Math.sign(f.at(start)) || 0;
  }

  /** Positive on the present side. NaN is made to count as beyond zero. */
  private readonly distance = (t: number): number => {
    const value = (this.sign || 1) * this.f.at(t);
    return Number.isNaN(value) ? -Infinity : value;
  };

  /** The crossings in a step, in order. They end with an error where the function becomes NaN. */
  *crossings(start: number, end: number): Generator<Crossing | SolveError> {
    const { f, distance, arrival } = this;
    if (arrival && firstExit(distance, [start, end], [-arrival.slack, arrival.slack])) this.arrival = undefined;
    else if (arrival && arrival.t <= end) {
      yield this.cross(Math.max(start, arrival.t));
      this.restingSlack = arrival.slack;
    }
    this.slack *= FADING;
    const rounding = Math.min(f.doubt(start, 'rounding'), f.doubt(end, 'rounding'));
    for (let from = start, noise = 0; from < end;) {
      const zero = this.nextZero(from, end, rounding);
      if (zero === undefined) break;
      const slack = (this.slack = Math.max(this.slack, this.restingSlack, noise, f.doubt(zero, 'error')));
      const exit =
        Math.abs(distance(zero)) > slack ? zero : firstExit(distance, [zero, end], [-slack, slack], rounding)?.[1];
      if (exit === undefined) break;
      const value = f.at(exit);
      if (Number.isNaN(value)) return yield notANumber(f.event, exit);
      if (distance(exit) < 0 && f.withoutResidue(exit) === 0) {
        [from, noise] = [exit, 2 * Math.abs(value)];
        continue;
      }
      if (!this.sign) this.sign = Math.sign(value);
      else if (distance(exit) < 0) yield this.cross(zero);
      if (from > start && exit - from < INSTANT * (end - start)) noise = 2 * Math.abs(value);
      this.slack = this.restingSlack = 0;
      from = exit;
    }
    if (this.sign && !this.arrival && !this.restingSlack) this.timeFall(start, end);
  }

  /**
   * After a reset by another event, which has cut the step short. `next` is the first crossing in the part that was cut
   * off. The function stays on the side that it had before that, so a reset that throws it across counts as a crossing.
   */
  takeBack(next?: Crossing): void {
    if (next) this.sign = next.direction === 'rising' ? -1 : 1;
    this.passed.length = 0;
    this.arrival = undefined;
  }

  /** After the event's own reset, which is no crossing. A function that it leaves at zero may go on to either side. */
  startAgain(t: number, state: Float64Array): void {
    const value = this.f.event.when(t, state);
    const stays = Math.abs(value) <= Math.abs(this.f.at(t)) + this.f.doubt(t, 'rounding');
    this.takeBack();
    this.sign = stays ? 0 : Math.sign(value) || 0;
    this.slack = stays ? (2 * Math.abs(value)) / FADING : 0;
    this.restingSlack = 0;
  }

  private cross(t: number): Crossing {
    this.sign *= -1;
    this.passed.length = 0;
    this.arrival = undefined;
    return { event: this.f.event, t, direction: this.sign > 0 ? 'rising' : 'falling' };
  }

  /** Where the function next reaches zero on its way past rounding. That is at once, if it is not clear of zero. */
  private nextZero(from: number, end: number, rounding: number): number | undefined {
    const { distance } = this;
    if (!this.sign || this.restingSlack || distance(from) <= 0) return from;
    const beyond = firstExit(distance, [from, end], [rounding ? -rounding : Number.MIN_VALUE, Infinity], rounding);
    return beyond && lastWhere((t) => distance(t) > 0, from, beyond[1])[1];
  }

  /** Notes how fast the function falls through its last digits, and extrapolates a fall that quickens to its end. */
  private timeFall(start: number, end: number): void {
    const { distance, passed } = this;
    const rounding = this.f.doubt(end, 'peaks');
    const [first, last] = [distance(start), distance(end)];
    if (last > LEVELS[0] * rounding || last < -rounding) passed.length = 0;
    // A function that no rounding moves is clamped at zero, and never crosses it.
    if (!(rounding > 0 && last >= -rounding) || passed.length === LEVELS.length) return;
    for (const level of LEVELS.slice(passed.length).map((factor) => factor * rounding)) {
      if (!(first > level && last <= level)) return;
      passed.push(lastWhere((t) => distance(t) > level, start, end)[1]);
    }
    const [earlier, later] = [passed[1] - passed[0], passed[2] - passed[1]];
    if (later > QUICKENING * earlier) return;
    this.arrival = { t: passed[2] + (later && (later * later) / (earlier - later)), slack: LEVELS[0] * rounding };
  }
}

function notANumber({ name }: EventSpec, t: number): SolveError {
  const message = `The event ${name} is NaN at t = ${formatNumber(t)}. Keep its expression inside its domain.`;
  return new SolveError('not-finite', message, { t });
}
