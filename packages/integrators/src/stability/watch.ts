import { SolveError } from '@fracsolve/core';
import { dot, formatNumber, largestMagnitude } from '@fracsolve/core/internal';
import { stepEquation, type Sampler } from '../convolution/channels.js';
import type { TimeGrid } from '../common/fixed-steps.js';
import { LocalModel, type WatchedScheme } from './growing-modes.js';
import { growthOfKernels } from './kernel-growth.js';

/** Increments that have grown by this factor are looked into. */
const GROWTH = 8;
/** So are this many steps in a row that each turn by more than 60°, unless they die away. */
const ZIGZAG_STEPS = 3;
/** The growth in a step that a mode must have to explain a zigzag, and the least growth that is looked into at all. */
const ZIGZAG_RATE = 5e-3;
const SLOWEST_RATE = 2e-4;
/** A step that moves the state by this many times its largest size so far is a leap. Chatter at a kink stays below it. */
const LEAP = 2;
/** Increments below this share of the state may be rounding. */
const NOISE = 1e-10;
/**
 * Modes are counted by a transform of the memory, which exists only for growth faster than the kernel's own. The counts
 * start at these multiples of it. That of the equations starts lower, so that it has every mode that the scheme follows.
 */
const KERNEL_MARGINS = { scheme: 4, equations: 2 };

/** An orthonormal basis of the span, without the vectors that add nothing to it. */
function orthonormal(vectors: readonly Float64Array[]): Float64Array[] {
  const basis: Float64Array[] = [];
  for (const vector of vectors) {
    const scale = largestMagnitude(vector);
    let rest = vector.map((value) => value / scale);
    for (const unit of basis) {
      const share = dot(unit, rest);
      rest = rest.map((value, i) => value - share * unit[i]);
    }
    const length = Math.sqrt(dot(rest, rest));
    if (length > 1e-6) basis.push(rest.map((value) => value / length));
  }
  return basis;
}

/**
 * Stops a scheme that has gone unstable, long before its numbers overflow. The increments raise the suspicion, but a
 * growing solution or a fast source can look the same. So the verdict comes from the equations, linearised along the last
 * two increments: the scheme has a growing mode there that the equations do not have.
 */
export class InstabilityWatch {
  private index = 0;
  private readonly state: Float64Array;
  private readonly lastState: Float64Array;
  /** The largest magnitude of all states but the present one. */
  private peakBefore = 0;
  private leapt = false;
  private increment: Float64Array;
  private lastIncrement: Float64Array;
  private length = 0;
  private lastLength = 0;
  /** The increment that growth is measured from, and whether a later one has pointed against it. */
  private readonly mark: { index: number; length: number; swung: boolean; readonly increment: Float64Array };
  private zigzag = 0;
  private nextLook = 0;
  private kernelGrowth?: number;

  constructor(
    private readonly sampler: Sampler,
    private readonly grid: TimeGrid,
    private readonly scheme: WatchedScheme,
  ) {
    const { initial, size } = sampler.system;
    this.state = initial[0].slice();
    this.lastState = initial[0].slice();
    this.increment = new Float64Array(size);
    this.lastIncrement = new Float64Array(size);
    this.mark = { index: 0, length: 0, swung: false, increment: new Float64Array(size) };
  }

