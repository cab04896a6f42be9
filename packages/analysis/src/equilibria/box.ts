// Where the search for equilibria looks.
import { InputError, type Interval } from '@fracsolve/core';
import { suggest } from '@fracsolve/core/internal';
import { sizesOf } from '../system/extent.js';

/** The box reaches this many times the size of the path beyond it. */
const MARGIN = 4;

export const EVERYWHERE: Interval = [-Infinity, Infinity];

export const isIn = (value: number, [low, high]: Interval): boolean => !(value < low || value > high);

export function checkWithin(within: Readonly<Record<string, Interval>>, names: readonly string[]): void {
  for (const [name, range] of Object.entries(within)) {
    const path = ['within', name];
    if (!names.includes(name)) throw new InputError(`there is no unknown "${name}". ${suggest(name, names)}`, { path });
    if (!Array.isArray(range) || range.length !== 2 || !(range[0] < range[1]))
      throw new InputError('give two numbers, the lower one first. Either may be infinite.', { path });
  }
}

/** A range that is given, with any infinite end at the usual distance from its other end or from 0. */
function rangeFor(usual: Interval, given: Interval): Interval {
  const width = usual[1] - usual[0];
  const [low, high] = given;
  return [
    Number.isFinite(low) ? low : Math.min(usual[0], high - width),
    Number.isFinite(high) ? high : Math.max(usual[1], low + width),
  ];
}

/** The box around a path with these ranges, within the bounds that are given, and the usual size of each unknown in it. */
export function boxAround(
  ranges: readonly Interval[],
  bounds: readonly Interval[],
): { box: Interval[]; sizes: Float64Array } {
  const sizes = sizesOf(ranges);
  const box = ranges.map(([low, high], j) => rangeFor([low - MARGIN * sizes[j], high + MARGIN * sizes[j]], bounds[j]));
  return { box, sizes: sizes.map((size, j) => (bounds[j].every(Number.isFinite) ? sizesOf([box[j]])[0] : size)) };
}
