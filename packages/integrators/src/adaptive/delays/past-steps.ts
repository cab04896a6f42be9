import type { Delays } from '@fracsolve/core';
import { countUpTo, scaleInPlace } from '@fracsolve/core/internal';
import { STAGES } from '../collocation/stages.js';
import { legendreSum } from '../collocation/step-polynomial.js';

const TERMS = STAGES + 1;
/** The steps that there is room for at first. */
const FIRST_ROOM = 64;

/** The polynomials of the steps that a delay can still reach. With bounded delays their number does not grow with time. */
export class PastSteps {
  /** Step k runs from `times[k]` to `times[k + 1]`. */
  private times: number[];
  /** The coefficients of one unknown in one step lie side by side. */
  private coefficients: Float64Array;
  /** The step that was read last. The next read is usually in the same one. */
  private last = 0;

  /** `initial` has the unknowns that may be read. */
  constructor(
    private readonly delays: Delays,
    private readonly start: number,
    private readonly initial: Float64Array,
  ) {
    this.times = [start];
    this.coefficients = new Float64Array(FIRST_ROOM * TERMS * initial.length);
  }

  /** An unknown at a time before the end of the last step. At a jump, that is its value after the jump. */
  at(t: number, unknown: number): number {
    if (t < this.start) return this.delays.history?.(t, unknown) ?? this.initial[unknown];
    const { times } = this;
    let k = this.last;
    if (!(t >= times[k] && t < times[k + 1])) k = this.last = Math.max(0, countUpTo(times, t) - 1);
    const share = Math.max(0, (t - times[k]) / (times[k + 1] - times[k]));
    return legendreSum(this.coefficients, (k * this.initial.length + unknown) * TERMS, 1, share);
  }

  /** How many steps start between two times. */
  countBetween(first: number, second: number): number {
    return Math.abs(countUpTo(this.times, second) - countUpTo(this.times, first));
  }

  /** Takes a step, with the coefficient of degree k for unknown i at k · size + i. */
  add(end: number, coefficients: Float64Array): void {
    const size = this.initial.length;
    if (this.times.length * TERMS * size > this.coefficients.length) this.makeRoom();
    const base = (this.times.length - 1) * size * TERMS;
    for (let i = 0; i < size; i++)
      for (let k = 0; k < TERMS; k++) this.coefficients[base + i * TERMS + k] = coefficients[k * size + i];
    this.times.push(end);
  }

  /** For a past with no history of its own. */
  rescale(factor: number): void {
    scaleInPlace(this.initial, factor);
    scaleInPlace(this.coefficients.subarray(0, (this.times.length - 1) * TERMS * this.initial.length), factor);
  }

  /** Forgets the steps that no delay reaches, and leaves room for as many as remain. */
  private makeRoom(): void {
    const { times, coefficients } = this;
    const length = this.initial.length * TERMS;
    const forgotten = Math.max(0, countUpTo(times, times[times.length - 1] - this.delays.longest) - 2);
    this.times = times.slice(forgotten);
    const needed = 2 * this.times.length * length;
    if (needed > coefficients.length) this.coefficients = new Float64Array(needed);
    this.coefficients.set(coefficients.subarray(forgotten * length));
  }
}
