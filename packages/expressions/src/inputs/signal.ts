import type { Switch } from '@fracsolve/core';
import { countNear, switchAtTimes } from '@fracsolve/core/internal';

/** A piecewise polynomial. Piece j starts at `times[j]`, and the first and the last piece reach on beyond the ends. */
export class Signal {
  /** The piece that was read last. A solver reads the same one many times in a row. */
  private piece = 0;
  private derivative?: Signal;
  private change?: Switch | null;

  /**
   * @param powers `powers[k][j]` multiplies (t − times[j])^k on piece j.
   * @param smoothness How many of the signal, its slope, … are continuous.
   * @param before Its value before the start of the solve, where that is given.
   */
  constructor(
    readonly name: string,
    readonly times: Float64Array,
    private readonly powers: readonly Float64Array[],
    readonly smoothness: number,
    readonly before?: number,
  ) {}

  get degree(): number {
    return this.powers.length - 1;
  }

  readonly at = (t: number): number => {
    const { times, powers } = this;
    let j = this.piece;
    if (!(t >= times[j] && t < times[j + 1])) j = this.piece = this.pieceAt(t);
    const since = t - times[j];
    let value = 0;
    for (let k = powers.length - 1; k >= 0; k--) value = value * since + powers[k][j];
    return value;
  };

  /** The derivative between the samples. Before the start a signal is at rest. */
  slope(): Signal {
    if (this.derivative) return this.derivative;
    const { name, times, powers, smoothness } = this;
    const lowered = powers.slice(1).map((values, k) => values.map((value) => (k + 1) * value));
    const pieces = lowered.length ? lowered : [new Float64Array(1)];
    return (this.derivative = new Signal(
      `${name}'`,
      times,
      pieces,
      lowered.length ? Math.max(0, smoothness - 1) : Infinity,
      0,
    ));
  }

  /** The same signal, later by `lag`, in a solve that begins at `start`. */
  delayed(lag: number, start: number): Signal {
    const { name, times, powers, smoothness } = this;
    const later = times.map((t) => t + lag);
    return new Signal(`${name}(t - ${lag})`, later, powers, smoothness, this.at(start - lag));
  }

  /** The same signal from `start` on, and at its value `before` until then. */
  restingUntil(start: number, before: number): Signal {
    const first = this.pieceAt(start);
    const times = Float64Array.from([start - 1, start, ...this.times.subarray(first + 1)]);
    let factorial = 1;
    const powers = this.powers.map((values, k) => {
      const atStart = this.level(k).at(start) / (factorial *= k || 1);
      return Float64Array.from([k ? 0 : before, atStart, ...values.subarray(first + 1)]);
    });
    return new Signal(this.name, times, powers, Math.min(this.smoothness, Number(before === this.at(start))), before);
  }

  /** A switch at the samples where the polynomial changes. A stretch on one level or one line has none. */
  corners(): Switch | undefined {
    if (this.change === undefined) {
      const corners = new Float64Array(this.powers[0].length);
      let count = 0;
      for (let j = 1; j < corners.length; j++) if (this.changesAt(j)) corners[count++] = this.times[j];
      this.change = count ? switchAtTimes(corners.slice(0, count)) : null;
    }
    return this.change ?? undefined;
  }

  /** Pieces with the same coefficients are not one polynomial where they start over, as the teeth of a saw do. */
  private changesAt(j: number): boolean {
    const { powers, smoothness } = this;
    for (let k = smoothness; k < powers.length; k++)
      if (powers[k][j] !== powers[k][j - 1] || (k > smoothness && powers[k][j] !== 0)) return true;
    return false;
  }

  private pieceAt(t: number): number {
    return Math.max(0, Math.min(countNear(this.times, t, this.piece + 1), this.powers[0].length) - 1);
  }

  private level(k: number): Signal {
    return k ? this.level(k - 1).slope() : this;
  }
}
