import type { Factorization } from '@fracsolve/core';
import { allFinite, largestMagnitude } from '@fracsolve/core/internal';

/** Nonlinear equations, left side = right side, as Newton's iteration sees them. */
export interface NewtonEquations {
  /** Writes right side − left side into `out`, and how much of that would not matter into `slack`. */
  residual(x: Float64Array, out: Float64Array, slack: Float64Array): void;
  /**
   * Factors that turn a residual near x into the correction to add to x. `again` says that earlier factors of this same
   * solve did not serve, so that an approximate Jacobian should give way to the true one.
   */
  linearize(x: Float64Array, again: boolean): Factorization;
}

/** What each unknown is measured against. */
export interface NewtonScales {
  /** The least size of each unknown. The owner may change the entries at any time. */
  readonly least: Float64Array;
  /** Gives entries that share one scale, as those of a field do, the largest of their magnitudes. */
  pool?(values: Float64Array): void;
  /** Counts the points that are tried. */
  readonly stats?: { iterations: number };
}

/** A correction below this share of its unknown may be rounding, even where the Jacobian is an old one. */
export const ROUNDING = 1e-12;

/** One point of Newton's iteration, with its residual and the correction that it calls for. */
export class NewtonIterate {
  /** Those being solved, and the point itself, which is the caller's vector. */
  equations!: NewtonEquations;
  x!: Float64Array;
  factors?: Factorization;
  readonly residual: Float64Array;
  readonly slack: Float64Array;
  readonly correction: Float64Array;
  /** The size of each unknown. */
  readonly scale: Float64Array;
  /** The largest entry of the correction, among those above rounding if there are any. It measures progress. */
  length = 0;
  /** The largest ratio of a correction to the size of its unknown. */
  relative = 0;
  /** The point before, and the correction that was found there. */
  private readonly origin: Float64Array;
  private readonly direction: Float64Array;

  constructor(readonly scales: NewtonScales) {
    const vectors = Array.from({ length: 6 }, () => new Float64Array(scales.least.length));
    [this.residual, this.slack, this.correction, this.scale, this.origin, this.direction] = vectors;
  }

  /** Finds the residual, and says whether it is finite. */
  evaluate(at = this.x): boolean {
    if (this.scales.stats) this.scales.stats.iterations++;
    this.equations.residual(at, this.residual, this.slack);
    return allFinite(this.residual);
  }

  /** Finds the correction for the residual, and measures it. */
  correct(): void {
    const { x, correction, scale } = this;
    const { least } = this.scales;
    correction.set(this.residual);
    this.factors?.solve(correction);
    for (let i = 0; i < x.length; i++) scale[i] = Math.max(least[i], Math.abs(x[i]), Math.abs(x[i] + correction[i]));
    this.scales.pool?.(scale);
    let length = 0;
    let relative = 0;
    for (let i = 0; i < x.length; i++) {
      const size = Math.abs(correction[i]);
      if (size === 0) continue;
      relative = Math.max(relative, size / scale[i]);
      if (size > ROUNDING * scale[i]) length = Math.max(length, size);
    }
    this.relative = relative;
    this.length = Number.isNaN(relative) ? Infinity : length || largestMagnitude(correction);
  }

  /** Adds the whole correction. */
  advance(): void {
    this.origin.set(this.x);
    this.direction.set(this.correction);
    this.moveAlong(1);
  }

  /**
   * Goes back to the iterate before, and adds this share of the correction that was found there. Entries at the level
   * of rounding are added whole: an unknown that is only the noise of others can settle only once they have.
   */
  moveAlong(share: number): void {
    const { x, origin, direction } = this;
    for (let i = 0; i < x.length; i++) {
      const whole = Math.abs(direction[i]) <= ROUNDING * Math.max(Math.abs(origin[i]), this.scales.least[i]);
      x[i] = origin[i] + (whole ? 1 : share) * direction[i];
    }
    if (this.evaluate()) this.correct();
    else this.length = this.relative = Infinity;
  }

  /** The inner product of a vector with the correction, without the entries that are rounding. */
  agreement(vector: Float64Array): number {
    const { correction, scale } = this;
    let product = 0;
    for (let i = 0; i < scale.length; i++) {
      if (Math.abs(correction[i]) > ROUNDING * scale[i]) product += correction[i] * vector[i];
    }
    return product;
  }

  /** Whether the correction points back the way that the iterate came. */
  overshot(): boolean {
    return this.length < Infinity && this.agreement(this.direction) < 0;
  }
}
