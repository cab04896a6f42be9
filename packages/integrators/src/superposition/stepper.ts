import type { ClosedForm, SolveContext, Stepper, System } from '@fracsolve/core';
import { countNear, mergeTimes } from '@fracsolve/core/internal';
import type { ResponseSum } from './sum.js';

/** So many states show which unknowns change sign, and about how large they get. */
const SURVEY = 256;
/** A checkpoint reads the clock, which takes a tenth as long as a state. */
const STATES_PER_CHECKPOINT = 64;

/**
 * Walks along a sum of responses. A step ends on each corner of an input, and on each step of the free motion. The state
 * there is computed when it is first read.
 */
export class SumStepper implements Stepper, ClosedForm {
  t: number;
  readonly plannedSteps: number;
  readonly closedForm: ClosedForm = this;
  /** The state at the start is that after any jump there. */
  jumped = false;

  private readonly times: Float64Array;
  /** The state at each of the times, one after the other, and a 1 for each that has been computed. */
  private readonly states: Float64Array;
  private readonly isKnown: Uint8Array;
  private readonly present: Float64Array;
  private taken = 0;
  /** The count of the times up to the one that was read last. */
  private passed = 0;

  constructor(
    private readonly sum: ResponseSum,
    { size, time, switches = [] }: System,
  ) {
    this.times = mergeTimes([sum.free.curve.times, ...switches.map(({ times = [] }) => times)], time);
    this.states = new Float64Array(size * this.times.length);
    this.isKnown = new Uint8Array(this.times.length);
    this.t = time[0];
    this.present = sum.free.initial.slice();
    this.plannedSteps = this.times.length - 1;
  }

  get state(): Float64Array {
    if (this.taken > 0) this.stateOf(this.taken, this.present);
    return this.present;
  }

  step(): void {
    this.t = this.times[++this.taken];
    this.jumped = this.taken === 1;
  }

  at(t: number, out: Float64Array): void {
    const k = (this.passed = countNear(this.times, t, this.passed)) - 1;
    if (t === this.times[k]) this.stateOf(k, out);
    else this.sum.at(t, out);
  }

  errorAt(t: number, out: Float64Array): void {
    this.sum.errorAt(t, out);
  }

  /**
   * The largest error as a share of the tolerance, or nothing where the sum is strained. An unknown that changes sign counts
   * against its peak, which a few states show. Any other counts against its present size at every step, since that may be a
   * small difference of large responses.
   */
  excess(context: SolveContext): number | undefined {
    const stride = Math.ceil(this.plannedSteps / SURVEY);
    const survey = this.measure(stride, context);
    return (survey?.allChangeSign === false && stride > 1 ? this.measure(1, context) : survey)?.excess;
  }

  /** Looks at the last step, and at one in every `stride` before it. */
  private measure(stride: number, context: SolveContext): { excess: number; allChangeSign: boolean } | undefined {
    const { sum, times, plannedSteps } = this;
    const { rtol, atol, atolIsDefault, checkpoint } = context;
    const { length: size } = this.present;
    const [state, error, highest, lowest, largestError, worst] = Array.from(
      { length: 6 },
      () => new Float64Array(size),
    );
    const floor = atolIsDefault ? 0 : atol;
    for (let k = plannedSteps % stride || stride, count = 0; k <= plannedSteps; k += stride) {
      if (count++ % STATES_PER_CHECKPOINT === 0) checkpoint();
      this.stateOf(k, state);
      sum.errorAt(times[k], error);
      if (sum.isStrained) return undefined;
      for (let i = 0; i < size; i++) {
        highest[i] = Math.max(highest[i], state[i] - error[i]);
        lowest[i] = Math.min(lowest[i], state[i] + error[i]);
        largestError[i] = Math.max(largestError[i], error[i]);
        // An unknown that has yet to leave 0 has no size to count against but its peak.
        if (highest[i] > lowest[i] && error[i] > 0)
          worst[i] = Math.max(worst[i], error[i] / (floor + rtol * Math.abs(state[i])));
      }
    }
    const changesSign = (i: number): boolean => highest[i] > 0 && lowest[i] < 0;
    const shares = largestError.map((largest, i) => {
      const ofPeak = largest === 0 ? 0 : largest / (floor + rtol * Math.max(highest[i], -lowest[i]));
      return Math.max(ofPeak, changesSign(i) ? 0 : worst[i]);
    });
    return { excess: shares.reduce((a, b) => Math.max(a, b)), allChangeSign: shares.every((_, i) => changesSign(i)) };
  }

  private stateOf(k: number, out: Float64Array): void {
    const { states, isKnown } = this;
    const { length: size } = out;
    if (isKnown[k]) {
      for (let i = 0; i < size; i++) out[i] = states[k * size + i];
      return;
    }
    this.sum.at(this.times[k], out);
    for (let i = 0; i < size; i++) states[k * size + i] = out[i];
    isKnown[k] = 1;
  }
}
