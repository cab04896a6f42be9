import { checkLimit, LIMITS } from '@fracsolve/core';
import { scaleInPlace, spend } from '@fracsolve/core/internal';
import { scaled } from '../../common/complex.js';
import type { StepSize } from '../collocation/step-sizes.js';
import type { ModeLadder } from './mode-ladder.js';
import { ModeProducts } from './mode-products.js';
import { advanceModes, sumAtStage, sumModes, type ModeStore } from './mode-sums.js';
import { ROW } from './mode-tables.js';
import { ModeWeights } from './mode-weights.js';
import { MANY_UNKNOWNS, STAGES } from '../collocation/stages.js';

/** Room for this many more modes is taken each time, so that a run of shrinking steps does not copy them at each. */
const SPARE_MODES = 16;
/** The work of one mode in one step. Its loop over the stages is unrolled, and so twice as fast as a plain one. */
const MODE_WORK = STAGES / 2;

/** The past of `count` quantities under one derivative, held as exponential modes. Its size does not grow with time. */
export class MemoryModes {
  readonly weights: ModeWeights;
  private readonly parts: number;
  private readonly store: ModeStore;
  /** Present for many unknowns, and then the owner of the store's modes. */
  private products?: ModeProducts;
  /** The responses for a step or for rates that are off the ladder. */
  private ownRows = new Float64Array(0);
  private terms = new Float64Array(0);
  /** The step that `store` has the responses for. */
  private step?: StepSize;
  /** The slots that were carried through the last step. */
  private live = 0;

  constructor(
    private readonly ladder: ModeLadder,
    span: number,
    private readonly count: number,
  ) {
    this.weights = new ModeWeights(ladder, span);
    this.parts = ladder.parts;
    this.store = { modes: new Float64Array(0), capacity: 0, rows: this.ownRows, places: new Int32Array(0) };
  }

  /** Writes what the past adds to the derivative at the stages of the next step. */
  evaluate(step: StepSize, out: Float64Array): void {
    this.select(step);
    const { store, weights, parts, terms, count } = this;
    const used = weights.count * parts;
    if (this.products) return this.products.sum(store, () => weights.values, used, parts, out);
    for (let i = 0; i < count; i++) {
      sumModes(store, weights.values, used, parts, terms, i, count, out);
      spend(MODE_WORK * used);
    }
  }

  /** As `evaluate`, where each stage has weights of its own. `weigh` gives them, once `weights` has the slots for the step. */
  evaluateByStage(step: StepSize, weigh: (stage: number) => Float64Array, out: Float64Array): void {
    this.select(step);
    const { store, weights, parts, count } = this;
    const used = weights.count * parts;
    if (this.products) return this.products.sum(store, weigh, used, parts, out);
    for (let j = 0; j < STAGES; j++) {
      const values = weigh(j);
      for (let i = 0; i < count; i++) out[j * count + i] = sumAtStage(store, values, used, parts, i, j);
    }
    spend(2 * MODE_WORK * used * count);
  }

  /** The sum of the sizes of the terms that `evaluate` last added up, for the quantity where that is largest. */
  sizeOfTerms(): number {
    const { store, weights, parts } = this;
    const sizeAt = (values: Float64Array, at: number, toImaginary: number): number =>
      Math.abs(values[at]) + (parts === 2 ? Math.abs(values[at + toImaginary]) : 0);
    let largest = 0;
    for (let base = 0; base < store.modes.length; base += store.capacity) {
      let sum = 0;
      for (let k = 0; k < weights.count * parts; k += parts)
        sum +=
          sizeAt(weights.values, k, 1) * sizeAt(store.modes, base + k, 1) * sizeAt(store.rows, store.places[k], ROW);
      largest = Math.max(largest, sum);
    }
    return largest;
  }

  /** Takes in an accepted step. */
  advance(step: StepSize, increments: Float64Array): void {
    this.select(step);
    const { store, weights, parts, count } = this;
    const used = weights.count * parts;
    this.live = weights.count;
    if (this.products) return this.products.advance(store, used, parts, increments);
    for (let i = 0; i < count; i++) {
      advanceModes(store, used, parts, increments, i, count);
      spend(MODE_WORK * used);
    }
  }

  rescale(factor: number): void {
    scaleInPlace(this.store.modes, factor);
  }

  private select(step: StepSize): void {
    if (step.length === this.step?.length) return;
    this.step = step;
    const { weights, store, parts } = this;
    const { table, stride } = this.ladder;
    const indexOfRateZero = table.lowest;
    weights.select(step.length);
    this.reserve(weights.count * parts);
    if (this.live > 0 && weights.count > this.live) this.wakeFastModes();
    const rung = this.ladder.isShifted ? undefined : step.rung;
    store.rows = rung === undefined ? this.spareRows() : table.rows;
    for (let slot = 0; slot < weights.count; slot++) {
      let at = slot * parts * ROW;
      if (rung === undefined) table.writeRow(scaled(weights.rate(slot), step.length), store.rows, at);
      else at = table.rowAt(slot ? (weights.offset + slot) * stride + rung * table.division : indexOfRateZero);
      store.places[slot * parts] = at;
      if (parts === 2) store.places[2 * slot + 1] = at + ROW;
    }
  }

  /** A shorter step needs modes that the last one dropped. The fastest that it kept give them. */
  private wakeFastModes(): void {
    const { weights, store, parts, live } = this;
    for (let slot = live; slot < weights.count; slot++) {
      const shares = weights.sharesAbove(slot - live + 1);
      for (let base = 0; base < store.modes.length; base += store.capacity) {
        for (let part = 0; part < parts; part++) {
          let sum = 0;
          for (let i = 0; i < shares.length; i++)
            sum += shares[i] * store.modes[base + (live - 1 - i * weights.gap) * parts + part];
          store.modes[base + slot * parts + part] = sum;
        }
      }
    }
    this.live = weights.count;
  }

  private spareRows(): Float64Array {
    const length = this.weights.count * this.parts * ROW;
    if (this.ownRows.length < length) this.ownRows = new Float64Array(2 * length);
    return this.ownRows;
  }

  private reserve(numbers: number): void {
    const { store, count } = this;
    if (numbers <= store.capacity) return;
    const capacity = numbers + SPARE_MODES * this.parts;
    checkLimit(
      Float64Array.BYTES_PER_ELEMENT * capacity * count,
      LIMITS.bytes,
      'bytes of history',
      'Use a coarser grid or a looser tolerance.',
    );
    if (count >= MANY_UNKNOWNS) this.products = new ModeProducts(count, capacity);
    const modes = this.products?.modes ?? new Float64Array(capacity * count);
    const kept = this.live * this.parts;
    for (let i = 0; kept && i < count; i++)
      modes.set(store.modes.subarray(i * store.capacity, i * store.capacity + kept), i * capacity);
    store.modes = modes;
    store.capacity = capacity;
    store.places = new Int32Array(capacity);
    if (this.parts === 2) this.terms = new Float64Array(capacity);
  }
}
