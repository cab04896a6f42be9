import { allFinite, formatNumber, largestMagnitude, SolveError } from '@fracsolve/core';
import type { Factorization, SolveContext, System } from '@fracsolve/core';

/** The nonlinear equations of one step, or of a few, for a vector that holds one or more states of a system. */
export interface StepEquations {
  /** Writes right side − left side into `out`, and how much of that would not matter into `slack`: see `slackOf`. */
  residual(x: Float64Array, out: Float64Array, slack: Float64Array): void;
  /**
   * Factors that turn a residual near x into the correction to add to x. `again` says that earlier factors of this same
   * solve did not serve, so that an approximate Jacobian should give way to the true one.
   */
  linearize(x: Float64Array, again: boolean): Factorization;
  /** The error to throw: where the residual at the first guess is not finite, or else where no solution is found. */
  failure(atFirstGuess: boolean): SolveError;
}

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
const NOISE = { stale: 1e-12, fresh: 1e-8 };
/** A residual of this share of the right-hand side is far below the error of any step. */
const RIGHT_SIDE_SLACK = 1e-6;
/** One of this share of the other terms is rounding, with room for moderate stiffness to magnify it. */
const ROUNDING_SLACK = 1e-13;
/** The probes, in multiples of the correction. The later ones are for an equation in which noise hid the first. */
const PROBES = [8, 32, 128];
/** An unknown that is only the rounding of others has a residual like what the probe changes, within this factor. */
const NOISE_MARGIN = 4;
/** A correction is probed as if it were at least this share of the state, so that the probe is not lost in rounding. */
const LEAST_PROBED = 1e-15;
/** After this many halvings, a correction is below the rounding of its own length. */
const MOST_HALVINGS = 60;
/** The search along a correction ends when its bounds are in this ratio. */
const TIGHT_BRACKET = 0.75;

/** The residual that does not matter, in an equation with a right-hand side and other terms of these sizes. */
export function slackOf(rightSide: number, otherTerms: number): number {
  return RIGHT_SIDE_SLACK * Math.abs(rightSide) + ROUNDING_SLACK * Math.abs(otherTerms);
}

/** `place` is a phrase such as "in the step to t = 1". */
export function newtonFailure(t: number, place = `in the step to t = ${formatNumber(t)}`): SolveError {
  const causes = 'The step may be too long, or the solution may blow up or leave the domain of the right-hand side.';
  const remedy = 'Take more steps, or use the adaptive scheme.';
  return new SolveError('no-convergence', `Newton's iteration does not converge ${place}. ${causes} ${remedy}`, { t });
}

/**
 * Newton's method for every scheme with fixed steps. A Jacobian serves from step to step until convergence slows.
 * Each named unknown is measured in its own unit, and a field as a whole.
 *
 * A small correction alone does not end the iteration: a Jacobian that is far too steep, as that of a stiff contact is
 * once the contact has been left, makes every correction small. The equations must also be seen to hold.
 */
export class StepNewton {
  /** Those being solved. */
  private equations!: StepEquations;
  private factors?: Factorization;
  /** At the present iterate. */
  private readonly residual: Float64Array;
  private readonly slack: Float64Array;
  private readonly correction: Float64Array;
  /** The size of each unknown. */
  private readonly scale: Float64Array;
  /** The largest entry of the correction, among those above rounding if there are any. It measures progress. */
  private length = 0;
  /** The largest ratio of a correction to the size of its unknown. */
  private relative = 0;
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
  /** The iterate before, and the correction that was found there. */
  private readonly origin: Float64Array;
  private readonly direction: Float64Array;
  private readonly probe: Float64Array;
  private readonly change: Float64Array;
  private readonly unused: Float64Array;
  private readonly guess: Float64Array;
  /** The magnitudes of the state before the step, once for each state in the vector. */
  private readonly before: Float64Array;

  constructor(
    size: number,
    private readonly system: System,
    private readonly context: SolveContext,
    private readonly manyIterations = MANY_ITERATIONS,
  ) {
    const vectors = Array.from({ length: 11 }, () => new Float64Array(size));
    [this.residual, this.slack, this.correction, this.scale, this.before, this.guess] = vectors;
    [this.origin, this.direction, this.probe, this.change, this.unused] = vectors.slice(6);
  }

