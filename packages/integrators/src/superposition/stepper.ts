import type { ClosedForm, SolveContext, Stepper, System } from '@fracsolve/core';
import { mergeTimes } from '@fracsolve/core/internal';
import type { ResponseSum } from './sum.js';

/** A checkpoint reads the clock, which takes a tenth as long as a state. */
const STATES_PER_CHECKPOINT = 64;

/** Walks along a sum of responses. A step ends on each corner of an input, and on each step of the free motion. */
export class SumStepper implements Stepper {
  t: number;
  readonly state: Float64Array;
  readonly plannedSteps: number;
  readonly closedForm: ClosedForm;
  /** The state at the start is that after any jump there. */
  jumped = false;

  private readonly times: Float64Array;
  /** The state at each of the times, one after the other. */
  private readonly states: Float64Array;
  private taken = 0;

  constructor(
    private readonly sum: ResponseSum,
    { size, time, switches = [] }: System,
  ) {
    this.times = mergeTimes([sum.free.curve.times, ...switches.map(({ times = [] }) => times)], time);
    this.states = new Float64Array(size * this.times.length);
    this.t = time[0];
    this.state = sum.free.initial.slice();
    this.plannedSteps = this.times.length - 1;
    this.closedForm = sum;
  }

  /**
   * Computes every state before the first step is shown, while another scheme can still take over. Returns the largest
   * error as a share of the tolerance. An unknown that changes sign counts against its peak, and any other against its
   * present size, which may be a small difference of large responses. Nothing, where the sum is strained.
   */
  compute({ rtol, atol, atolIsDefault, checkpoint }: SolveContext): number | undefined {
    const { sum, times, states } = this;
    const { length: size } = this.state;
    const [state, error, highest, lowest, largestError, worst] = Array.from(
      { length: 6 },
      () => new Float64Array(size),
    );
    const floor = atolIsDefault ? 0 : atol;
    for (let k = 1; k < times.length; k++) {
      if (k % STATES_PER_CHECKPOINT === 0) checkpoint();
      sum.at(times[k], state);
      sum.errorAt(times[k], error);
      if (sum.isStrained) return undefined;
      for (let i = 0; i < size; i++) {
        const value = (states[k * size + i] = state[i]);
        highest[i] = Math.max(highest[i], value - error[i]);
        lowest[i] = Math.min(lowest[i], value + error[i]);
        largestError[i] = Math.max(largestError[i], error[i]);
        // An unknown that has yet to leave 0 has no size to count against but its peak.
        if (highest[i] > lowest[i] && error[i] > 0)
          worst[i] = Math.max(worst[i], error[i] / (floor + rtol * Math.abs(value)));
      }
    }
    const ofPeak = (i: number): number =>
      largestError[i] && largestError[i] / (floor + rtol * Math.max(highest[i], -lowest[i]));
    return Math.max(
      ...worst.map((share, i) => (highest[i] > 0 && lowest[i] < 0 ? ofPeak(i) : Math.max(share, ofPeak(i)))),
    );
  }

  step(): void {
    const { state, states } = this;
    const k = ++this.taken;
    this.t = this.times[k];
    this.jumped = k === 1;
    for (let i = 0; i < state.length; i++) state[i] = states[k * state.length + i];
  }
}
