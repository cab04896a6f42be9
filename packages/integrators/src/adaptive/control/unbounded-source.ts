import { largestMagnitude } from '@fracsolve/core/internal';
import type { Attempt } from '../attempt.js';
import type { TimeProbe } from '../watching/time-probe.js';

/** An unbounded source is `fall` times smaller this many steps away. A pulse, however tall, is still at its height there. */
const BESIDE = { steps: 1e6, fall: 2 };
/** It is also `fall` times smaller this share of the span away, where it has its ordinary size. */
const FAR = { share: 1e-3, fall: 100 };
/** A shorter step over a source that can be integrated moves the solution less. This factor is room for its error. */
const WORSE = 2;

/** Recognises a source that is infinite at the start of the shortest step, as t^−0.5 is at 0. */
export class UnboundedSource {
  /** How far the last attempt over such a source moved the solution. */
  private lastMove = Infinity;

  constructor(
    private readonly attempt: Attempt,
    private readonly probe: TimeProbe,
  ) {}

  /** Whether there is one, and the step holds enough of it to matter: over rtol times what its ordinary size adds up to. */
  mattersInStep(): boolean {
    const { clock, state, system, context } = this.attempt;
    const [start, end] = system.time;
    const around = (distance: number): number => {
      const times = [Math.max(start, clock.t - distance), Math.min(end, clock.t + distance)].filter(
        (t) => t !== clock.t,
      );
      return this.probe.largest(state, times);
    };
    const reach = FAR.share * (end - start);
    const inStep = this.probe.largest(state, clock.times);
    const beside = around(BESIDE.steps * clock.step.length);
    const far = around(reach);
    const isPeaked = far > 0 && inStep > FAR.fall * far && inStep > BESIDE.fall * beside;
    return isPeaked && inStep * clock.step.length > context.rtol * far * reach;
  }

  /** Whether this attempt moved the solution further than the last, longer one. The source then has no finite integral. */
  isGettingWorse(): boolean {
    const { lastMove } = this;
    this.lastMove = largestMagnitude(this.attempt.increments);
    return this.lastMove > WORSE * lastMove;
  }
}