  /** Overwrites x, which arrives as the first guess, with the solution. `state` is the one before the step. */
  solve(equations: StepEquations, x: Float64Array, state: Float64Array): void {
    this.equations = equations;
    for (let at = 0; at < x.length; at += state.length) {
      for (let i = 0; i < state.length; i++) this.before[at + i] = Math.abs(state[i]);
    }
    this.guess.set(x);
    if (this.iterate(x, false)) return;
    x.set(this.guess);
    if (!this.iterate(x, true)) throw equations.failure(false);
  }

  /** Says whether it found the solution. A `careful` iteration takes the true Jacobian at every iterate. */
  private iterate(x: Float64Array, careful: boolean): boolean {
    this.begin(x, careful);
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      const small = this.isSmall();
      if (small && this.equationsHold(x)) return this.finish(x, iteration);
      if (small || this.stalled) this.recover(x, small);
      else if (careful && this.age > 0) this.renew(x);
      if (this.length === Infinity) break;
      this.advance(x);
    }
    return false;
  }

  private begin(x: Float64Array, careful: boolean): void {
    this.jacobians = careful ? 1 : 0;
    this.remainder = 1;
    this.lastLength = this.record = Infinity;
    this.stalled = this.crossedFold = false;
    if (!this.evaluate(x)) throw this.equations.failure(true);
    if (this.factors && !careful) this.correct(x);
    else this.renew(x);
  }

  private renew(x: Float64Array): void {
    this.factors = this.equations.linearize(x, this.jacobians++ > 0);
    this.age = 0;
    this.correct(x);
  }

  /** Adds the correction, and judges it by the next one. */
  private advance(x: Float64Array): void {
    const { relative } = this;
    const agreement = this.agreement(this.residual);
    if (agreement !== 0) this.forwards = agreement > 0;
    this.lastLength = this.length;
    this.origin.set(x);
    this.direction.set(this.correction);
    this.moveAlong(x, 1);
    this.age++;
    this.stalled = !(this.length < SLOW_RATE * Math.min(this.record, this.lastLength));
    this.remainder = Math.min(1, this.relative / relative);
  }

  /** Whether the correction will leave no error, or has stalled at a size that rounding explains. */
  private isSmall(): boolean {
    if (!this.stalled) return this.remainder * this.relative <= TARGET;
    // The rounding of the largest unknown may reach any other.
    return (
      this.length < Infinity && largestMagnitude(this.correction) <= this.negligible() * largestMagnitude(this.scale)
    );
  }

  /** The share of an unknown up to which its correction may be all that is left to do. */
  private negligible(): number {
    if (!this.stalled) return Math.sqrt(TARGET);
    const noisy = this.jacobians > 0 && (this.withinSlack() || (this.age === 1 && this.length >= this.lastLength));
    return noisy ? NOISE.fresh : NOISE.stale;
  }

  /** Finds a better iterate where corrections have stalled or proved `small` in vain, and takes the Jacobian there. */
  private recover(x: Float64Array, small: boolean): void {
    // A Jacobian that is too steep may give corrections too short ever to leave the place where it is so.
    if (small && this.relative <= this.negligible()) this.moveToProbe(x);
    else if (this.jacobians > 0 && this.age === 1) this.shorten(x);
    else if (!(this.length < this.lastLength) || this.overshot()) this.moveAlong(x, 0);
    this.renew(x);
  }

  private finish(x: Float64Array, iterations: number): boolean {
    // Past a blow-up the equations may still have a solution, far off and on the wrong side of the fold.
    if (this.crossedFold && !this.forwards) return false;
    if (!this.stalled) for (let i = 0; i < x.length; i++) x[i] += this.correction[i];
    if (iterations >= this.manyIterations || this.jacobians > 1) this.factors = undefined;
    return true;
  }

  /** Finds the residual, and says whether it is finite. */
  private evaluate(x: Float64Array): boolean {
    this.context.stats.iterations++;
    this.equations.residual(x, this.residual, this.slack);
    return allFinite(this.residual);
  }

  /** Finds the correction for the residual, and measures it. */
  private correct(x: Float64Array): void {
    const { correction, scale, before } = this;
    correction.set(this.residual);
    this.factors?.solve(correction);
    for (let i = 0; i < x.length; i++) scale[i] = Math.max(before[i], Math.abs(x[i]), Math.abs(x[i] + correction[i]));
    this.pool(scale);
    let length = 0;
    let relative = 0;
    for (let i = 0; i < x.length; i++) {
      const size = Math.abs(correction[i]);
      if (size === 0) continue;
      relative = Math.max(relative, size / scale[i]);
      if (size > NOISE.stale * scale[i]) length = Math.max(length, size);
    }
    this.relative = relative;
    this.length = Number.isNaN(relative) ? Infinity : length || largestMagnitude(correction);
  }

  /** In a field, the largest magnitude stands for all. */
  private pool(values: Float64Array): void {
    if (!this.system.names) values.fill(largestMagnitude(values));
  }

  /**
   * Whether each residual is within its slack, or else is no more than a negligible move of the state changes it by.
   * That move is a few times the correction. It is tried out, so the answer does not rest on the Jacobian.
   */
  private equationsHold(x: Float64Array): boolean {
    const { slack, correction, scale, probe, change, residual } = this;
    const share = this.negligible();
    this.pool(slack);
    if (this.withinSlack()) return true;
    const isNegligible = (i: number): boolean => Math.abs(correction[i]) <= share * scale[i];
    let relative = 0;
    for (let i = 0; i < x.length; i++) {
      if (isNegligible(i)) relative = Math.max(relative, Math.abs(correction[i]) / scale[i] || 0);
    }
    probe.set(x);
    if (relative === 0) return false;
    for (const multiple of PROBES) {
      const reach = multiple * Math.max(relative, LEAST_PROBED);
      for (let i = 0; i < x.length; i++) if (isNegligible(i)) probe[i] = x[i] + reach * (correction[i] / relative);
      this.equations.residual(probe, change, this.unused);
      if (!allFinite(change)) break;
      for (let i = 0; i < x.length; i++) change[i] = Math.abs(change[i] - residual[i]);
      this.pool(change);
      for (let i = 0; i < x.length; i++) {
        slack[i] = Math.max(slack[i], isNegligible(i) ? change[i] : NOISE_MARGIN * change[i]);
      }
      if (this.withinSlack()) return true;
    }
    return false;
  }

  private withinSlack(): boolean {
    const { residual, slack } = this;
    for (let i = 0; i < residual.length; i++) if (Math.abs(residual[i]) > slack[i]) return false;
    return true;
  }

  /** Goes to the last probe, unless the equations have no value there. */
  private moveToProbe(x: Float64Array): void {
    if (this.evaluate(this.probe)) x.set(this.probe);
    else this.evaluate(x);
  }

  /**
   * Goes back to the iterate before, and adds this share of the correction that was found there. Entries at the level
   * of rounding are added whole: an unknown that is only the noise of others can settle only once they have.
   */
  private moveAlong(x: Float64Array, share: number): void {
    const { origin, direction } = this;
    for (let i = 0; i < x.length; i++) {
      const whole = Math.abs(direction[i]) <= NOISE.stale * Math.max(Math.abs(origin[i]), this.before[i]);
      x[i] = origin[i] + (whole ? 1 : share) * direction[i];
    }
    if (this.evaluate(x)) this.correct(x);
    else this.length = this.relative = Infinity;
  }

  /** The inner product of a vector with the correction, without the entries that are rounding. */
  private agreement(vector: Float64Array): number {
    const { correction, scale } = this;
    let product = 0;
    for (let i = 0; i < scale.length; i++) {
      if (Math.abs(correction[i]) > NOISE.stale * scale[i]) product += correction[i] * vector[i];
    }
    return product;
  }

  /** Whether the correction points back the way that the iterate came. */
  private overshot(): boolean {
    return this.length < Infinity && this.agreement(this.direction) < 0;
  }

  /**
   * Bisects a correction that went too far. Where no share of it beats the record, the search ends just past the
   * solution: what turned the iteration back is there, a stiff contact for one, and the next Jacobian must see it.
   */
  private shorten(x: Float64Array): void {
    const record = Math.min(this.record, this.lastLength);
    let [short, long, share] = [0, 1, 1];
    let longOvershot = false;
    for (let halvings = 0; this.length > FAIR_RATE * record; halvings++) {
      const overshot = this.overshot();
      if (!overshot && this.length <= this.lastLength) {
        if (!longOvershot) return;
        short = share;
      } else [long, longOvershot] = [share, overshot && this.forwards];
      if (longOvershot && short >= TIGHT_BRACKET * long) {
        this.record = record;
        if (share !== long) this.moveAlong(x, long);
        return;
      }
      if (halvings === MOST_HALVINGS) return this.moveAlong(x, 0);
      this.crossedFold ||= !this.forwards;
      this.moveAlong(x, (share = (short + long) / 2));
    }
  }
}
