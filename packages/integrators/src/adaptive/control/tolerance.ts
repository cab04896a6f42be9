import type { Block, SolveContext, System } from '@fracsolve/core';
import { largestWeighted } from '@fracsolve/linalg/internal';
import { plainRoom } from '../collocation/room.js';
import { fieldsOf } from '../../common/fields.js';
import { STAGES } from '../collocation/stages.js';
import { Scale } from './scale.js';

/** Keeps an unknown that is exactly 0 from dividing by 0. */
const TINY = 1e-290;
/** Noise is measured from one sample, and the error estimate of a step may see this much more of it. */
const NOISE_MARGIN = 10;
/** Noise below this share of the tolerance does not disturb a step. */
const NEGLIGIBLE = 0.01;

/** The error that each unknown may have in a step. */
export class Tolerance {
  /** The reciprocals of the errors allowed. */
  readonly weights: Float64Array;
  readonly scale: Scale;
  /** What rounding does to each unknown while the solution sticks on a jump. `Sliding` sets it, and else it is 0. */
  readonly constraintNoise: Float64Array;
  /** True while the noise may matter beside the tolerance. It is then measured in every step. */
  isNoisy = false;
  /** What rounding in the right-hand side does to each unknown. No step size can bring the error below this. */
  private readonly noise: Float64Array;
  private readonly fields: readonly Block[];

  constructor(
    system: System,
    private readonly context: SolveContext,
    room = plainRoom,
  ) {
    this.weights = room(system.size);
    [this.noise, this.constraintNoise] = [0, 0].map(() => new Float64Array(system.size));
    this.scale = new Scale(system, context);
    this.fields = fieldsOf(system);
    this.update(system.initial[0], new Float64Array(STAGES * system.size));
  }

  /**
   * Measures each unknown by its size at the start, in the middle and at the end of the step. A field is measured by
   * its largest value, since rounding in its space operator is of that size where it crosses zero too.
   */
  update(state: Float64Array, increments: Float64Array): void {
    const { weights, noise, constraintNoise, scale } = this;
    const { rtol, atol, atolIsDefault } = this.context;
    const size = weights.length;
    for (let i = 0; i < size; i++) {
      const middle = increments[(STAGES / 2 - 1) * size + i];
      const end = increments[(STAGES - 1) * size + i];
      const low = state[i] + Math.min(0, middle, end);
      const high = state[i] + Math.max(0, middle, end);
      const allowed = atolIsDefault ? scale.allowed(i, low, high) : atol + rtol * Math.max(-low, high);
      weights[i] = 1 / (allowed + noise[i] + constraintNoise[i] + TINY);
    }
    for (let k = 0; k < this.fields.length; k++) {
      const { range } = this.fields[k];
      let least = Infinity;
      for (let i = range[0]; i < range[1]; i++) least = Math.min(least, weights[i]);
      weights.fill(least, range[0], range[1]);
    }
  }

  /**
   * Whether some unknown is followed far below its peak or below the default `atol`: its tolerance is under half of what
   * those would give. Only then can rounding in the right-hand side be as large as the tolerance.
   */
  isDelicate(state: Float64Array): boolean {
    const { atol, atolIsDefault } = this.context;
    const { weights, scale } = this;
    return (
      atolIsDefault === true && weights.some((weight, i) => 2 / weight < atol + scale.coarse(i, Math.abs(state[i])))
    );
  }

  /** Takes the noise from a sample of it at all stages. */
  setNoise(sample: Float64Array): void {
    const { noise, weights } = this;
    this.isNoisy = this.norm(sample) * NOISE_MARGIN > NEGLIGIBLE;
    noise.fill(0);
    for (let k = 0; this.isNoisy && k < sample.length; k++) {
      const i = k % weights.length;
      noise[i] = Math.max(noise[i], NOISE_MARGIN * Math.abs(sample[k]));
    }
  }

  /** The largest of the values at all stages, in units of the tolerance. NaN passes through. */
  norm(values: Float64Array): number {
    return largestWeighted(values, this.weights);
  }
}
