// Two ways to shorten a correction that went too far. Both judge a point by the next correction with the same
// Jacobian, which does not depend on the scales of the equations (Deuflhard, 1974).
import { norm } from '../iterative/krylov.js';
import type { NewtonIterate } from './iterate.js';

export interface Search {
  /** The length of correction that counts as no progress, whatever the last one was. */
  readonly record: number;
  /** Before a solve. */
  reset(): void;
  /** Before the correction of this point is added. */
  note(point: NewtonIterate): void;
  /** Moves the point back along its last correction, of this length. Returns false where the solve should give up. */
  shorten(point: NewtonIterate, length: number): boolean;
  /** Whether the root that was reached is one that is wanted. */
  acceptsRoot(): boolean;
}

/** A share this small of a correction that still does not help shows a minimum of the residual, and no root. */
const SMALLEST_SHARE = 2 ** -30;
/** Linear equations would shorten the next correction by the share that is taken. A quarter of that is asked for. */
const LEAST_GAIN = 0.25;

/** Halves the correction until the next is shorter. It suits any equations. */
export function halvingSearch(): Search {
  let before = Infinity;
  return {
    record: Infinity,
    reset() {},
    note: (point) => void (before = norm(point.correction)),
    shorten(point) {
      const gains = (share: number): boolean =>
        point.length < Infinity && norm(point.correction) <= (1 - LEAST_GAIN * share) * before;
      let share = 1;
      while (!gains(share) && (share /= 2) >= SMALLEST_SHARE) point.moveAlong(share);
      return share >= SMALLEST_SHARE;
    },
    acceptsRoot: () => true,
  };
}

/** A correction that overshoots, or has been shortened, stands if the next one is smaller by this factor. */
const FAIR_RATE = 0.5;
/** After this many halvings, a correction is below the rounding of its own length. */
const MOST_HALVINGS = 60;
/** The search along a correction ends when its bounds are in this ratio. */
const TIGHT_BRACKET = 0.75;

/**
 * For the equations of a time step, where a correction goes the way of its residual. One that goes against it lies
 * beyond a fold of the equations, and a root there is not the one that a short step would find.
 */
export class BracketSearch implements Search {
  /** A search may end at a worse iterate, and merely to come back from there is no progress. */
  record = Infinity;
  /** Whether the last correction went the way of its residual, and whether one that did not had to be shortened. */
  private forwards = true;
  private crossedFold = false;

  reset(): void {
    this.record = Infinity;
    this.crossedFold = false;
  }

  note(point: NewtonIterate): void {
    const agreement = point.agreement(point.residual);
    if (agreement !== 0) this.forwards = agreement > 0;
  }

  /**
   * Bisects. Where no share of the correction beats the record, the search ends just past the solution: what turned the
   * iteration back is there, a stiff contact for one, and the next Jacobian must see it.
   */
  shorten(point: NewtonIterate, length: number): boolean {
    const record = Math.min(this.record, length);
    let [short, long, share] = [0, 1, 1];
    let longOvershot = false;
    for (let halvings = 0; point.length > FAIR_RATE * record; halvings++) {
      const overshot = point.overshot();
      if (!overshot && point.length <= length) {
        if (!longOvershot) break;
        short = share;
      } else [long, longOvershot] = [share, overshot && this.forwards];
      if (longOvershot && short >= TIGHT_BRACKET * long) {
        this.record = record;
        if (share !== long) point.moveAlong(long);
        break;
      }
      if (halvings === MOST_HALVINGS) {
        point.moveAlong(0);
        break;
      }
      this.crossedFold ||= !this.forwards;
      point.moveAlong((share = (short + long) / 2));
    }
    return true;
  }

  /** Past a blow-up the equations may still have a solution, far off and on the wrong side of the fold. */
  acceptsRoot(): boolean {
    return this.forwards || !this.crossedFold;
  }
}
