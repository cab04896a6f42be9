import { allFinite } from '@fracsolve/core/internal';
import { isRightSide, newestWeight, type Channel, type Sampler, type Signal } from './channels.js';
import { ChannelHistory, hasPast } from './history.js';

/** The histories of one or more equations, such as a predictor and a corrector. Each signal is evaluated once a step. */
export class Memory {
  private readonly histories: ChannelHistory[][];
  private readonly listeners: { signal: Signal; histories: ChannelHistory[] }[];
  private readonly work: Float64Array;

  constructor(
    private readonly sampler: Sampler,
    equations: readonly (readonly Channel[])[],
    steps: number,
  ) {
    this.work = new Float64Array(sampler.system.size);
    this.histories = equations.map((channels) =>
      channels.filter(hasPast).map((each) => new ChannelHistory(each, steps)),
    );
    const all = this.histories.flat();
    this.listeners = [...new Set(all.map(({ channel }) => channel.signal))].map((signal) => ({
      signal,
      histories: all.filter(({ channel }) => channel.signal === signal),
    }));
  }

  /** Adds the state at the next time of the grid. Returns false when the right-hand side is not finite there. */
  record(t: number, state: Float64Array): boolean {
    const { work } = this;
    for (const { signal, histories } of this.listeners) {
      this.sampler.value(signal, t, state, work);
      if (isRightSide(signal) && !allFinite(work)) return false;
      for (const history of histories) history.push(work);
    }
    return true;
  }

  /** Writes the known side of an equation for the step to t. */
  known(equation: number, t: number, out: Float64Array): void {
    const { work } = this;
    for (let i = 0; i < out.length; i++) out[i] = 0;
    for (const history of this.histories[equation]) {
      history.subtractFrom(out);
      const { signal, rule, factor } = history.channel;
      if (signal.kind !== 'term' || !signal.offset) continue;
      signal.offset(t, work);
      const weight = factor * newestWeight(rule);
      for (let i = 0; i < out.length; i++) out[i] -= weight * work[i];
    }
  }
}
