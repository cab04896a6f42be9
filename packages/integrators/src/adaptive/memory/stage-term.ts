import { largestMagnitude, type Derivative, type LinearOperator, type System, type TimeTerm } from '@fracsolve/core';
import type { CancellationWatch } from './cancellation.js';
import { channelOf, quantitiesAt, type Channel } from './channel.js';
import { History } from './history.js';
import type { StepSize } from '../collocation/ladder.js';
import { localOperators, type LocalOperator } from './local-operator.js';
import { mixStages, STAGES } from '../collocation/stages.js';
import { testedModes } from './tested-modes.js';

/** Whether a derivative is d/dt, which has no memory. */
export function isOrdinary({ powers }: Derivative): boolean {
  return powers?.every(({ order }) => order === 1) ?? false;
}

/** One term D[mass · u + offset] at the stages of a step: local operator · increments + past. */
export class StageTerm {
  readonly mass: LinearOperator;
  local!: LocalOperator;

  private readonly channel: Channel;
  private readonly history?: History;
  private readonly watch?: CancellationWatch;
  private readonly localAt: (step: StepSize) => LocalOperator;
  private readonly past: Float64Array;
  private readonly present: Float64Array;
  /** A Riemann–Liouville derivative sees its quantities jump from 0 at the start. */
  private readonly jump?: Float64Array;
  private step: StepSize = { length: NaN };
  private start = NaN;

  /** `accuracy` is the relative error allowed in the kernel. */
  constructor(term: TimeTerm, { time, initial }: System, accuracy: number) {
    const { derivative } = term;
    this.mass = term.mass;
    this.channel = channelOf(term);
    this.past = new Float64Array(STAGES * this.channel.count);
    this.present = new Float64Array(this.past.length);

    const span = time[1] - time[0];
    const { ladder, watch } = isOrdinary(derivative) ? {} : testedModes(derivative, span, accuracy);
    this.watch = watch;
    this.localAt = localOperators(derivative, ladder);
    if (!derivative.subtractsInitial) this.jump = quantitiesAt(term, this.channel, time[0], initial[0]);
    this.history = ladder && new History(ladder, span, this.channel.count, this.jump);
  }

  /** Gets ready for an attempt at a step. */
  prepare(step: StepSize, start: number, stageTimes: Float64Array, isFirst: boolean): void {
    if (step.length !== this.step.length) this.local = this.localAt(step);
    this.step = step;
    this.start = start;
    this.channel.setTimes?.(start, stageTimes);
    if (!isFirst) return this.history?.evaluate(step, this.past);
    const { jump, present, local } = this;
    if (!jump) return;
    for (let j = 0; j < STAGES; j++) present.set(jump, j * jump.length);
    mixStages(local.matrix, present, this.past, jump.length, local.scale);
  }

  /** Subtracts the term from the residual of the stage equations. */
  subtract(increments: Float64Array, residual: Float64Array): void {
    const { channel, local, past, present } = this;
    const { count, rows } = channel;
    mixStages(local.matrix, channel.increments(increments), present, count, local.scale);
    if (!rows) {
      for (let k = 0; k < present.length; k++) residual[k] -= present[k] + past[k];
      return;
    }
    const { size } = this.mass;
    for (let j = 0; j < STAGES; j++) {
      for (let i = 0; i < count; i++) residual[j * size + rows[i]] -= present[j * count + i] + past[j * count + i];
    }
  }

  accept(increments: Float64Array): void {
    const { history, watch, channel, local, past, present } = this;
    if (!history) return;
    const moves = channel.increments(increments);
    if (watch) {
      mixStages(local.matrix, moves, present, channel.count, local.scale);
      const derivative = present.reduce((largest, value, k) => Math.max(largest, Math.abs(value + past[k])), 0);
      watch.check(this.start, largestMagnitude(moves), derivative, history.sizeOfTerms());
    }
    history.advance(this.step, moves);
  }
}
