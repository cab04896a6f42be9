import { largestMagnitude } from '@fracsolve/core/internal';
import { NewtonEvidence } from './evidence.js';
import { NewtonIterate, type NewtonEquations, type NewtonScales } from './iterate.js';
import type { Search } from './search.js';

export interface NewtonSettings extends NewtonScales {
  /** The error that may be left, as a share of each unknown. */
  readonly target: number;
  /** Corrections that stall below these shares may be rounding: with an old Jacobian, and with a new one. */
  readonly noise: { readonly stale: number; readonly fresh: number };
  readonly mostIterations: number;
  /** Whether a correction may count as small because the error after it, at the rate so far, will be. */
  readonly predicts: boolean;
  readonly search: Search;
}

export type NewtonOutcome = 'solved' | 'failed' | 'not-finite-at-guess';

/** Corrections that shrink by less than this factor have stalled, and call for a new Jacobian. */
const SLOW_RATE = 0.25;
/** This crosses the decades from rounding to the size of an unknown within a few iterations. */
const ESCAPE_GROWTH = 8;

/**
 * Newton's method, with a search along each correction that goes too far. The iteration ends in one way: the correction
 * is small, and the equations are seen to hold.
 */
export class NewtonIteration {
  /** The corrections that the last solve added before its final one, and the Jacobians that it took. */
  iterations = 0;
  jacobians = 0;
  private readonly point: NewtonIterate;
  private readonly evidence: NewtonEvidence;
  /** The share of the correction that is expected to remain as error once it is added. */
  private remainder = 1;
  private lastLength = Infinity;
  private stalled = false;
  /** The corrections added since the last Jacobian. */
  private age = 0;
  /** How many probes far the next move goes, out of a place where the Jacobian is too steep. */
  private escape = 1;

  constructor(private readonly settings: NewtonSettings) {
    this.point = new NewtonIterate(settings);
    this.evidence = new NewtonEvidence(this.point);
  }

  /** Makes the next solve start with a new Jacobian. */
  forgetJacobian(): void {
    this.point.factors = undefined;
  }

  /**
   * Overwrites x, which arrives as the first guess. A Jacobian serves, from one solve to the next too, until convergence
   * slows. A `careful` solve takes the true one at every iterate.
   */
  solve(equations: NewtonEquations, x: Float64Array, careful: boolean): NewtonOutcome {
    this.point.equations = equations;
    this.point.x = x;
    if (!this.point.evaluate()) return 'not-finite-at-guess';
    this.begin(careful);
    for (this.iterations = 0; this.iterations < this.settings.mostIterations; this.iterations++) {
      const small = this.isSmall();
      if (small && this.evidence.equationsHold(this.negligible())) return this.finish();
      const isStuck = small || this.stalled;
      if (isStuck && !this.recover(small)) break;
      if (isStuck || (careful && this.age > 0)) this.renew();
      if (this.point.length === Infinity) break;
      this.advance();
    }
    return 'failed';
  }

  private begin(careful: boolean): void {
    this.jacobians = careful ? 1 : 0;
    this.remainder = this.escape = 1;
    this.lastLength = Infinity;
    this.stalled = false;
    this.settings.search.reset();
    if (this.point.factors && !careful) this.point.correct();
    else this.renew();
  }

  private renew(): void {
    this.point.factors = this.point.equations.linearize(this.point.x, this.jacobians++ > 0);
    this.age = 0;
    this.point.correct();
  }

  /** Adds the correction, and judges it by the next one. */
  private advance(): void {
    const { relative } = this.point;
    this.settings.search.note(this.point);
    this.lastLength = this.point.length;
    this.point.advance();
    this.age++;
    this.stalled = !(this.point.length < SLOW_RATE * Math.min(this.settings.search.record, this.lastLength));
    if (this.settings.predicts) this.remainder = Math.min(1, this.point.relative / relative);
  }

  /** Whether the correction will leave no error, or has stalled at a size that rounding explains. */
  private isSmall(): boolean {
    if (!this.stalled) return this.remainder * this.point.relative <= this.settings.target;
    // The rounding of the largest unknown may reach any other.
    return (
      this.point.length < Infinity &&
      largestMagnitude(this.point.correction) <= this.negligible() * largestMagnitude(this.point.scale)
    );
  }

  /** The share of an unknown up to which its correction may be all that is left to do. */
  private negligible(): number {
    if (!this.stalled) return Math.sqrt(this.settings.target);
    const noisy =
      this.jacobians > 0 && (this.evidence.withinSlack() || (this.age === 1 && this.point.length >= this.lastLength));
    return this.settings.noise[noisy ? 'fresh' : 'stale'];
  }

  /** Finds a better iterate where corrections have stalled or proved `small` in vain. Returns false where there is none. */
  private recover(small: boolean): boolean {
    // A Jacobian that is too steep may give corrections too short ever to leave the place where it is so.
    if (small && this.point.relative <= this.negligible()) {
      this.evidence.moveToProbe(this.escape);
      this.escape *= ESCAPE_GROWTH;
    } else if (this.jacobians > 0 && this.age === 1) return this.settings.search.shorten(this.point, this.lastLength);
    else if (!(this.point.length < this.lastLength) || this.point.overshot()) this.point.moveAlong(0);
    return true;
  }

  private finish(): NewtonOutcome {
    if (!this.settings.search.acceptsRoot()) return 'failed';
    const { x, correction } = this.point;
    if (!this.stalled) for (let i = 0; i < x.length; i++) x[i] += correction[i];
    return 'solved';
  }
}
