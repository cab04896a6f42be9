import type { Interval } from './functions.js';

/** The memory that a scheme expects to take at its peak. The core adds these up, and refuses a solve past the limit. */
export interface Footprint {
  readonly bytes: number;
  /** A sentence that says how to need less, as in "Use fewer cells." */
  readonly remedy?: string;
}

/** That of a space scheme: `bytes` for its own matrices and arrays, and what a time scheme needs to know to plan its own. */
export interface SpaceFootprint extends Footprint {
  /** The size of the system. */
  readonly unknowns: number;
  /** The bytes that it takes to solve with one real matrix M − h L: its factors, and the vectors of any iteration. */
  readonly factorBytes?: number;
  /** The same for the lines of both directions, which `adi` solves one by one. The default is `factorBytes`. */
  readonly lineFactorBytes?: number;
}

/** A time derivative of a system, as far as memory depends on it. */
export interface TermOutline {
  /** The highest order. */
  readonly order: number;
  /** False for an ordinary derivative. */
  readonly hasMemory: boolean;
  /** The quantities that stand under it. */
  readonly unknowns: number;
}

/** What is known of a system before it is built. */
export interface SystemOutline {
  readonly unknowns: number;
  readonly time: Interval;
  readonly terms: readonly TermOutline[];
  /** The count of the times that its switches list, such as the samples of its inputs. */
  readonly listedTimes?: number;
  /** As in a {@link SpaceFootprint}, or 0 where they are not known. A complex matrix takes twice as much. */
  readonly factorBytes: number;
  readonly lineFactorBytes: number;
}
