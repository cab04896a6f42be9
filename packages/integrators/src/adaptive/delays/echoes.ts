// After a start the solution goes like (t − start)^p. Where a delay reads that place, the right-hand side is as rough, and
// the solution starts again, smoother by the order of the equation. That is an echo, and it has echoes of its own.
import { blocksOf, type Delays, type System, type TimeFunction } from '@fracsolve/core';
import { countUpTo, firstExit } from '@fracsolve/core/internal';
import { implicitBlocks } from '../../common/blocks.js';
import type { Clock } from '../control/clock.js';
import { justBelow, type Jump } from '../watching/switches.js';

/** A step always ends on the echo of a start with a power below this, since its error estimate could play that down. */
const ROUGH = 2.5;
/** From this power on, a step's polynomial hardly sees an echo. Between the two, a step ends on one once it is rejected. */
const SMOOTH = 8;
/** An echo counts as at least this much smoother. At a small order, echoes of several delays would else multiply for long. */
const LEAST_GAIN = 0.25;

/** The times of some starts, rising, with the power of each. */
class Starts {
  readonly times: number[] = [];
  readonly powers: number[] = [];

  /** Also forgets the starts before `oldest`. */
  add(t: number, power: number, oldest: number): void {
    const forgotten = countUpTo(this.times, oldest);
    for (const list of [this.times, this.powers]) list.splice(0, forgotten);
    this.times.push(t);
    this.powers.push(power);
  }

  /** Where a delay first reads across a start, and the power of that start. */
  firstEcho(readTime: TimeFunction, from: number, to: number): { jump: Jump; power: number } | undefined {
    const passed = countUpTo(this.times, readTime(from));
    const [low = -Infinity, high = Infinity] = [this.times[passed - 1], this.times[passed]];
    // A read at the very time of a start is after it, so the band ends just short of the next one.
    const jump = from < to && firstExit(readTime, [from, to], [low, justBelow(high)]);
    return jump ? { jump, power: this.powers[readTime(jump[1]) < low ? passed - 1 : passed] } : undefined;
  }
}

/** Makes steps end where a delay reads a place at which the solution was not smooth. */
export class Echoes {
  private readonly rough = new Starts();
  private readonly weak = new Starts();
  /** For each echo that the clock has been told of, the power with which the solution will start there. */
  private readonly ahead = new Map<number, number>();
  private readonly gain: number;
  /** True where an unknown can copy a delayed value with no integral between, so that an echo need not fade. */
  private readonly mayPersist: boolean;

  /** `system` has the user's orders. */
  constructor(
    private readonly delays: Delays,
    private readonly system: System,
    private readonly clock: Clock,
  ) {
    const orders = blocksOf(system).flatMap(({ algebraic, order }) => (algebraic ? [] : order));
    this.gain = Math.max(LEAST_GAIN, Math.min(1, ...orders));
    this.mayPersist = implicitBlocks(system).length > 0;
  }

  /** Notes that the solution starts again at the present time, perhaps with a jump, and looks for the next echoes. */
  noteStart(hasJumped: boolean): void {
    const { clock, delays, ahead } = this;
    const { t } = clock;
    const [start, end] = this.system.time;
    // The history may end on another value than the solution starts with.
    const power = hasJumped || t === start ? 0 : (ahead.get(t) ?? this.gain);
    for (const time of ahead.keys()) if (time < t) ahead.delete(time);
    const oldest = t - 2 * delays.longest;
    if (power < SMOOTH || this.mayPersist) (power < ROUGH ? this.rough : this.weak).add(t, power, oldest);
    this.announce(this.rough, Math.min(end, t + 2 * delays.longest));
  }

  /** After a rejection: whether the step holds an echo that the clock did not know of. It now does. */
  announceWeak(): boolean {
    return this.announce(this.weak, this.clock.times.at(-1) as number);
  }

  private announce(starts: Starts, until: number): boolean {
    const { clock, ahead } = this;
    const echoes = this.delays.readTimes.flatMap(
      (readTime) => starts.firstEcho(readTime, clock.justAfter, until) ?? [],
    );
    const fresh = echoes.filter(({ jump }) => jump[0] > clock.t && !ahead.has(jump[1]));
    for (const { jump, power } of echoes)
      ahead.set(jump[1], Math.min(ahead.get(jump[1]) ?? Infinity, power + this.gain));
    if (fresh.length > 0) clock.announce(fresh.map(({ jump }) => jump));
    return fresh.length > 0;
  }
}
