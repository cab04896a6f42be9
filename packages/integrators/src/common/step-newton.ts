import { largestMagnitude, type SolveContext, type System } from '@fracsolve/core';
import { NewtonEvidence } from './newton-evidence.js';
import { NewtonIterate, ROUNDING } from './newton-iterate.js';
import type { StepEquations } from './step-equations.js';

const MOST_ITERATIONS = 100;
/** A step that took more iterations than this leaves the next one a new Jacobian. */
const MANY_ITERATIONS = 6;
/** Corrections that shrink by less than this factor have stalled, and call for a new Jacobian. */
const SLOW_RATE = 0.25;
/** A correction that overshoots, or has been shortened, stands if the next one is smaller by this factor. */
const FAIR_RATE = 0.5;
/** The iteration goes on to rounding, since a scheme with memory adds up what each step leaves. */
const TARGET = 1e-15;
/** Corrections that stall below these shares of the state may be rounding: with an old Jacobian, and with a new one. */
const NOISE = { stale: ROUNDING, fresh: 1e-8 };
/** After this many halvings, a correction is below the rounding of its own length. */
const MOST_HALVINGS = 60;
/** The search along a correction ends when its bounds are in this ratio. */
const TIGHT_BRACKET = 0.75;

/**
 * Newton's method for every scheme with fixed steps. A Jacobian serves from step to step until convergence slows. The
 * iteration ends in one way: the correction is small, and the equations are seen to hold.
 */
export class StepNewton {
  private readonly point: NewtonIterate;
  private readonly evidence: NewtonEvidence;
  private readonly guess: Float64Array;
  /** The share of the correction that is expected to remain as error once it is added. */
  private remainder = 1;
  private lastLength = Infinity;
  private stalled = false;
  /** The length to beat. A search may end at a worse iterate, and merely to come back from there is no progress. */
  private record = Infinity;
  /** The Jacobians taken in this solve, and the corrections added since the last of them. */
  private jacobians = 0;
  private age = 0;
  /** Whether the last correction went the way of its residual. Beyond a fold of the equations, it goes against it. */
  private forwards = true;
  /** Whether one that went against it had to be shortened. */
  private crossedFold = false;

  constructor(
    size: number,
    system: System,
    context: SolveContext,
    private readonly manyIterations = MANY_ITERATIONS,
  ) {
    this.point = new NewtonIterate(size, system, context);
    this.evidence = new NewtonEvidence(this.point);
    this.guess = new Float64Array(size);
  }

  /** For equations that have changed too much for the last Jacobian to serve. */
  forgetJacobian(): void {
    this.point.factors = undefined;
  }

  /**
   * Overwrites x, which arrives as the first guess, with the solution. `state` is the one before the step.
   * Says whether it went straight there, on one new Jacobian at most, rather than by a search that may end anywhere.
   */
  solve(equations: StepEquations, x: Float64Array, state: Float64Array): boolean {
    this.point.reset(equations, x, state);
    this.guess.set(x);
    if (this.iterate(false)) return this.jacobians <= 1;
    x.set(this.guess);
    if (!this.iterate(true)) throw equations.failure(false);
    return false;
  }

  /** Says whether it found the solution. A `careful` iteration takes the true Jacobian at every iterate. */
  private iterate(careful: boolean): boolean {
    this.begin(careful);
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      const small = this.isSmall();
      if (small && this.evidence.equationsHold(this.negligible())) return this.finish(iteration);
      if (small || this.stalled) this.recover(small);
      else if (careful && this.age > 0) this.renew();
      if (this.point.length === Infinity) break;
      this.advance();
    }
    return false;
  }

  private begin(careful: boolean): void {
    this.jacobians = careful ? 1 : 0;
    this.remainder = 1;
    this.lastLength = this.record = Infinity;
    this.stalled = this.crossedFold = false;
    if (!this.point.evaluate()) throw this.point.equations.failure(true);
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
    const agreement = this.point.agreement(this.point.residual);
    if (agreement !== 0) this.forwards = agreement > 0;
    this.lastLength = this.point.length;
    this.point.advance();
    this.age++;
    this.stalled = !(this.point.length < SLOW_RATE * Math.min(this.record, this.lastLength));
    this.remainder = Math.min(1, this.point.relative / relative);
  }

  /** Whether the correction will leave no error, or has stalled at a size that rounding explains. */
  private isSmall(): boolean {
    if (!this.stalled) return this.remainder * this.point.relative <= TARGET;
    // The rounding of the largest unknown may reach any other.
    return (
      this.point.length < Infinity &&
      largestMagnitude(this.point.correction) <= this.negligible() * largestMagnitude(this.point.scale)
    );
  }

  /** The share of an unknown up to which its correction may be all that is left to do. */
  private negligible(): number {
    if (!this.stalled) return Math.sqrt(TARGET);
    const noisy =
      this.jacobians > 0 && (this.evidence.withinSlack() || (this.age === 1 && this.point.length >= this.lastLength));
    return noisy ? NOISE.fresh : NOISE.stale;
  }

  /** Finds a better iterate where corrections have stalled or proved `small` in vain, and takes the Jacobian there. */
  private recover(small: boolean): void {
    // A Jacobian that is too steep may give corrections too short ever to leave the place where it is so.
    if (small && this.point.relative <= this.negligible()) this.evidence.moveToProbe();
    else if (this.jacobians > 0 && this.age === 1) this.shorten();
    else if (!(this.point.length < this.lastLength) || this.point.overshot()) this.point.moveAlong(0);
    this.renew();
  }

  private finish(iterations: number): boolean {
    // Past a blow-up the equations may still have a solution, far off and on the wrong side of the fold.
    if (this.crossedFold && !this.forwards) return false;
    const { x, correction } = this.point;
    if (!this.stalled) for (let i = 0; i < x.length; i++) x[i] += correction[i];
    if (iterations >= this.manyIterations || this.jacobians > 1) this.point.factors = undefined;
    return true;
  }

  /**
   * Bisects a correction that went too far. Where no share of it beats the record, the search ends just past the
   * solution: what turned the iteration back is there, a stiff contact for one, and the next Jacobian must see it.
   */
  private shorten(): void {
    const record = Math.min(this.record, this.lastLength);
    let [short, long, share] = [0, 1, 1];
    let longOvershot = false;
    for (let halvings = 0; this.point.length > FAIR_RATE * record; halvings++) {
      const overshot = this.point.overshot();
      if (!overshot && this.point.length <= this.lastLength) {
        if (!longOvershot) return;
        short = share;
      } else [long, longOvershot] = [share, overshot && this.forwards];
      if (longOvershot && short >= TIGHT_BRACKET * long) {
        this.record = record;
        if (share !== long) this.point.moveAlong(long);
        return;
      }
      if (halvings === MOST_HALVINGS) return this.point.moveAlong(0);
      this.crossedFold ||= !this.forwards;
      this.point.moveAlong((share = (short + long) / 2));
    }
  }
}
