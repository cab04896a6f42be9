// The sums over the modes of many unknowns, as matrix products on the SIMD kernels. `mode-sums.ts` has their plain twins.
import { createWorkspace, multiplyInto } from '@fracsolve/linalg';
import { scaleRows } from '@fracsolve/linalg/internal';
import { STAGES } from '../collocation/stages.js';
import { decayComplexModes, type ModeStore } from './mode-sums.js';

/** The modes of `count` unknowns, in one workspace with the other factors of their products. */
export class ModeProducts {
  readonly modes: Float64Array;
  /** A row for each stage, and a column for each number of an unknown's modes. */
  private readonly matrix: Float64Array;
  private readonly stages: Float64Array;
  private readonly decays: Float64Array;

  constructor(
    private readonly count: number,
    private readonly capacity: number,
  ) {
    const workspace = createWorkspace(capacity * count + STAGES * (capacity + count) + capacity);
    this.modes = workspace.subarray(0, capacity * count);
    this.matrix = workspace.subarray(this.modes.length, this.modes.length + STAGES * capacity);
    this.stages = workspace.subarray(this.modes.length + this.matrix.length, -capacity);
    this.decays = workspace.subarray(-capacity);
  }

  /** `sumModes` for all unknowns. `weigh` gives the weights of each stage. */
  sum(store: ModeStore, weigh: (stage: number) => Float64Array, used: number, parts: number, out: Float64Array): void {
    const { matrix, stages, count } = this;
    const { rows, places } = store;
    for (let j = 0; j < STAGES; j++) {
      const weights = weigh(j);
      for (let k = 0; k < used; k += parts) {
        const re = rows[places[k] + j];
        matrix[j * used + k] = weights[k] * re;
        if (parts === 1) continue;
        const im = rows[places[k + 1] + j];
        matrix[j * used + k] -= weights[k + 1] * im;
        matrix[j * used + k + 1] = -(weights[k + 1] * re + weights[k] * im);
      }
    }
    multiplyInto(stages, matrix, this.modes, STAGES, used, count, { transposeB: true, strideB: this.capacity });
    out.set(stages);
  }

  /** `advanceModes` for all unknowns. */
  advance(store: ModeStore, used: number, parts: number, increments: Float64Array): void {
    const { modes, matrix, stages, decays, count, capacity } = this;
    const { rows, places } = store;
    for (let k = 0; k < used; k++) {
      decays[k] = rows[places[k] + STAGES - 1];
      for (let j = 0; j < STAGES; j++) matrix[j * used + k] = rows[places[k] + STAGES + j];
    }
    if (parts === 1) scaleRows(modes, capacity, decays.subarray(0, used));
    else for (let base = 0; base < modes.length; base += capacity) decayComplexModes(store, used, base);
    stages.set(increments);
    const layout = { transposeA: true, accumulate: true, strideOut: capacity };
    multiplyInto(modes, stages, matrix, count, STAGES, used, layout);
  }
}
