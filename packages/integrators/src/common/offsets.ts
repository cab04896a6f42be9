import type { Interval, TimeTerm } from '@fracsolve/core';
import { differences } from './differences.js';

export type Offset = NonNullable<TimeTerm['offset']>;

/** An offset is looked at in this many intervals of the span, for its size and its slope. */
const INTERVALS = 16;
/** Noise is measured on so many points, from this share of the span on and this share apart. Neither share is round. */
const CLOSE = { points: 16, from: 0.7371, spacing: 1.3709e-8 };
/** Over so short a stretch, differences of this degree are all noise, and about this many times as large. */
const NOISE = { degree: 4, gain: 4 };

/** The values of an offset at a time, in a new array. */
export function offsetAt(offset: Offset, size: number, t: number): Float64Array {
  const values = new Float64Array(size);
  offset(t, values);
  return values;
}

/**
 * The rounding error of each entry of an offset, anywhere in the span. It is that of its full size, even where it is small,
 * as 1 + tanh is at first. The time in it is rounded too, and terms that cancel in it show as noise.
 */
export function roundingOfOffset(offset: Offset, size: number, [start, end]: Interval): Float64Array {
  const valuesAt = (share: number): Float64Array =>
    offsetAt(offset, size, Math.min(end, start + share * (end - start)));
  const spread = Array.from({ length: INTERVALS + 1 }, (_, k) => valuesAt(k / INTERVALS));
  const close = Array.from({ length: CLOSE.points }, (_, k) => valuesAt(CLOSE.from + k * CLOSE.spacing));
  const largest = (values: Float64Array): number =>
    values.filter(Number.isFinite).reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return new Float64Array(size).map((_, i) => {
    if (spread.every((values) => values[i] === 0)) return 0;
    const [far, near] = [spread, close].map((samples) => Float64Array.from(samples, (values) => values[i]));
    const slope = (largest(differences(far, 1)) * INTERVALS) / (end - start);
    const noise = largest(differences(near, NOISE.degree)) / NOISE.gain;
    return Math.max(noise, Number.EPSILON * (largest(far) + Math.abs(start) * slope));
  });
}
