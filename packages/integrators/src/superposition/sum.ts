import type { SolveContext, Superposition, System } from '@fracsolve/core';
import { Convolution } from './convolution.js';
import { trace, type Trace } from './trace.js';

/** The parts are solved this much more accurately than the sum is to be, so that their errors do not pass for detail. */
const FINER = 10;
/** The last box of a signal reaches past the end of the span, so a response is needed for a little longer. */
const OVERHANG = 9 / 8;
/** A part that takes more steps than this is no simpler than the whole, and the adaptive scheme is as quick. */
const MOST_STEPS = { base: 20_000, perKnot: 2 };

/** The solution of a linear system: its free motion, plus the convolution of each input with its step response. */
export class ResponseSum {
  private constructor(
    readonly free: Trace,
    private readonly convolutions: readonly Convolution[],
    private readonly accuracy: number,
    /** Those of the free motion. The others would speak of a step that the user never gave. */
    readonly warnings: readonly string[],
  ) {}

  /** `accuracy` is a share of the size of the parts. Nothing, where one of them takes too many steps. */
  static of(
    { free, inputs }: Superposition,
    options: { readonly maxStep?: number },
    context: SolveContext,
    accuracy: number,
  ): ResponseSum | undefined {
    const warnings: string[] = [];
    const rtol = accuracy / FINER;
    const { pass, stats, outputTimes, derivative, checkpoint } = context;
    const shared = { rtol, atol: rtol / 1000, atolIsDefault: true, pass, stats, derivative, checkpoint };
    const mostSteps = inputs.reduce(
      (sum, { signal }) => sum + MOST_STEPS.perKnot * signal.times.length,
      MOST_STEPS.base,
    );
    const freeTrace = trace(free, options, { ...shared, outputTimes, warn: (text) => warnings.push(text) }, mostSteps);
    if (!freeTrace) return undefined;
    const convolutions: Convolution[] = [];
    for (const { signal, response } of inputs) {
      const [, span] = response.time;
      const longer: System = { ...response, time: [0, OVERHANG * span] };
      const spacing = span / signal.times.length;
      const traced = trace(longer, {}, { ...shared, outputTimes: [spacing], warn: () => {} }, mostSteps);
      if (!traced) return undefined;
      convolutions.push(new Convolution(signal, span, traced.curve, accuracy));
    }
    return new ResponseSum(freeTrace, convolutions, accuracy, warnings);
  }

  get isStrained(): boolean {
    return this.convolutions.some(({ isStrained }) => isStrained);
  }

  at(t: number, out: Float64Array): void {
    const { curve } = this.free;
    for (let i = 0; i < out.length; i++) out[i] = 0;
    curve.addTo(t, 1, out);
    for (const convolution of this.convolutions) convolution.addTo(t - curve.times[0], out);
  }

  /** Writes about the largest error that each unknown can have at t. */
  errorAt(t: number, out: Float64Array): void {
    const { curve } = this.free;
    for (let i = 0; i < out.length; i++) out[i] = 0;
    curve.addTo(t, 1, out);
    for (let i = 0; i < out.length; i++) out[i] = Math.abs(out[i]);
    for (const convolution of this.convolutions) convolution.addBound(t - curve.times[0], out);
    for (let i = 0; i < out.length; i++) out[i] *= this.accuracy;
  }
}
