import { allFinite, largestMagnitude, type Factorization, type SolveContext, type System } from '@fracsolve/core';
import type { StepEquations } from './step-equations.js';

/** A correction below this share of its unknown may be rounding, even where the Jacobian is an old one. */
export const ROUNDING = 1e-12;

/**
 * One point of Newton's iteration, with its residual and the correction that it calls for.
 * Each named unknown is measured in its own unit, and a field as a whole.
 */
export class NewtonIterate {
  /** Those being solved, and the point itself, which is the caller's vector. */
  equations!: StepEquations;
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
  /** The magnitudes of the state before the step, once for each state in the vector. */
  private readonly before: Float64Array;

  constructor(
    size: number,
    private readonly system: System,
    private readonly context: SolveContext,
  ) {
    const vectors = Array.from({ length: 7 }, () => new Float64Array(size));
    [this.residual, this.slack, this.correction, this.scale, this.origin, this.direction, this.before] = vectors;
  }

  /** Turns to new equations, with x as the first guess. `state` is the one before the step. */
  reset(equations: StepEquations, x: Float64Array, state: Float64Array): void {
    this.equations = equations;
    this.x = x;
    for (let at = 0; at < x.length; at += state.length) {
      for (let i = 0; i < state.length; i++) this.before[at + i] = Math.abs(state[i]);
    }
  }

  /** Finds the residual, and says whether it is finite. */
  evaluate(at = this.x): boolean {
    this.context.stats.iterations++;
    this.equations.residual(at, this.residual, this.slack);
    return allFinite(this.residual);
  }

  /** Finds the correction for the residual, and measures it. */
  correct(): void {
    const { x, correction, scale, before } = this;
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
      if (size > ROUNDING * scale[i]) length = Math.max(length, size);
    }
    this.relative = relative;
    this.length = Number.isNaN(relative) ? Infinity : length || largestMagnitude(correction);
  }

  /** In a field, the largest magnitude stands for all. */
  pool(values: Float64Array): void {
    if (!this.system.names) values.fill(largestMagnitude(values));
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
      const whole = Math.abs(direction[i]) <= ROUNDING * Math.max(Math.abs(origin[i]), this.before[i]);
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
