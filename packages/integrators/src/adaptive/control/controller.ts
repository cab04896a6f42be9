import { STAGES } from '../collocation/stages.js';
import { RUNG, rungBelow, RUNGS_PER_DOUBLING } from '../collocation/step-sizes.js';
import type { Verdict } from '../judge.js';
import type { Restarts } from './restarts.js';

/** The share of the tolerance that the next step aims at. With an error like step¹⁰, that is one rung of safety. */
const AIM = 0.3;
/** An error below this may be rounding or luck, and says little about the next step. */
const TELLING_ERROR = 1e-3;
/** Stands in for an error that is larger, or NaN. */
const LARGEST_ERROR = 1e100;

/** The first attempt is a quarter of the longest step. */
const FIRST_DROP = 2 * RUNGS_PER_DOUBLING;
/** A step grows at most eightfold, the bound of Hairer and Wanner's RADAU5. */
const MOST_RISE = 3 * RUNGS_PER_DOUBLING;
/** A fall of the ideal step is expected to repeat itself, up to this many rungs. */
const MOST_TREND = RUNGS_PER_DOUBLING / 2;
/** Where Newton's corrections fall by less than this factor, a longer step would fail to converge. */
const SLOW_CONTRACTION = 0.3;
/** From this size on, new factors cost more than a step, so a step is kept unless it could rise by this many rungs. */
const COSTLY = { size: 16, rise: RUNGS_PER_DOUBLING / 2 };

/** The error of a smooth step falls like step¹⁰, and of one over a kink at least like step². A rejection cuts by at most 30. */
const ONGOING = { order: STAGES, leastOrder: 2, mostCut: 30 };
/**
 * After a start the solution goes like t^α, so the error falls only like step^α, and the step may have to shrink by many
 * decades. An error below `singularError` may still come from a smooth solution, and is given an order in between.
 */
const STARTING = { singularError: 1e3, mildOrder: STAGES / 2, mostCut: 1e8 };
/** At a start, a failure of Newton's iteration cuts step^α to a quarter, but the step by no more than about 10⁶. */
const UNSOLVED_START = { rungsOfPower: 2 * RUNGS_PER_DOUBLING, mostRungs: 20 * RUNGS_PER_DOUBLING };

/** Chooses the length of the next attempt from the verdicts on those before. It decides nothing about them. */
export class Controller {
  /** The length of the next attempt, as a rung of the ladder of step sizes. */
  rung: number;
  private readonly highest: number;
  /** The last inaccurate attempt at the present step. */
  private rejected?: { logLength: number; error: number };
  /** A step that follows a rejection must not grow, or it would be rejected again. */
  private mayRise = true;
  /** The rung at which the last step would have met the aim. */
  private lastIdeal = -Infinity;
  /** The same whether or not its error was telling. */
  private lastReach = Infinity;

  /**
   * Near a singular start, the error falls like step^`startOrder` until measured otherwise. With `hurries`, the steps
   * after it grow as fast as the tolerance allows.
   */
  constructor(
    longest: number,
    private readonly startOrder: number,
    private readonly size: number,
    private readonly hurries = false,
    private readonly restarts?: Restarts,
  ) {
    this.highest = rungBelow(longest);
    this.rung = this.highest - FIRST_DROP;
  }

  /**
   * Takes the verdict on an attempt of this length. `since` is the time from the last start or jump to its beginning, and
   * `contraction` is the factor by which Newton's last correction fell.
   */
  follow(verdict: Verdict, length: number, since: number, contraction: number): void {
    const atStart = since === 0;
    if (verdict.kind === 'accurate') {
      const graded = this.gradedLength(since, length, verdict.error);
      const isFree = this.mayRise && !(contraction > SLOW_CONTRACTION);
      this.chooseNextStep(since, length, verdict.error, contraction);
      if (graded && isFree) this.rung = Math.min(this.highest, Math.max(this.rung, rungBelow(graded)));
    } else if (verdict.kind === 'unavoidable') this.chooseNextStep(since, length, AIM, 0);
    else if (verdict.kind === 'inaccurate') this.shortenToMeetAim(length, verdict.error, atStart);
    else if (verdict.kind === 'unsolved') this.shortenBlindly(length, atStart);
    else if (verdict.kind === 'retry-shortest') this.rung = -Infinity;
  }

