import type { ClosedForm, Stepper } from '../contracts/plugins.js';
import { legendreValues } from '../common/legendre.js';

/** Small records share a chunk of about this many numbers, since allocating a typed array costs more than a step. */
const CHUNK_LENGTH = 2048;

/**
 * The steps of a solve as a piecewise polynomial. A record holds a step's Legendre coefficients where the scheme gives
 * them, and else the state at its end, to be interpolated with those before it. A closed form needs the first alone.
 */
export class Trajectory {
  readonly size: number;
  readonly degree: number;
  /** The end of each step that is held, after the start of the first. */
  readonly times: number[] = [];
  readonly recordLength: number;

  private readonly hasCoefficients: boolean;
  private readonly closedForm?: ClosedForm;
  private readonly start: number;
  private readonly recordsPerChunk: number;
  private readonly chunks: Float64Array[] = [];
  /** For each record, whether its step starts with a jump. */
  private readonly jumped: boolean[] = [];
  private readonly legendre: Float64Array;
  private spare?: Float64Array;

  constructor({ t, state, degree = 1, coefficients, closedForm }: Stepper) {
    this.closedForm = closedForm;
    this.start = t;
    this.size = state.length;
    this.degree = degree;
    this.legendre = new Float64Array(degree + 1);
    this.hasCoefficients = coefficients !== undefined;
    this.recordLength = this.size * (this.hasCoefficients ? degree + 1 : 1);
    this.recordsPerChunk = Math.ceil(CHUNK_LENGTH / this.recordLength);
    this.add(t, state);
  }

  get end(): number {
    return this.times[this.times.length - 1];
  }

  /** Whether later steps can no longer change the values up to the end. */
  get settled(): boolean {
    return this.hasCoefficients || this.times.length > this.degree;
  }

  add(t: number, record?: Float64Array, jumped = false): void {
    const slot = this.times.length % this.recordsPerChunk;
    if (slot === 0) {
      this.chunks.push(this.spare ?? new Float64Array(this.recordsPerChunk * this.recordLength));
      this.spare = undefined;
    }
    if (record) this.chunks[this.chunks.length - 1].set(record, slot * this.recordLength);
    this.times.push(t);
    this.jumped.push(jumped);
  }

  /** Puts a shorter step in the place of the last. */
  replaceLast(t: number, record: Float64Array): void {
    const last = this.times.length - 1;
    this.chunks[this.chunks.length - 1].set(record, (last % this.recordsPerChunk) * this.recordLength);
    this.times[last] = t;
  }

  /** Lets go of what the last step does not need. */
  forgetEarlySteps(): void {
    const needed = this.hasCoefficients ? 2 : this.degree + 1;
    const count = Math.floor((this.times.length - needed) / this.recordsPerChunk);
    if (count <= 0) return;
    this.spare = this.chunks.splice(0, count)[0];
    for (const list of [this.times, this.jumped]) list.splice(0, count * this.recordsPerChunk);
  }

  /** Writes as many entries as `out` holds, from `first` on. */
  evaluate(t: number, out: Float64Array, first = 0): void {
    if (this.closedForm && (t > this.start || this.jumped[1])) {
      const whole = out.length === this.size ? out : new Float64Array(this.size);
      this.closedForm.at(t, whole);
      if (whole !== out) out.set(whole.subarray(first, first + out.length));
      return;
    }
    const step = this.stepOf(t);
    out.fill(0);
    if (step === 0) this.accumulate(0, first, 1, out);
    else if (this.hasCoefficients) this.sumLegendre(step, t, out, first);
    else this.interpolate(step, t, out, first);
  }

  /** A measure of the error of the last step: its highest coefficients. It is 0 where the scheme tells nothing. */
  lastError(out: Float64Array): void {
    out.fill(0);
    this.closedForm?.errorAt(this.end, out);
    if (this.hasCoefficients && this.times.length > 1)
      this.accumulate(this.times.length - 1, this.degree * this.size, 1, out);
  }

  /** The first record whose time is not before t. At the very time of a jump, it is the one after the jump. */
  private stepOf(t: number): number {
    let [low, high] = [0, this.times.length - 1];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.times[middle] < t) low = middle + 1;
      else high = middle;
    }
    return this.jumped[low + 1] && this.times[low] === t ? low + 1 : low;
  }

  private sumLegendre(step: number, t: number, out: Float64Array, entry: number): void {
    const start = this.times[step - 1];
    const x = (2 * (t - start)) / (this.times[step] - start) - 1;
    legendreValues(this.degree, x, this.legendre);
    for (let k = 0; k <= this.degree; k++) this.accumulate(step, k * this.size + entry, this.legendre[k], out);
  }

  private interpolate(step: number, t: number, out: Float64Array, entry: number): void {
    const { times } = this;
    const first = Math.max(0, step - this.degree);
    const last = Math.min(times.length - 1, first + this.degree);
    for (let i = first; i <= last; i++) {
      let weight = 1;
      for (let j = first; j <= last; j++) if (j !== i) weight *= (t - times[j]) / (times[i] - times[j]);
      this.accumulate(i, entry, weight, out);
    }
  }

  private accumulate(record: number, offset: number, weight: number, out: Float64Array): void {
    const chunk = this.chunks[Math.floor(record / this.recordsPerChunk)];
    const at = (record % this.recordsPerChunk) * this.recordLength + offset;
    for (let i = 0; i < out.length; i++) out[i] += weight * chunk[at + i];
  }
}
