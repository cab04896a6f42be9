import type { SolveContext, System } from '@fracsolve/core';
import { fieldsOf, isLargeSystem } from '../../common/fields.js';
import { STAGES } from '../collocation/stages.js';
import { isOrdinary } from '../memory/stage-term.js';

/** An unknown stays accurate relative to its present size down to this share of its peak, near the last digits of that. */
const DEEPEST = 1e-14;
/** A memory holds the peak for ever, and with it this share of the peak as rounding. */
const MEMORY_ROUNDING = 2 * Number.EPSILON;
/** A field, or an unknown that has run into 0, is not followed below this share of its peak: the default atol/rtol. */
const SHALLOW = 1e-3;
/**
 * No polynomial fits a rise from 0 relative to itself. It is followed from this share of the size it is about to reach.
 * Each decade costs two or three steps, which all unknowns of a large system would take for the sake of one.
 */
const RISING = { small: 1e-5, large: 1e-2 };
/** An unknown's own growth cannot multiply it by this much in one step. If it moves further, a source lifts it from nothing. */
const FROM_NOTHING = 1e9;
/** An unknown that starts at 0 is not followed below this share of the largest, where solves mix in that one's rounding. */
const BESIDE_OTHERS = 1e-30;
/**
 * An unknown that keeps its sign is measured at its least size in a step, so that a decay stays accurate to its end.
 * That size counts as no less than its largest over this factor, or the step would be held by one value near 0.
 */
const MOST_SPREAD = 30;
/** A departure from a resting value is followed from this share of that value, which is safely above rounding. */
const LEAST_DEPARTURE = 1e-12;

/** The size of each unknown so far. With no `atol`, it sets the error allowed, so that the unit does not matter. */
export class Scale {
  /** The largest magnitude of each unknown. */
  readonly peak: Float64Array;
  /** The unknowns that are infinite at the start. Their peak fades with the time since, or it would drown all later values. */
  unbounded: readonly number[] = [];
  private elapsed = 0;
  private readonly lowest: Float64Array;
  private readonly highest: Float64Array;
  /** The error that is allowed whatever the present size. */
  private readonly floor: Float64Array;
  /** The share of the peak in the floor. */
  private readonly depth: Float64Array;
  /** What rejected attempts have shown: the largest move, and for an unknown rising from 0, its size and the time. */
  private readonly swing: Float64Array;
  private readonly reach: Float64Array;
  private readonly reachTime: Float64Array;
  /** 1 for each entry that lies in a field. */
  private readonly inField: Uint8Array;
  private readonly rootOfRtol: number;
  private readonly rising: number;
  private nextOutput = 0;

  constructor(
    private readonly system: System,
    private readonly context: SolveContext,
  ) {
    const { size, terms, initial } = system;
    const arrays = Array.from({ length: 6 }, () => new Float64Array(size));
    [this.peak, this.floor, this.depth, this.swing, this.reach, this.reachTime] = arrays;
    [this.lowest, this.highest] = [initial[0].slice(), initial[0].slice()];
    const hasMemory = !terms.every(({ derivative }) => isOrdinary(derivative));
    this.inField = new Uint8Array(size);
    for (const { range } of fieldsOf(system)) this.inField.fill(1, ...range);
    for (let i = 0; i < size; i++)
      this.depth[i] = context.rtol * (this.inField[i] ? SHALLOW : DEEPEST) + (hasMemory ? MEMORY_ROUNDING : 0);
    this.rootOfRtol = Math.sqrt(context.rtol);
    this.rising = isLargeSystem(system) ? RISING.large : RISING.small;
    this.observe(system.time[0], initial[0]);
  }

  /**
   * The error allowed in a step over which unknown i runs between these values. It is also held well below the range of
   * the unknown so far. Else a long step would damp a small departure from an unstable equilibrium, and nothing would grow.
   */
  allowed(i: number, low: number, high: number): number {
    const size = Math.max(-low, high);
    if (this.inField[i]) return this.context.rtol * size + this.floor[i];
    const least = low < 0 && high > 0 ? size : Math.max(low, -high, size / MOST_SPREAD);
    const relative = this.context.rtol * least;
    const range = Math.max(this.swing[i], Math.max(high, this.highest[i]) - Math.min(low, this.lowest[i]));
    return Math.min(relative, Math.max(this.rootOfRtol * range, LEAST_DEPARTURE * size)) + this.floor[i];
  }

  /** What `allowed` would be for an unknown that is not followed far below its peak. */
  coarse(i: number, size: number): number {
    return this.context.rtol * (size + SHALLOW * this.peak[i]);
  }

  /** Notes the state after a step. */
  observe(t: number, state: Float64Array): void {
    const { peak, lowest, highest, reach, swing } = this;
    const elapsed = t - this.system.time[0];
    for (const i of this.unbounded) peak[i] *= this.elapsed / elapsed || 0;
    this.elapsed = elapsed;
    for (let i = 0; i < state.length; i++) {
      const size = Math.abs(state[i]);
      if (size > peak[i]) peak[i] = size;
      if (state[i] < lowest[i]) lowest[i] = state[i];
      if (state[i] > highest[i]) highest[i] = state[i];
      if (size > this.rising * reach[i] || t > this.reachTime[i]) reach[i] = 0;
      swing[i] = 0;
    }
    this.setFloor();
  }

  /** Notes an attempt that was too long. It still shows how far each unknown is about to move, up to the next output time. */
  lookAhead(t: number, times: Float64Array, state: Float64Array, increments: Float64Array): void {
    const { reach, swing } = this;
    const { outputTimes } = this.context;
    while (outputTimes[this.nextOutput] <= t) this.nextOutput++;
    const horizon = outputTimes[this.nextOutput] ?? Infinity;
    for (let j = 0; j < STAGES; j++) {
      for (let i = 0; i < state.length; i++) {
        const move = Math.abs(increments[j * state.length + i]);
        swing[i] = Math.max(swing[i], move);
        if (times[j] > horizon || !(move > Math.max(reach[i], FROM_NOTHING * Math.abs(state[i])))) continue;
        reach[i] = move;
        this.reachTime[i] = times[j];
      }
    }
    this.setFloor();
  }

  /** Notes a step as short as time allows. An unknown that is near 0 there has run into it, and has no digits to keep. */
  touchDown(state: Float64Array): void {
    const shallow = this.context.rtol * SHALLOW;
    state.forEach((value, i) => Math.abs(value) < shallow * this.peak[i] && (this.depth[i] = shallow));
  }

  private setFloor(): void {
    const { floor, peak, depth, reach } = this;
    const { rtol, atol } = this.context;
    const { initial } = this.system;
    let largest = 0;
    for (let i = 0; i < peak.length; i++) if (peak[i] > largest) largest = peak[i];
    for (let i = 0; i < peak.length; i++) {
      // The peak of a point mass grows with the grid and says nothing of the size later on, so atol bounds a field's floor.
      const own = this.inField[i]
        ? Math.min(atol, depth[i] * (peak[i] + reach[i]))
        : depth[i] * peak[i] + rtol * this.rising * reach[i];
      floor[i] = own + (initial[0][i] === 0 ? BESIDE_OTHERS * largest : 0);
    }
  }
}
