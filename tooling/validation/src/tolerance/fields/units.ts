import type { Interval } from 'fracsolve';
import { rounded, type Random } from '../random.js';

/** The sizes in which a problem is stated. A family draws pure numbers, and multiplies them by these. */
export interface Units {
  readonly origin: number;
  readonly length: number;
  readonly duration: number;
  readonly amplitude: number;
}

/** Enough for a thin layer far from 0, and few enough to drop the rounding of a sum. */
const PLACE_DIGITS = 13;

const DAY = 86_400;

/** The place at a share of the domain. */
export const placeAt = ({ origin, length }: Pick<Units, 'origin' | 'length'>, share: number): number =>
  Number((origin + length * share).toPrecision(PLACE_DIGITS));

export const intervalOf = (units: Units): Interval => [placeAt(units, 0), placeAt(units, 1)];

/** The part of the domain that starts at one share of it and has another as its width. */
export const sliceOf = (units: Units, start: number, width: number): Interval => [
  placeAt(units, start),
  placeAt(units, start + width),
];

/** x − place, as an expression. */
export const offset = (place: number, variable = 'x'): string =>
  place === 0 ? variable : `(${variable} ${place < 0 ? '+' : '-'} ${Math.abs(place)})`;

export function textbookUnits(random: Random): Units {
  const length = random.pick([1, 1, 2, 10, 100]);
  return { origin: random.pick([0, 0, -length / 2]), length, duration: random.pick([0.5, 1, 1, 10]), amplitude: 1 };
}

/** Metres and seconds, for a cell membrane, a coating, a clay barrier or an aquifer. */
export function siUnits(random: Random): Units {
  const [length, duration] = random.pick([
    [5e-8, 1e-3],
    [2e-7, 4],
    [3e-5, DAY],
    [0.02, 30 * DAY],
    [4000, 3650 * DAY],
  ]);
  return { origin: 0, length, duration, amplitude: random.pick([1e-12, 3e-7, 101_325, 1e9, 6e23]) };
}

/** A short stretch of a long axis, such as a depth or a map coordinate. */
export function distantUnits(random: Random): Units {
  const units = textbookUnits(random);
  return { ...units, origin: rounded(random.pick([1, 1, -1]) * units.length * random.decades(100, 1e4)) };
}
