import type { EventRecord, EventSpec } from '../contracts/problem.js';
import { firstExit, lastWhere } from '../crossings.js';
import { SolveError } from '../errors.js';
import type { Trajectory } from '../solution/trajectory.js';
import { formatNumber } from '../text.js';

/** The dense output is exact to about this share of its size in a step. Less far past zero is no crossing. */
const ROUNDING = 1e-14;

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
  private readonly state: Float64Array;
  private t: number;

  constructor(
    private readonly events: readonly EventSpec[],
    private readonly trajectory: Trajectory,
  ) {
    this.state = new Float64Array(trajectory.size);
    this.t = trajectory.end;
    this.signs = events.map((event) => Math.sign(this.valueOf(event, this.t)));
  }

  /** Searches up to the end of the trajectory. Returns the time of the first crossing that stops the solve. */
  search(): number | undefined {
    const crossings: Crossing[] = [];
    let { end } = this.trajectory;
    let undefinedAt: SolveError | undefined;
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

  /** The crossings of one event up to `end`, in order. They end with an error where its function becomes NaN. */
  private *crossingsOf(index: number, end: number): Generator<Crossing | SolveError> {
    const event = this.events[index];
    const value = (t: number): number => this.valueOf(event, t);
    let slack = this.roundingOf(event, end);
    for (let from = this.t; from < end;) {
      const sign = this.signs[index];
      // NaN is made to count as outside every band.
      const signed = (t: number): number => orBelowAll((sign || 1) * value(t));
      const exit = firstExit(signed, [from, end], [-slack, sign ? Infinity : slack])?.[1];
      if (exit === undefined) return;
      if (Number.isNaN(value(exit))) return yield notANumber(event, exit);
      if (from > this.t && exit - from < INSTANT * (end - this.t)) slack = 2 * Math.abs(value(exit));
      this.signs[index] = Math.sign(value(exit));
      const direction = sign < 0 ? 'rising' : 'falling';
      if (sign) yield { event, direction, t: lastWhere((t) => signed(t) > 0, from, exit)[1] };
      from = exit;
    }
  }

  /** How far rounding can move an event's function in this step: in its own value, and through each unknown. */
  private roundingOf(event: EventSpec, end: number): number {
    const [first, middle, last] = [this.t, (this.t + end) / 2, end].map((t) => this.valueOf(event, t));
    // Each unknown moves by another share, so that a difference of two equal ones moves too.
    const moved = event.when(
      end,
      this.state.map((value, i) => value * (1 + ROUNDING * Math.cos(i * i))),
    );
    const size = Math.max(Math.abs(first), Math.abs(middle), Math.abs(last));
    const candidates = [ROUNDING * size, Math.abs(moved - last)];
    return Math.max(0, ...candidates.filter(Number.isFinite));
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
