import type { EventRecord, EventSpec } from '../contracts/problem.js';
import { firstExit, lastWhere, sameSign } from '../crossings.js';
import { SolveError } from '../errors.js';
import type { Trajectory } from '../solution/trajectory.js';
import { formatNumber } from '../text.js';

/** An unknown is exact to about this share of its largest size so far. */
const ROUNDING = 1e-14;
/** One that has settled may stray by this share of the tolerance. It has, if a step moves it less than `SETTLED` times that. */
const STRAY = 0.3;
const SETTLED = 100;
/** A function runs into zero, and does not fade towards it, if its last tenfold fall takes under this share of the time so far. */
const ABRUPT = 1e-5;
/** Crossings this share of a step apart are noise, and the next must go further past zero to count. */
const INSTANT = 1e-12;

interface Crossing {
  readonly event: EventSpec;
  readonly t: number;
  readonly direction: EventRecord['direction'];
}

/** Finds the zero crossings of event functions on the dense output, step by step. */
export class EventFinder {
  readonly records: EventRecord[] = [];
  /** The last sign other than zero of each function, so that a zero at the start or a mere touch is no crossing. */
  private readonly signs: number[];
  /** Whether each function ran into zero in the step before. If it then stays there, that counts as a crossing. */
  private readonly arrived: boolean[] = [];
  private readonly state: Float64Array;
  /** The range of each unknown so far. */
  private readonly lowest: Float64Array;
  private readonly highest: Float64Array;
  /** How far each unknown may have strayed in this step, and its value at the end of the step before. */
  private readonly stray: Float64Array;
  private readonly last: Float64Array;
  private readonly start: number;
  private t: number;

  constructor(
    private readonly events: readonly EventSpec[],
    private readonly trajectory: Trajectory,
    private readonly rtol: number,
  ) {
    this.state = new Float64Array(trajectory.size);
    this.t = this.start = trajectory.end;
    this.signs = events.map((event) => Math.sign(this.valueOf(event, this.t)));
    [this.lowest, this.highest, this.last, this.stray] = [0, 0, 0, 0].map(() => this.state.slice());
  }

  /** Searches up to the end of the trajectory. Returns the time of the first crossing that stops the solve. */
  search(): number | undefined {
    const crossings: Crossing[] = [];
    let { end } = this.trajectory;
    let undefinedAt: SolveError | undefined;
    this.measureStep();
    this.events.forEach((event, index) => {
      for (const crossing of this.crossingsOf(index, end)) {
        if (crossing instanceof SolveError) undefinedAt ??= crossing;
        else if (event.direction === 'both' || event.direction === crossing.direction) {
          crossings.push(crossing);
          if (event.stop) return void (end = crossing.t);
        }
      }
    });
    this.t = end;
    for (const { event, t, direction } of crossings.sort((a, b) => a.t - b.t)) {
      if (t > (undefinedAt?.t ?? Infinity)) break;
      this.trajectory.evaluate(t, this.state);
      this.records.push({ name: event.name, t, direction, state: Array.from(this.state) });
      if (event.stop) return t;
    }
    if (undefinedAt) throw undefinedAt;
    return undefined;
  }

  private measureStep(): void {
    const { state, lowest, highest, last, stray } = this;
    this.trajectory.evaluate(this.trajectory.end, state);
    state.forEach((value, i) => {
      lowest[i] = Math.min(lowest[i], value);
      highest[i] = Math.max(highest[i], value);
      const error = STRAY * this.rtol * Math.min(Math.abs(value), highest[i] - lowest[i]);
      stray[i] = Math.abs(value - last[i]) < SETTLED * error ? error : 0;
      last[i] = value;
    });
  }

  /** The crossings of one event up to `end`, in order. They end with an error where its function becomes NaN. */
  private *crossingsOf(index: number, end: number): Generator<Crossing | SolveError> {
    const { signs } = this;
    const event = this.events[index];
    const value = (t: number): number => this.valueOf(event, t);
    /** Positive on the present side. NaN is made to count as beyond zero. */
    const distance = (t: number): number => orBelowAll((signs[index] || 1) * value(t));
    const cross = (t: number): Crossing => ({ event, t, direction: (signs[index] *= -1) > 0 ? 'rising' : 'falling' });
    for (let from = this.t, noise = 0; from < end;) {
      const zero =
        signs[index] && distance(from) > 0 && !this.arrived[index]
          ? firstExit(distance, [from, end], sameSign(1))?.[1]
          : from;
      if (zero === undefined) break;
      const slack = Math.max(noise, this.doubtOf(event, zero, true));
      const exit = Math.abs(distance(zero)) > slack ? zero : firstExit(distance, [zero, end], [-slack, slack])?.[1];
      if (exit === undefined && this.arrived[index]) yield cross(zero);
      this.arrived[index] = false;
      if (exit === undefined) break;
      if (Number.isNaN(value(exit))) return yield notANumber(event, exit);
      if (!signs[index]) signs[index] = Math.sign(value(exit));
      else if (distance(exit) < 0) yield cross(zero);
      if (from > this.t && exit - from < INSTANT * (end - this.t)) noise = 2 * Math.abs(value(exit));
      from = exit;
    }
    this.arrived[index] = signs[index] !== 0 && this.runsIntoZero(distance, end, this.doubtOf(event, end, false));
  }

  /** Whether a distance falls abruptly to rounding in this step, as a speed does when friction stops it. */
  private runsIntoZero(distance: (t: number) => number, end: number, rounding: number): boolean {
    // A function that no rounding moves is clamped at zero, and never crosses it.
    if (!(rounding > 0 && distance(end) <= rounding && distance(this.t) > rounding)) return false;
    const [reached] = lastWhere((t) => distance(t) > rounding, this.t, end);
    const before = Math.max(this.t, reached - ABRUPT * (end - this.start));
    return distance(before) > 10 * rounding || (before === this.t && end - before < ABRUPT * (end - this.start));
  }

  /**
   * How far an event's function moves when each unknown is off by rounding, and by what it may stray.
   * Less far past zero is no crossing: a solution that settles on the level would cross it again and again.
   */
  private doubtOf(event: EventSpec, t: number, mayStray: boolean): number {
    const { state, lowest, highest } = this;
    const value = this.valueOf(event, t);
    const changes = [-1, 1].map((direction) => {
      // Each unknown moves by another amount, so that a difference of two equal ones moves too.
      const moved = state.map((now, i) => {
        const error = ROUNDING * Math.max(-lowest[i], highest[i]) + (mayStray ? this.stray[i] : 0);
        return now + direction * error * (i % 2 ? -1 : 1) * (1 + Math.cos(i * i) / 4);
      });
      return Math.abs(event.when(t, moved) - value);
    });
    // One of the two moves may pass a jump of the function, or leave its domain.
    return Math.min(...changes.filter(Number.isFinite), Math.max(0, ...changes.filter(Number.isFinite)));
  }

  private valueOf(event: EventSpec, t: number): number {
    this.trajectory.evaluate(t, this.state);
    return event.when(t, this.state);
  }
}

function orBelowAll(value: number): number {
  return Number.isNaN(value) ? -Infinity : value;
}

function notANumber({ name }: EventSpec, t: number): SolveError {
  const message = `The event ${name} is NaN at t = ${formatNumber(t)}. Keep its expression inside its domain.`;
  return new SolveError('not-finite', message, { t });
}
