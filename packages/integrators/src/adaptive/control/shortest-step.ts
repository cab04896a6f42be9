import type { Attempt } from '../attempt.js';

/** Nobody reads the solution before this share of the span, which is the rounding of its length, unless they name that time. */
const EARLIEST_SHARE = 1e-15;
/** No step goes below this share of the span or this length. The decay rates of the memory, 1/step and more, must not overflow. */
const NEVER_BELOW = { share: 1e-200, length: 1e-280 };
/** The factor of each lowering. Twenty of them reach the bound above. */
const LOWERING = 1e-10;
/** The solve still counts as starting within this many of its shortest first steps. */
const EARLY_STEPS = 10;

/** How short a step may be. */
export class ShortestStep {
  /**
   * The length after a start or a jump. At a small order no polynomial fits there, but what happens within such a step
   * is forgotten, to the tolerance, by any time that matters.
   */
  private atStart: number;

  constructor(private readonly attempt: Attempt) {
    const [start, end] = attempt.system.time;
    const { outputTimes, rtol } = attempt.context;
    const firstOutput = (outputTimes.find((t) => t > start) ?? end) - start;
    this.atStart = rtol * Math.min(firstOutput, EARLIEST_SHARE * (end - start));
  }

  /** The length that doubles allow. */
  get least(): number {
    const { system, clock } = this.attempt;
    return Math.max(NEVER_BELOW.length, NEVER_BELOW.share * (system.time[1] - system.time[0]), clock.resolution);
  }

  get length(): number {
    const { system, clock } = this.attempt;
    const isEarly = clock.atStart || clock.t - system.time[0] < EARLY_STEPS * this.atStart;
    return Math.max(this.least, isEarly ? this.atStart : 0);
  }

  /** Makes `length` far shorter. Returns false where it is already the least. */
  lower(): boolean {
    if (this.length <= this.least) return false;
    this.atStart *= LOWERING;
    return true;
  }
}
