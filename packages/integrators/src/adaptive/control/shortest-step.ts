import { largestMagnitude } from '@fracsolve/core';
import type { Attempt } from '../attempt.js';
import type { TimeProbe } from '../watching/time-probe.js';
import type { Watchdog } from './watchdog.js';

/** The share of the span before which no time matters, unless an output time does. */
const EARLIEST_SHARE = 1e-15;
/** No step goes below this share of the span or this length, even where the iteration fails. Rates must not overflow. */
const SHORTEST = { share: 1e-200, length: 1e-280 };
/** The factor by which a first step that is still too long is shortened. */
const FAR_SHORTER = 1e-10;
/** An unbounded source is `fall` times smaller this many steps away, and this share of the span away. A pulse is not. */
const BESIDE = { steps: 1e6, fall: 2 };
const FAR = { share: 1e-3, fall: 100 };

/** How short a step may be, and whether one that short may stand whatever its error. */
export class ShortestStep {
  /**
   * The length after a start or a jump. At a small order no polynomial fits there, but what happens within such a step
   * is forgotten, to the tolerance, by any time that matters.
   */
  private atStart: number;
  /** How far the last attempt at a step over an unbounded source moved the solution. */
  private singularChange = Infinity;

  constructor(
    private readonly attempt: Attempt,
    private readonly watchdog: Watchdog,
    private readonly probe: TimeProbe,
  ) {
    const [start, end] = attempt.system.time;
    const { outputTimes, rtol } = attempt.context;
    const firstOutput = (outputTimes.find((t) => t > start) ?? end) - start;
    this.atStart = rtol * Math.min(firstOutput, EARLIEST_SHARE * (end - start));
  }

  /** The length that the spacing of doubles allows. */
  get least(): number {
    const { system, clock } = this.attempt;
    return Math.max(SHORTEST.length, SHORTEST.share * (system.time[1] - system.time[0]), clock.resolution);
  }

  get length(): number {
    const { system, clock } = this.attempt;
    const isEarly = clock.atStart || clock.t - system.time[0] < 10 * this.atStart;
    return Math.max(this.least, isEarly ? this.atStart : 0);
  }

  /** Allows a shorter step, and returns whether there was room for one. */
  shorten(): boolean {
    if (this.length <= this.least) return false;
    this.atStart *= FAR_SHORTER;
    return true;
  }

  /**
   * Whether the attempt may stand. It does no harm later on, unless the right-hand side is unbounded. Then a shorter
   * step is allowed, and where that cannot help, the solve ends.
   */
  mayStand(): boolean {
    const { watchdog } = this;
    const { clock, state, increments, tolerance } = this.attempt;
    watchdog.checkBlowUp(clock.t, state, tolerance.weights);
    watchdog.checkPole(clock.times[0], state, increments);
    if (this.holdsTooMuchSource()) {
      const change = largestMagnitude(increments);
      if (change > 2 * this.singularChange || !this.shorten()) throw watchdog.unbounded(clock.t);
      this.singularChange = change;
      return false;
    }
    watchdog.countTrouble(clock.t);
    if (!clock.atStart) tolerance.scale.touchDown(state);
    return true;
  }

  private holdsTooMuchSource(): boolean {
    const { clock, state, system, context } = this.attempt;
    const [start, end] = system.time;
    const around = (distance: number): number => {
      const times = [Math.max(start, clock.t - distance), Math.min(end, clock.t + distance)];
      return this.probe.largest(
        state,
        times.filter((t) => t !== clock.t),
      );
    };
    const reach = FAR.share * (end - start);
    const [near, beside, far] = [
      this.probe.largest(state, clock.times),
      around(BESIDE.steps * clock.step.length),
      around(reach),
    ];
    const isPeaked = far > 0 && near > FAR.fall * far && near > BESIDE.fall * beside;
    return isPeaked && near * clock.step.length > context.rtol * far * reach;
  }
}
