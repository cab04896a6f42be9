import { blocksOf, hasStructure, type Block, type LinearOperator, type System } from '@fracsolve/core';
import { spend } from '@fracsolve/core/internal';
import { largestInBlock, scalarsOf } from '../../common/fields.js';
import type { Attempt } from '../attempt.js';
import { STAGES } from '../collocation/stages.js';
import type { StepPolynomial } from '../collocation/step-polynomial.js';

/**
 * Beside a pole in time, a value is `fall` times smaller on both sides, `reach` resolutions of the clock away. A mild
 * singularity such as |t − 1|^−0.3, which a step may cross, falls by less.
 */
const POLE = { reach: 1e7, fall: 1e3 };
/** Noise is sought at points this share of a step apart: near enough to flatten what is smooth, at two scales. */
const SPACINGS = [1e-4, 1e-2];
/** Points this share of the span apart resolve any source that a solve could. */
const FINEST = 1e-8;
/** Noise must show at both of these shares of the step, which a lone jump or kink does not. */
const PLACES = [0.3, 0.7];
/** Enough points for three differences of the sixth order. */
const POINTS = 9;
const BINOMIALS = { fourth: [1, -4, 6, -4, 1], sixth: [1, -6, 15, -20, 15, -6, 1] };
/** The fourth and the sixth differences of white noise are this much larger than the noise: √70 and √924. */
const GAIN = { fourth: 8.4, sixth: 30.4 };
/** With those gains divided out, a smooth function's sixth differences are below this share of its fourth. */
const SMOOTH_FALL = 0.3;
/** Noise below this share of the values is ordinary rounding, which shrinks as they do and must not be remembered. */
const ORDINARY = 1e-13;
/** The largest value that may be all rounding: that of terms up to a million. */
const ALL_ROUNDING = 1e-10;
/** Noise this many times what the Jacobian explains has another cause. */
const UNEXPLAINED = 100;
/** Noise that has been found fades by this factor in each step, so that it cannot outlast its cause for long. */
const FADING = 0.9;
/** What the cosine of a large number costs, in multiplications. */
const COSINE_WORK = 100;

/** Numbers between 0.7 and 1.2 in size, of either sign and with no pattern, so that a row of a matrix is not cancelled by its own symmetry. */
export function scatter(size: number): Float64Array {
  const values = new Float64Array(size);
  for (let i = 0; i < size; i++) {
    const cosine = Math.cos(i * i);
    values[i] = cosine / 2 + Math.sign(cosine) * 0.7;
  }
  spend(COSINE_WORK * size);
  return values;
}

/**
 * Estimates the rounding error in each entry of the right-hand side. No step can be more accurate than that allows, so
 * it is added to the tolerance. Without it, the steps would collapse wherever an unknown is a small difference.
 */
export class Rounding {
  private readonly blocks: readonly Block[];
  /** The entries that are a block each. The others lie in fields, which are not followed down to their own noise. */
  private readonly scalars: readonly number[];
  private readonly level: Float64Array;
  private readonly pattern: Float64Array;
  /** The part that no Jacobian shows: in 1 − exp(y) near y = 0 it is the rounding of 1, however small y is. */
  private readonly cancelled: Float64Array;
  /** What `cancelled` does not fade below. */
  private readonly lasting: Float64Array;
  /** Whether `cancelled` has just been measured. */
  private isProbed = false;
  private readonly point: Float64Array;
  private readonly values: Float64Array[] = [];

  /** `range` is how far each entry ranges in time, as far as is known. */
  constructor(
    private readonly system: System,
    private readonly range: Float64Array,
  ) {
    [this.level, this.cancelled, this.lasting, this.point] = [0, 0, 0, 0].map(() => new Float64Array(system.size));
    this.pattern = scatter(system.size);
    this.blocks = blocksOf(system);
    this.scalars = scalarsOf(system);
  }

