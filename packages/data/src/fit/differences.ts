import type { SolveError } from '@fracsolve/core';
import { dot } from '@fracsolve/core/internal';
import type { Objective, Trial } from './least-squares.js';

/** A difference should change the model by at least this many times its noise, and aims at ten times more. */
const LEAST_CHANGE = 100;
/** A change below this many times the noise is no effect at all. */
const NO_CHANGE = 3;
/** A change above this share of the model's size may be far from linear. */
const MOST_CHANGE = 0.05;
/** A step is usually at most this share of its parameter. */
const USUAL_SHARE = 0.1;
/** A step is at least this share of its parameter, or rounding would take it away. */
const LEAST_SHARE = 1e-14;
/** The factor from a step that showed nothing, or whose solves failed, to the next. */
const LEAP = 1e4;
/** With those leaps, enough to find a parameter whose unit is twenty decades from 1. */
const MOST_ROUNDS = 8;
/** The share by which the slopes over a step and over its half may differ, where the model is linear. */
const LINEAR = 0.1;

interface Slope {
  readonly column: Float64Array;
  readonly length: number;
  /** The length of the step, which a bound or a failed solve may have made less than was asked. */
  readonly taken: number;
  readonly shortened: boolean;
}

/** The columns of the Jacobian, by one-sided differences whose steps suit the noise of the solves. */
export class Differences<T extends Trial> {
  /** For each parameter, the change that would alter the model by its own size, where that is known. */
  private readonly reach: (number | undefined)[] = [];

  constructor(
    private readonly objective: Objective<T>,
    private readonly start: Float64Array,
    private readonly failure: (cause: string, detail: string) => SolveError,
  ) {}

  /**
   * The column of parameter j, which is 0 where that has no effect. A step is repeated where it turns out to be lost in
   * the noise, or far too long. That also finds the unit of a parameter whose value, such as 0, says nothing of it.
   */
  column(at: T, j: number): Float64Array {
    const { noise, names } = this.objective;
    const value = Math.abs(at.values[j]);
    const usual = USUAL_SHARE * Math.max(value, Math.abs(this.start[j]) || 1);
    const known = this.reach[j];
    let step = known ? Math.min(usual, this.stepFor(known, value)) : Math.sqrt(noise) * (value || 1);
    let best: Slope | undefined;
    let reason = '';
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const slope = this.slope(at, j, Math.max(step, LEAST_SHARE * value));
      if (typeof slope === 'string') {
        reason = slope;
        if (best || value !== 0) break;
        step /= LEAP;
        continue;
      }
      const change = (slope.taken * slope.length) / at.size;
      const visible = change > NO_CHANGE * noise;
      // Beyond the usual, a step may reach an effect that is not there nearby.
      const isDistant = visible && slope.taken > usual && change <= MOST_CHANGE && !this.isLinear(at, j, slope);
      if (isDistant) break;
      if (slope.taken <= usual || change <= MOST_CHANGE) best = slope;
      const tooShort = change < LEAST_CHANGE * noise && !slope.shortened && (!visible || step < usual);
      if (!tooShort && change <= MOST_CHANGE) break;
      const next = visible ? this.stepFor(at.size / slope.length, value) : LEAP * step;
      step = step < usual ? Math.min(usual, next) : next;
    }
    if (!best) throw this.failure(`${names[j]} cannot be changed in either direction`, `\n${reason}`);
    const hasEffect = best.taken * best.length > NO_CHANGE * noise * at.size;
    this.reach[j] = hasEffect ? at.size / best.length : undefined;
    return hasEffect ? best.column : best.column.fill(0);
  }

  /** Balances the noise against the curvature. The model bends over the parameter's value or its reach, if that is less. */
  private stepFor(reach: number, value: number): number {
    const { noise } = this.objective;
    const share = Math.max(Math.sqrt(noise * Math.min(1, value / reach)), 10 * LEAST_CHANGE * noise);
    return reach * Math.min(share, MOST_CHANGE / 2);
  }

  private isLinear(at: T, j: number, { column, length, taken }: Slope): boolean {
    const half = this.slope(at, j, taken / 2);
    if (typeof half === 'string') return false;
    const gap = column.map((each, i) => each - half.column[i]);
    return Math.sqrt(dot(gap, gap)) <= LINEAR * length;
  }

  /** Steps up or, at an edge or where the solve fails, down. Where neither serves, the answer is the reason. */
  private slope({ values, residuals }: T, j: number, step: number): Slope | string {
    const [lower, upper] = this.objective.bounds[j];
    const longest = Math.min(step, Math.max(upper - values[j], values[j] - lower) / 2);
    let reason = '';
    for (const wanted of [longest, -longest, longest / 30, -longest / 30]) {
      const moved = values[j] + wanted;
      const change = moved - values[j];
      if (moved < lower || moved > upper || change === 0) continue;
      const trial = this.objective.attempt(values.with(j, moved));
      if (typeof trial === 'string') {
        reason = trial;
        continue;
      }
      const column = residuals.map((each, i) => (each - trial.residuals[i]) / change);
      const taken = Math.abs(wanted);
      return { column, length: Math.sqrt(dot(column, column)), taken, shortened: taken < step };
    }
    return reason;
  }
}
