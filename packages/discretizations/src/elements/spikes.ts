import type { Interval } from '@fracsolve/core';

/** A bend is sharp where it is this many times the mean one, and more than this share of the values, which rounding is not. */
const SHARP = { ratio: 30, share: 1e-9 };
/** So many samples beside sharp bends are kept. A curve with more is no secret to coarser samples. */
const MOST = 400;

/** The places among `count` even samples at which a curve bends sharply, as it does at the edges of a thin layer. */
export function spikesOf(at: (place: number) => number, [lower, upper]: Interval, count: number): number[] {
  const placeOf = (k: number): number => lower + ((upper - lower) * (k + Math.SQRT1_2)) / count;
  const values = new Float64Array(count);
  for (let k = 0; k < count; k++) values[k] = at(placeOf(k));
  const bendAt = (k: number): number => Math.abs(values[k - 1] - 2 * values[k] + values[k + 1]);
  let mean = 0;
  for (let k = 1; k < count - 1; k++) mean += bendAt(k) / count;
  const found: number[] = [];
  for (let k = 1; k < count - 1 && found.length < MOST; k++)
    if (bendAt(k) > SHARP.ratio * mean && bendAt(k) > SHARP.share * Math.abs(values[k])) found.push(placeOf(k));
  return found;
}
