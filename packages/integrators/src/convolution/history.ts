import { RunningConvolution } from '@fracsolve/fast-toeplitz';
import { addScaled } from '@fracsolve/linalg/internal';
import { newestWeight, type Channel } from './channels.js';

/** A rule with no more weights than this keeps only its latest inputs. */
const SHORT = 8;

/** What one channel remembers of the steps so far. */
export class ChannelHistory {
  private readonly convolution?: RunningConvolution;
  /** For a short rule: a ring of the latest inputs. */
  private readonly recent: Float64Array[] = [];
  /** The inputs that starting weights act on. */
  private readonly firstInputs: Float64Array[] = [];
  private readonly lastSample: Float64Array;
  private readonly work: Float64Array;
  private count = 0;

  constructor(
    readonly channel: Channel,
    steps: number,
  ) {
    const { rule, rows } = channel;
    this.lastSample = new Float64Array(rows.length);
    this.work = new Float64Array(rows.length);
    const { weights } = rule;
    if (weights.length > SHORT) {
      const padded = weights.length < steps ? new Float64Array(steps) : weights.subarray(0, steps);
      if (weights.length < steps) padded.set(weights);
      this.convolution = new RunningConvolution(padded, rows.length);
    } else {
      for (let lag = 1; lag < weights.length; lag++) this.recent.push(new Float64Array(rows.length));
    }
  }

  /** Takes the signal at the next time of the grid, from its start on. */
  push(signal: Float64Array): void {
    const { lastSample, work: input } = this;
    const { rule, rows } = this.channel;
    for (let i = 0; i < rows.length; i++) {
      const sample = signal[rows[i]];
      input[i] = rule.onIncrements ? sample - lastSample[i] : sample;
      lastSample[i] = sample;
    }
    if (this.count < rule.starting.length) this.firstInputs.push(input.slice());
    const n = this.count++;
    if (n === 0) return;
    this.convolution?.push(input);
    if (this.recent.length === 0) return;
    const slot = this.recent[n % this.recent.length];
    for (let i = 0; i < slot.length; i++) slot[i] = input[i];
  }

  /** Subtracts from `out` all of the channel's share in the next step, but for that of the new sample. */
  subtractFrom(out: Float64Array): void {
    const { count: n, work: sum, lastSample, firstInputs, recent } = this;
    const { rule, rows, factor } = this.channel;
    if (this.convolution) this.convolution.history(sum);
    else for (let i = 0; i < sum.length; i++) sum[i] = 0;
    for (let lag = Math.min(recent.length, n - 1); lag > 0; lag--) {
      addScaled(sum, rule.weights[lag], recent[(n - lag) % recent.length]);
    }
    for (let j = 0; j < firstInputs.length; j++) {
      if (n < rule.starting[j].length) addScaled(sum, rule.starting[j][n], firstInputs[j]);
    }
    const carried = rule.onIncrements ? newestWeight(rule) : 0;
    for (let i = 0; i < rows.length; i++) out[rows[i]] -= factor * (sum[i] - carried * lastSample[i]);
  }
}

/** False for a right-hand side of which only the newest sample counts. */
export function hasPast({ rule, signal }: Channel): boolean {
  return signal.kind === 'term' || rule.weights.length > 1 || rule.starting.length > 0;
}