  /** Before the first attempt after a corner. */
  restart(): void {
    const length = this.restarts?.firstLength ?? Infinity;
    if (length < Infinity) this.rung = Math.min(this.highest, rungBelow(length));
  }

  /** After a step that stands: the next length, where it follows from the starts before. */
  private gradedLength(since: number, length: number, error: number): number | undefined {
    const { restarts, rejected } = this;
    if (!restarts) return undefined;
    if (since === 0 && rejected) {
      const measured = Math.log(rejected.error / error) / (rejected.logLength - Math.log(length));
      restarts.power = Math.min(STAGES, Math.max(this.startOrder, measured || 0));
    }
    if (since === 0) restarts.noteFirst(length, AIM / error);
    return restarts.nextLength(since, length, AIM / error);
  }

  private chooseNextStep(since: number, length: number, error: number, contraction: number): void {
    const isTelling = error > TELLING_ERROR;
    const ideal = (Math.log(length) + Math.log(AIM / error) / STAGES) / RUNG;
    // Where the ideal step has been falling, it is taken to go on falling (Gustafsson, 1994).
    const trend = isTelling ? Math.max(-MOST_TREND, Math.min(0, ideal - this.lastIdeal)) : 0;
    const mostRise = this.mayRise && !(contraction > SLOW_CONTRACTION) ? MOST_RISE : 0;
    const rise = Math.min(mostRise, Math.round(ideal + trend + this.growth(since, length, ideal)) - rungBelow(length));
    // A step that hurries takes each small rise. Else the kernel's error in an unknown near 0, which no shorter step
    // lessens, would keep it as short as it once had to be.
    const keepsFactors = !this.hurries && this.size >= COSTLY.size && rise > 0 && rise < COSTLY.rise;
    // A step that was cut short to land somewhere, with room to spare, says nothing against the rung that was planned.
    const least = isTelling ? -Infinity : this.rung;
    this.rung = Math.min(this.highest, Math.max(least, rungBelow(length) + (keepsFactors ? 0 : rise)));
    this.lastIdeal = isTelling ? ideal : -Infinity;
    this.rejected = undefined;
    this.mayRise = true;
  }

  /**
   * After a singular start the ideal step is a fixed multiple of the time since. Where it has been rising, it is taken to
   * go on rising by as many rungs, but no faster than that time does.
   */
  private growth(since: number, length: number, ideal: number): number {
    const { lastReach } = this;
    this.lastReach = ideal;
    if (since === 0 || !this.hurries) return 0;
    return Math.max(0, Math.min(ideal - lastReach, Math.log(1 + length / since) / RUNG)) || 0;
  }

  /** The error is taken to fall like step^order. From the second rejection on, the order is measured. */
  private shortenToMeetAim(length: number, estimate: number, atStart: boolean): void {
    const { rejected, startOrder } = this;
    const error = estimate < LARGEST_ERROR ? estimate : LARGEST_ERROR;
    const logLength = Math.log(length);
    const expected = atStart
      ? {
          order: this.restarts?.power ?? (error > STARTING.singularError ? startOrder : STARTING.mildOrder),
          leastOrder: startOrder / 2,
          mostCut: STARTING.mostCut,
        }
      : ONGOING;
    const measured = rejected && Math.log(rejected.error / error) / (rejected.logLength - logLength);
    const order = Math.min(STAGES, Math.max(expected.leastOrder, measured || expected.order));
    const logCut = Math.min(Math.log(expected.mostCut), Math.log(error / AIM) / order);
    this.lower(length, Math.max(1, Math.round(logCut / RUNG)));
    this.rejected = { logLength, error };
    // The steps after a singular start must grow at once. Elsewhere a rejection holds the next step back.
    this.mayRise = atStart;
  }

  /** With no error to go by, the step is halved, or cut by far more at a start. */
  private shortenBlindly(length: number, atStart: boolean): void {
    const { rungsOfPower, mostRungs } = UNSOLVED_START;
    this.lower(length, atStart ? Math.min(mostRungs, Math.ceil(rungsOfPower / this.startOrder)) : RUNGS_PER_DOUBLING);
    this.mayRise = false;
  }

  /** A step that lands on a given time may be longer or shorter than its rung, and the next must be below both. */
  private lower(length: number, rungs: number): void {
    this.rung = Math.min(this.rung, rungBelow(length)) - rungs;
  }
}
