import type { SolverOptions } from '../contracts/options.js';
import type { Stepper } from '../contracts/plugins.js';
import { InputError } from '../common/errors.js';
import { checkLimit } from '../common/limits.js';
import type { Timeline } from './solution.js';
import { Trajectory } from './trajectory.js';

/** What `keep: auto` spends on steps before it falls back on the output times. */
const AUTO_BYTES = 256 * 2 ** 20;

function refuseTime(t: number): never {
  const remedy = 'Add it to output.times, or solve with keep: steps.';
  throw new InputError(`The solution was kept at its output times alone, and t = ${t} is not one of them. ${remedy}`);
}

/** A history cut down to its start and what `keep: output` would have kept. */
export function atOutputTimes(timeline: Timeline, start: number, outputTimes: readonly number[]): Timeline {
  const { end } = timeline;
  const stepTimes = [...outputTimes.filter((t) => t < end), end];
  const samples = new Map([start, ...stepTimes].map((t) => [t, timeline.stateAt(t)]));
  return { end, stepTimes, dense: false, stateAt: (t) => samples.get(t)?.slice() ?? refuseTime(t) };
}

/** Keeps what a stepper computes: every step while they fit, and from then on the states at the output times. */
export class Recorder implements Timeline {
  readonly trajectory: Trajectory;
  dense = true;

  private readonly mostSteps: number;
  private readonly samples = new Map<number, Float64Array>();
  private readonly start: { readonly t: number; readonly state: Float64Array };
  private stop = Infinity;

  /** `room` is the bytes that the plan of the solve's memory leaves for steps. */
  constructor(
    stepper: Stepper,
    private readonly outputTimes: readonly number[],
    keep: NonNullable<SolverOptions['keep']>,
    room: number,
  ) {
    this.trajectory = new Trajectory(stepper);
    this.start = { t: stepper.t, state: stepper.state.slice() };
    const { plannedSteps = 0 } = stepper;
    const stepBytes = 8 * (this.trajectory.recordLength + 1);
    const budget = { output: 0, auto: Math.min(AUTO_BYTES, room), steps: room }[keep];
    this.mostSteps = plannedSteps * stepBytes > budget ? 0 : budget / stepBytes;
    if (keep === 'steps') {
      checkLimit(plannedSteps * stepBytes, budget, 'bytes of steps', 'Use keep: output.', ['solver', 'keep']);
    }
  }

  get end(): number {
    return Math.min(this.stop, this.trajectory.end);
  }

  get stepTimes(): readonly number[] {
    const { end } = this;
    return [...(this.dense ? this.trajectory.times : this.outputTimes).filter((t) => t < end), end];
  }

  add(stepper: Stepper): void {
    const { t, coefficients, closedForm, jumped } = stepper;
    const { trajectory, outputTimes, samples } = this;
    if (jumped) this.dropSamplesFrom(trajectory.end);
    trajectory.add(t, closedForm ? undefined : (coefficients ?? stepper.state), jumped);
    if (jumped && trajectory.times[trajectory.times.length - 2] === this.start.t)
      trajectory.evaluate(this.start.t, this.start.state);
    if (trajectory.times.length > this.mostSteps) this.dense = false;
    if (this.dense || !trajectory.settled) return;
    while (samples.size < outputTimes.length && outputTimes[samples.size] <= t) {
      samples.set(outputTimes[samples.size], this.evaluate(outputTimes[samples.size]));
    }
    trajectory.forgetEarlySteps();
  }

  /** After a reset, which has ended the last step early. */
  shortenLast({ t, state, coefficients }: Stepper): void {
    this.trajectory.replaceLast(t, coefficients ?? state);
    this.dropSamplesFrom(t);
  }

  stopAt(t: number): void {
    this.stop = t;
  }

  stateAt(t: number): Float64Array {
    const sample = t === this.start.t ? this.start.state : this.samples.get(t);
    if (sample) return sample.slice();
    if (this.dense || t === this.end || !this.trajectory.settled) return this.evaluate(t);
    return refuseTime(t);
  }

  entryAt(t: number, index: number): number {
    const sample = t === this.start.t ? this.start.state : this.samples.get(t);
    if (sample || !this.dense) return (sample ?? this.stateAt(t))[index];
    const entry = new Float64Array(1);
    this.trajectory.evaluate(t, entry, index);
    return entry[0];
  }

  /** The next step takes them again. */
  private dropSamplesFrom(t: number): void {
    const { outputTimes, samples } = this;
    while (outputTimes[samples.size - 1] >= t) samples.delete(outputTimes[samples.size - 1]);
  }

  private evaluate(t: number): Float64Array {
    const state = new Float64Array(this.trajectory.size);
    this.trajectory.evaluate(t, state);
    return state;
  }
}
