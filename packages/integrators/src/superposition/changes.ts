import type { PiecewisePolynomial } from '@fracsolve/core';
import { countNear } from '@fracsolve/core/internal';

/** Two pieces that differ by less than this share of the terms that make them up meet but for rounding. */
const ROUNDING = 8 * Number.EPSILON;

/** A signal as what changes at each of its knots. Time counts from the first. */
export class Changes {
  readonly times: Float64Array;
  readonly degree: number;
  /** `jumps[m][j]` is the jump of the m-th derivative at knot j. The first value is no jump, but the first slope is one. */
  readonly jumps: readonly Float64Array[];
  /** About the farthest that the signal has been from its first value, up to the end of each piece. */
  readonly swings: Float64Array;
  /** The time at which it first leaves that value. */
  readonly onset: number;
  /** `rates[m][j]` is the m-th derivative just after knot j. */
  private readonly rates: readonly Float64Array[];
  /** The count of the knots up to the time that was read last. */
  private passed = 0;

  constructor(
    { times, powers }: PiecewisePolynomial,
    readonly span: number,
  ) {
    const count = times.length;
    this.times = new Float64Array(count);
    for (let j = 0; j < count; j++) this.times[j] = times[j] - times[0];
    this.degree = powers.length - 1;
    let factorial = 1;
    this.rates = powers.map((values, m) => {
      factorial *= m || 1;
      return factorial === 1 ? values : values.map((value) => factorial * value);
    });
    this.jumps = powers.map((_, m) => this.jumpsOf(m));
    this.swings = new Float64Array(count);
    const [values] = powers;
    for (let j = 0, swing = 0; j < count; j++) {
      const width = this.widthOf(j);
      const middle = this.rate(0, j, width / 2) - values[0];
      const end = this.rate(0, j, width) - values[0];
      this.swings[j] = swing = Math.max(swing, Math.abs(values[j] - values[0]), Math.abs(middle), Math.abs(end));
    }
    this.onset = this.times[this.swings.findIndex(Boolean)] ?? Infinity;
  }

  /** How many knots are at most t. */
  countUpTo(t: number): number {
    return (this.passed = countNear(this.times, t, this.passed));
  }

  /** The same as `swings`, up to any time. */
  swingUpTo(t: number): number {
    const { times, swings, rates } = this;
    const piece = this.countUpTo(t) - 1;
    return Math.max(piece > 0 ? swings[piece - 1] : 0, Math.abs(this.rate(0, piece, t - times[piece]) - rates[0][0]));
  }

  widthOf(piece: number): number {
    const { times } = this;
    return (piece + 1 < times.length ? times[piece + 1] : this.span) - times[piece];
  }

  /** The m-th derivative, this long after the start of a piece. */
  rate(m: number, piece: number, since: number): number {
    const { rates, degree } = this;
    let value = rates[degree][piece];
    for (let k = degree - 1; k >= m; k--) value = rates[k][piece] + (value * since) / (k + 1 - m);
    return value;
  }

  private jumpsOf(m: number): Float64Array {
    const { rates, degree } = this;
    const jumps = new Float64Array(this.times.length);
    if (m > 0) jumps[0] = rates[m][0];
    for (let j = 1; j < jumps.length; j++) {
      const width = this.widthOf(j - 1);
      let terms = 0;
      for (let k = degree; k >= m; k--) terms = terms * width + Math.abs(rates[k][j - 1]);
      const jump = rates[m][j] - this.rate(m, j - 1, width);
      if (Math.abs(jump) > ROUNDING * (terms + Math.abs(rates[m][j]))) jumps[j] = jump;
    }
    return jumps;
  }
}
