import type { Complex, Interval } from 'fracsolve';
import type { Random } from '../random.js';
import type { Units } from './units.js';

/** The points of an interval, or all pairs (x, y) on a rectangle. Values at them are stored with y running fastest. */
export interface Places {
  readonly x: readonly number[];
  readonly y?: readonly number[];
}

/** Each reference computes at two resolutions, and is trusted only where they agree. A closed form ignores this. */
export type Resolution = 'coarse' | 'fine';

/** The true field at a time after the start. */
export type Reference = (t: number, places: Places, resolution: Resolution) => Float64Array;

/** A function of the Laplace variable s. */
export type Transform = (s: Complex) => Complex;

/** The keys of a problem file, but for `output` and `solver`, which the study adds. Time starts at 0. */
export interface FieldKeys {
  readonly model: string;
  readonly domain: { readonly x: Interval; readonly y?: Interval };
  /** A steady problem has none. */
  readonly time?: Interval;
  readonly [key: string]: unknown;
}

/** A field problem, with an answer that owes nothing to the solver's schemes in space or in time. */
export interface KnownField {
  readonly keys: FieldKeys;
  /** The first field. */
  readonly exact: Reference;
  /** The further fields of a system, by name. */
  readonly others?: Readonly<Record<string, Reference>>;
  /** Where the field may have thin features, besides the ends. The probes crowd towards these places. */
  readonly landmarks?: Partial<Places>;
  /** Places whose neighbourhood the tolerance does not cover. On a rectangle, one coordinate alone means a whole line. */
  readonly singular?: readonly { readonly x?: number; readonly y?: number }[];
  /** The width of a feature that moves, and so has no landmark. The probes are then this close everywhere. */
  readonly movingWidth?: number;
  /** The earliest output time that may be drawn, as a share of the span, where the reference has such a limit. */
  readonly earliest?: number;
}

/** Draws one problem of a kind. */
export type Family = (random: Random, units: Units) => KnownField;

export type Families = Readonly<Record<string, Family>>;

export function closedForm(value: (t: number, x: number, y: number) => number): Reference {
  return (t, { x: xs, y: ys = [0] }) => Float64Array.from(xs.flatMap((x) => ys.map((y) => value(t, x, y))));
}