  /** Takes the state after `index` steps. */
  observe(index: number, next: Float64Array): void {
    const { state, lastState, mark, lastIncrement: increment, increment: last } = this;
    // The change is measured in units of its largest entry, since its square may overflow.
    let unit = Number.MIN_VALUE;
    for (let i = 0; i < next.length; i++) unit = Math.max(unit, Math.abs(next[i] - state[i]));
    if (!Number.isFinite(unit)) return this.checkAfterFailure();
    let square = 0;
    let along = 0;
    let alongMark = 0;
    for (let i = 0; i < next.length; i++) {
      const change = (next[i] - state[i]) / unit;
      square += change * change;
      along += change * last[i];
      alongMark += change * mark.increment[i];
    }
    for (let i = 0; i < next.length; i++) {
      increment[i] = next[i] - state[i];
      lastState[i] = state[i];
      state[i] = next[i];
    }
    this.peakBefore = Math.max(this.peakBefore, largestMagnitude(lastState));
    this.leapt = unit > LEAP * this.peakBefore;
    const length = unit * Math.sqrt(square);
    const twoBack = this.lastLength || this.length;
    this.zigzag = along < 0.5 * Math.sqrt(square) * this.length ? this.zigzag + 1 : 0;
    this.index = index;
    this.increment = increment;
    this.lastIncrement = last;
    this.lastLength = this.length;
    this.length = length;

    // A leap through 0 is suspect by itself. On the first step there is no increment to compare it with.
    if (this.leapt && dot(state, lastState) < 0) this.check(ZIGZAG_RATE, true);
    mark.swung ||= alongMark < 0;
    if (length > GROWTH * mark.length) {
      const rate = Math.log(length / mark.length) / (index - mark.index);
      if (mark.length > 0 && rate > SLOWEST_RATE) this.check(Math.min(rate / 2, 0.2), mark.swung);
      Object.assign(mark, { index, length, swung: false }).increment.set(increment);
    }
    const due = index === this.grid.steps || (this.zigzag >= ZIGZAG_STEPS && index >= this.nextLook);
    if (due && index > 1 && length > 0.99 * twoBack) {
      // An odd gap sees both phases of a zigzag in turn.
      this.nextLook = index + ((index >> 3) | 1);
      this.check(ZIGZAG_RATE, this.zigzag > 0);
    }
    if (
      index === this.grid.steps &&
      index > 1 &&
      length > GROWTH * this.lastLength &&
      length > 0.8 * largestMagnitude(state)
    ) {
      const fault =
        'The last step changed the solution far more than the one before: it may blow up there, or be unstable.';
      this.sampler.context.warn(`${fault} Take more steps, or use the implicit adaptive scheme.`);
    }
  }

  /** Throws where instability explains why the solve cannot go on. */
  checkAfterFailure(): void {
    this.check(ZIGZAG_RATE, this.zigzag > 0);
  }

  /** Only a predictor–corrector can run away without swinging, and it then moves against the right-hand side. */
  private check(rate: number, swings: boolean): void {
    const { grid, scheme, state } = this;
    if (!(swings || scheme.predictor) || largestMagnitude(this.increment) <= NOISE * largestMagnitude(state)) return;
    const t = grid.at(this.index);
    const basis = orthonormal([this.increment, this.lastIncrement]);
    const ofKernels = (this.kernelGrowth ??= growthOfKernels(this.sampler.system));
    const schemeRate = Math.max(rate, KERNEL_MARGINS.scheme * ofKernels * grid.step);
    const equationRate = Math.max(rate / (4 * grid.step), KERNEL_MARGINS.equations * ofKernels);
    const isUnstableAt = (time: number, at: Float64Array): boolean => {
      const model = new LocalModel(this.sampler, time, at, basis);
      if (!swings && !model.pullsBack()) return false;
      const modes = model.modesOfScheme(scheme, schemeRate);
      // A symbol that overflows belongs to a step that is far too long.
      if (Number.isNaN(modes)) return model.pullsBack();
      return modes > 0 && modes > model.modesOfEquation(equationRate, grid.step);
    };
    // One unstable step can throw the state far out of the stiff region. After such a leap, the state that it left counts too.
    if (!(isUnstableAt(t, state) || (this.leapt && isUnstableAt(grid.at(this.index - 1), this.lastState)))) return;
    const explicit = scheme.predictor || stepEquation(scheme.channels).sourceWeight === 0;
    const fault = `${scheme.name} has gone unstable by t = ${formatNumber(t)}: with a step of ${formatNumber(grid.step)}, it amplifies a mode that does not grow in the equation.`;
    const other = explicit
      ? 'an implicit scheme such as bdf2, lagrange or adaptive'
      : 'a lower order, bdf2 or adaptive';
    throw new SolveError('unstable', `${fault} Take more steps, or use ${other}.`, { t });
  }
}