  /** The rounding of each unknown passed through the Jacobian, and that of the sums. It is valid until the next call. */
  measure(jacobian: readonly LinearOperator[], state: Float64Array): Float64Array {
    const { level, point, pattern, cancelled } = this;
    const { size } = this.system;
    const product = (this.values[0] ??= new Float64Array(size));
    for (let i = 0; i < size; i++) point[i] = Number.EPSILON * state[i] * pattern[i];
    level.fill(0);
    for (const part of jacobian) {
      if (hasStructure(part, 'dense')) {
        // With the entries at hand, no term need cancel another.
        product.fill(0);
        for (let i = 0; i < size; i++)
          for (let j = 0; j < size; j++) product[i] += Math.abs(part.values[i * size + j] * point[j]);
      } else part.apply(point, product);
      for (let i = 0; i < size; i++) level[i] += product[i];
    }
    for (let i = 0; i < size; i++) {
      // Small noise that the unknowns' own rounding does not explain comes from constants, and will not go away.
      if (this.isProbed && cancelled[i] > UNEXPLAINED * Math.abs(level[i]) && cancelled[i] < ALL_ROUNDING)
        this.lasting[i] = cancelled[i];
      level[i] += level[i] < 0 ? -cancelled[i] : cancelled[i];
    }
    this.isProbed = false;
    return level;
  }

  /**
   * Adds what the rounding of the stage times does to the right-hand side and to the offsets. That is far more than their
   * own rounding where they are steep, as √(t − 1) is just after an echo at 1. A pole gets no such allowance, or the steps
   * would pass over it.
   */
  addRoundingOfTime({ clock, state, terms }: Attempt, level: Float64Array): void {
    const { size, rhs, time } = this.system;
    const [first, last] = [clock.times[0], clock.times[STAGES - 1]];
    const reach = POLE.reach * clock.resolution;
    const beside = last - first < reach ? [Math.max(time[0], first - reach), Math.min(time[1], last + reach)] : [];
    const [early, late] = [0, 1].map((k) => (this.values[k] ??= new Float64Array(size)));
    function add(f: (t: number, out: Float64Array) => void, gain: number): void {
      f(first, early);
      f(last, late);
      const factor = (gain * clock.resolution) / (last - first);
      const [before, after] = beside.map((t) => {
        const values = new Float64Array(size);
        f(t, values);
        return values.map(Math.abs);
      });
      for (let i = 0; i < size; i++) {
        if (before && Math.abs(early[i]) > POLE.fall * Math.max(before[i], after[i])) continue;
        level[i] += (level[i] < 0 ? -1 : 1) * (factor * Math.abs(late[i] - early[i]) || 0);
      }
    }
    add((t, out) => rhs(t, state, out), 1);
    this.system.terms.forEach(({ offset }, k) => offset && add(offset, terms[k].gain));
  }

  /** After a step that is `growth` times as long as the one before. A longer step must find the noise anew to be allowed more. */
  fade(growth: number): void {
    const { cancelled, lasting } = this;
    const factor = growth > 1 ? FADING / growth : FADING;
    for (let i = 0; i < cancelled.length; i++) cancelled[i] = Math.max(lasting[i], factor * cancelled[i]);
  }

  /**
   * The last resort of a solve that crawls. An entry such as sin² + cos² − 1 is all rounding, in stairs too far apart to
   * look like noise. Each entry that is as small as that at these times is taken for rounding. Returns whether any is new.
   */
  allowForNoise(times: Iterable<number>, state: Float64Array): boolean {
    const { lasting, cancelled, point, system } = this;
    const largest = new Float64Array(system.size);
    for (const t of times) {
      system.rhs(t, state, point);
      point.forEach((value, i) => (largest[i] = Math.max(largest[i], Math.abs(value))));
    }
    // An entry must be twice what is known to count as new, or the same cure would be offered for ever.
    const found = [...largest.keys()].filter((i) => largest[i] < ALL_ROUNDING && largest[i] > 2 * lasting[i]);
    for (const i of found) lasting[i] = cancelled[i] = largest[i];
    return found.length > 0;
  }

