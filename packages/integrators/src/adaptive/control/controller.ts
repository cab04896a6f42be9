import { RUNG, rungBelow } from '../collocation/ladder.js';
import { STAGES } from '../collocation/stages.js';

/** The share of the tolerance that the next step aims at. */
const AIM = 0.3;
/** An error below this says little about the next step. */
const TELLING_ERROR = 1e-3;
/** Stands in for an error that is larger, or NaN. */
const LARGEST_ERROR = 1e100;
const MOST_RISE = 18;
/** A large system keeps its step, and so its factors, unless it could rise by this many rungs. */
const WORTHWHILE_RISE = 3;
const LARGE_SYSTEM = 16;

/** Chooses the rung of the next step from the errors of those before. */
export class Controller {
  rung: number;
  private readonly highest: number;
  private rejected?: { logLength: number; error: number };
  private holdBack = false;
  private lastIdeal = -Infinity;

  /** Near a singular start, the error falls like step^`startOrder` until measured otherwise. */
  constructor(
    longest: number,
    private readonly startOrder: number,
    private readonly size: number,
  ) {
    this.highest = rungBelow(longest);
    this.rung = this.highest - 12;
  }

  /** A step that was cut short of its rung, with room to spare, says nothing against that rung. */
  accept(length: number, error: number, contraction: number): void {
    const kept = error < TELLING_ERROR ? this.rung : -Infinity;
    const limit = this.holdBack || contraction > 0.3 ? 0 : MOST_RISE;
    // The rung that would have met the aim. Where that has been falling, it is taken to go on falling (Gustafsson).
    const ideal = (Math.log(length) + Math.log(AIM / error) / STAGES) / RUNG;
    const trend = error > TELLING_ERROR ? Math.max(-3, Math.min(0, ideal - this.lastIdeal)) : 0;
    this.lastIdeal = error > TELLING_ERROR ? ideal : -Infinity;
    const rise = Math.min(limit, Math.round(ideal + trend) - rungBelow(length));
    const hold = this.size >= LARGE_SYSTEM && rise > 0 && rise < WORTHWHILE_RISE;
    this.rung = Math.min(this.highest, Math.max(kept, rungBelow(length) + (hold ? 0 : rise)));
    this.rejected = undefined;
    this.holdBack = false;
  }

  /** After a step that had to be accepted whatever its error. */
  acceptForced(length: number): void {
    this.accept(length, AIM, 0);
  }

  /** `atStart` is true for the first step after the start or a jump, where the solution is singular. */
  rejectForError(length: number, estimate: number, atStart: boolean): void {
    const error = estimate < LARGEST_ERROR ? estimate : LARGEST_ERROR;
    const { rejected } = this;
    const logLength = Math.log(length);
    const measured = rejected && Math.log(rejected.error / error) / (rejected.logLength - logLength);
    const expected = atStart ? (error > 1e3 ? this.startOrder : STAGES / 2) : STAGES;
    const order = Math.min(STAGES, Math.max(atStart ? this.startOrder / 2 : 2, measured || expected));
    const fall = Math.min(Math.log(atStart ? 1e8 : 30), Math.log(error / AIM) / order);
    this.lower(length, Math.max(1, Math.round(fall / RUNG)));
    this.rejected = { logLength, error };
    this.holdBack = !atStart;
  }

  rejectForNewton(length: number, atStart: boolean): void {
    this.lower(length, atStart ? Math.min(120, Math.ceil(12 / this.startOrder)) : 6);
    this.holdBack = true;
  }

  /** A step that lands may be longer or shorter than its rung, and the next must be below both. */
  private lower(length: number, rungs: number): void {
    this.rung = Math.min(this.rung, rungBelow(length)) - rungs;
  }
}
