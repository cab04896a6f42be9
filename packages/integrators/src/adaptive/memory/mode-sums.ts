// The hot loops of the memory. They are written out for ten stages, so that the sums stay in registers.
import { ROW } from './mode-tables.js';
import { STAGES } from '../collocation/stages.js';

/**
 * The modes of one unknown lie side by side in `modes`, a complex mode as two
 * numbers, and `places` says where in `rows` the response of each number starts.
 */
export interface ModeStore {
  modes: Float64Array;
  /** The numbers that `modes` holds for each unknown. */
  capacity: number;
  rows: Float64Array;
  places: Int32Array;
}

/** Writes Re Σ weight · mode · decay at the stages, for one unknown of `count`. `terms` is scratch space. */
export function sumModes(
  store: ModeStore,
  weights: Float64Array,
  used: number,
  parts: number,
  terms: Float64Array,
  unknown: number,
  count: number,
  out: Float64Array,
): void {
  const { modes, rows, places } = store;
  const base = unknown * store.capacity;
  if (parts === 2) {
    for (let k = 0; k < used; k += 2) {
      terms[k] = weights[k] * modes[base + k] - weights[k + 1] * modes[base + k + 1];
      terms[k + 1] = -(weights[k] * modes[base + k + 1] + weights[k + 1] * modes[base + k]);
    }
  }
  let s0 = 0,
    s1 = 0,
    s2 = 0,
    s3 = 0,
    s4 = 0,
    s5 = 0,
    s6 = 0,
    s7 = 0,
    s8 = 0,
    s9 = 0;
  for (let k = 0; k < used; k++) {
    const term = parts === 1 ? weights[k] * modes[base + k] : terms[k];
    const at = places[k];
    s0 += term * rows[at];
    s1 += term * rows[at + 1];
    s2 += term * rows[at + 2];
    s3 += term * rows[at + 3];
    s4 += term * rows[at + 4];
    s5 += term * rows[at + 5];
    s6 += term * rows[at + 6];
    s7 += term * rows[at + 7];
    s8 += term * rows[at + 8];
    s9 += term * rows[at + 9];
  }
  out[unknown] = s0;
  out[unknown + count] = s1;
  out[unknown + 2 * count] = s2;
  out[unknown + 3 * count] = s3;
  out[unknown + 4 * count] = s4;
  out[unknown + 5 * count] = s5;
  out[unknown + 6 * count] = s6;
  out[unknown + 7 * count] = s7;
  out[unknown + 8 * count] = s8;
  out[unknown + 9 * count] = s9;
}

/** One stage of `sumModes`. */
export function sumAtStage(
  store: ModeStore,
  weights: Float64Array,
  used: number,
  parts: number,
  unknown: number,
  stage: number,
): number {
  const { modes, rows, places } = store;
  const base = unknown * store.capacity;
  let sum = 0;
  if (parts === 1) {
    for (let k = 0; k < used; k++) sum += weights[k] * modes[base + k] * rows[places[k] + stage];
    return sum;
  }
  for (let k = 0; k < used; k += 2) {
    sum += (weights[k] * modes[base + k] - weights[k + 1] * modes[base + k + 1]) * rows[places[k] + stage];
    sum -= (weights[k] * modes[base + k + 1] + weights[k + 1] * modes[base + k]) * rows[places[k + 1] + stage];
  }
  return sum;
}

/** Multiplies the complex modes of one unknown, which start at `base`, by their decay over the step. */
export function decayComplexModes({ modes, rows, places }: ModeStore, used: number, base: number): void {
  for (let k = 0; k < used; k += 2) {
    const decayRe = rows[places[k] + STAGES - 1];
    const decayIm = rows[places[k] + ROW + STAGES - 1];
    const re = modes[base + k];
    modes[base + k] = decayRe * re - decayIm * modes[base + k + 1];
    modes[base + k + 1] = decayRe * modes[base + k + 1] + decayIm * re;
  }
}

/** mode ← (decay at the end) · mode + gain · increments, for one unknown of `count`. */
export function advanceModes(
  store: ModeStore,
  used: number,
  parts: number,
  increments: Float64Array,
  unknown: number,
  count: number,
): void {
  const { modes, rows, places } = store;
  const base = unknown * store.capacity;
  const x0 = increments[unknown];
  const x1 = increments[unknown + count];
  const x2 = increments[unknown + 2 * count];
  const x3 = increments[unknown + 3 * count];
  const x4 = increments[unknown + 4 * count];
  const x5 = increments[unknown + 5 * count];
  const x6 = increments[unknown + 6 * count];
  const x7 = increments[unknown + 7 * count];
  const x8 = increments[unknown + 8 * count];
  const x9 = increments[unknown + 9 * count];
  if (parts === 2) decayComplexModes(store, used, base);
  for (let k = 0; k < used; k++) {
    const at = places[k] + STAGES;
    const first = rows[at] * x0 + rows[at + 1] * x1 + rows[at + 2] * x2 + rows[at + 3] * x3 + rows[at + 4] * x4;
    const second = rows[at + 5] * x5 + rows[at + 6] * x6 + rows[at + 7] * x7 + rows[at + 8] * x8 + rows[at + 9] * x9;
    modes[base + k] = (parts === 1 ? rows[at - 1] : 1) * modes[base + k] + (first + second);
  }
}
