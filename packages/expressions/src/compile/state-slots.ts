import type { Past, TimeFunction } from '@fracsolve/core';
import { TIME_SLOT, type Tree } from '../tree/tree.js';

/** Unknown number i of a system lies in slot FIRST_UNKNOWN + i. The values at earlier times follow the unknowns. */
export const FIRST_UNKNOWN = TIME_SLOT + 1;

/** Whether a slot holds a value of the solution, now or earlier. */
export const isSolution = (slot: number): boolean => slot >= FIRST_UNKNOWN;

/** An unknown at an earlier time. */
export interface DelayedValue {
  readonly unknown: number;
  readonly readTime: TimeFunction;
}

/** Fills in the slots for a time and a state. */
export type Load = (t: number, state: Float64Array) => Float64Array;

/** The slots of a system, and how they get their values. */
export class StateSlots {
  private readonly values: Float64Array;

  constructor(
    readonly size: number,
    readonly delayed: readonly DelayedValue[] = [],
    private readonly past: Past = () => NaN,
  ) {
    this.values = new Float64Array(FIRST_UNKNOWN + size + delayed.length);
  }

  /** Whether a slot holds the present value of an unknown. */
  readonly isUnknown = (slot: number): boolean => isSolution(slot) && slot < FIRST_UNKNOWN + this.size;

  /** The indices of the unknowns whose present values a tree reads. */
  unknownsOf(tree: Tree): number[] {
    return [...tree.slots]
      .filter(this.isUnknown)
      .map((slot) => slot - FIRST_UNKNOWN)
      .sort((a, b) => a - b);
  }

  /** Loads no more than these trees read. The slots stay valid until the next load of any kind. */
  loaderOf(trees: readonly Tree[]): Load {
    const { values, past } = this;
    const read = new Set(trees.flatMap((tree) => [...tree.slots]));
    const present = Int32Array.from([...read].filter(this.isUnknown));
    const earlier = this.delayed
      .map((value, k) => ({ ...value, slot: FIRST_UNKNOWN + this.size + k }))
      .filter(({ slot }) => read.has(slot));
    return (t, state) => {
      values[TIME_SLOT] = t;
      for (let k = 0; k < present.length; k++) values[present[k]] = state[present[k] - FIRST_UNKNOWN];
      for (let k = 0; k < earlier.length; k++)
        values[earlier[k].slot] = past(earlier[k].readTime(t), earlier[k].unknown);
      return values;
    };
  }
}