  /** Finds what cancellation the next step will meet. An expression can tell. Of anything else, the past must. */
  findCancellation({ clock, state, previous, tolerance }: Attempt, mayProbe: boolean): void {
    const { cancelled, point, range } = this;
    const { rounding } = this.system;
    if (rounding) {
      cancelled.set(this.lasting);
      for (const t of [clock.times[0], clock.times[STAGES - 1]]) {
        rounding(t, state, point);
        point.forEach((value, i) => value > cancelled[i] && value < Infinity && (cancelled[i] = value));
      }
      return;
    }
    // A source that sets in softly, as 1 + tanh does, starts in stairs as high as the rounding of its full size.
    for (const block of this.blocks) {
      const [start, end] = block.range;
      // A block that has fallen well below its peak is decaying, and must be followed to its own small size.
      if (largestInBlock(state, block, state.length) < largestInBlock(tolerance.scale.peak, block, state.length) / 2)
        continue;
      for (let i = start; i < end; i++) cancelled[i] = Math.max(cancelled[i], Number.EPSILON * range[i]);
    }
    if (mayProbe && this.scalars.length > 0 && !clock.atStart) this.probe(clock.t, state, previous);
  }

  /** Finds the sources that are nothing but rounding, as the sum of three phases is. No step would resolve them. */
  findPureNoise(state: Float64Array): void {
    const { range, lasting, cancelled } = this;
    const [start, end] = this.system.time;
    const suspects = [...range.keys()].filter((i) => range[i] > 0 && range[i] < ALL_ROUNDING);
    if (!suspects.length) return;
    const noise = this.noiseAlong(suspects, FINEST, (share) => (this.point.set(state), start + share * (end - start)));
    for (const i of suspects.filter((entry, k) => noise[k] > range[entry] / GAIN.sixth)) {
      lasting[i] = cancelled[i] = range[i];
      // The size of the terms that cancel. Beside it the noise is negligible, so no jumps are sought in it.
      range[i] /= Number.EPSILON;
    }
  }

  /** Looks for noise along the chord of the step that ended at t. That step was resolved, so what looks rough is noise. */
  private probe(t: number, state: Float64Array, step: StepPolynomial): void {
    const { point, cancelled, scalars } = this;
    const move = state.map((_, i) => step.at(i, 1));
    function goBack(share: number): number {
      for (let i = 0; i < state.length; i++) point[i] = state[i] - share * move[i];
      return t - share * step.length;
    }
    this.isProbed = true;
    for (const spacing of SPACINGS)
      this.noiseAlong(scalars, spacing, goBack).forEach(
        (noise, k) => (cancelled[scalars[k]] = Math.max(cancelled[scalars[k]], noise)),
      );
  }

  /** The noise in some entries, by differences of high order (Moré and Wild, 2011). `line` sets `point`, and gives the time. */
  private noiseAlong(entries: readonly number[], spacing: number, line: (share: number) => number): number[] {
    const { point, values } = this;
    const [first, second] = PLACES.map((place) => {
      for (let k = 0; k < POINTS; k++)
        this.system.rhs(line(place + k * spacing), point, (values[k] ??= new Float64Array(point.length)));
      return entries.map((i) => noiseIn(values, i));
    });
    return first.map((noise, k) => (noise && second[k] ? Math.max(noise, second[k]) : 0));
  }
}

/** The largest difference of entry i in evenly spaced samples, of the order that has these binomial weights. */
function largestDifference(samples: readonly Float64Array[], i: number, weights: readonly number[]): number {
  let largest = 0;
  for (let first = 0; first + weights.length <= POINTS; first++) {
    let sum = 0;
    // Taking the first value off keeps the sum from rounding.
    for (let k = 1; k < weights.length; k++) sum += weights[k] * (samples[first + k][i] - samples[first][i]);
    largest = Math.max(largest, Math.abs(sum));
  }
  return largest;
}

/** The noise in entry i of evenly spaced samples, or 0 where they do not look like noise. */
function noiseIn(samples: readonly Float64Array[], i: number): number {
  const noise = largestDifference(samples, i, BINOMIALS.sixth) / GAIN.sixth;
  for (let k = 0; k < POINTS; k++) if (!(noise > ORDINARY * Math.abs(samples[k][i]))) return 0;
  return noise >= (SMOOTH_FALL * largestDifference(samples, i, BINOMIALS.fourth)) / GAIN.fourth ? noise : 0;
}
