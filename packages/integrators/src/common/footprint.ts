import type { SystemOutline } from '@fracsolve/core';

export const NUMBER_BYTES = Float64Array.BYTES_PER_ELEMENT;

/** The size of the system once y′, y″, … have become further unknowns, as `reduceOrder` makes them. */
export function reducedSize({ unknowns, terms }: SystemOutline): number {
  let [further, mostLevels] = [0, 0];
  for (const term of terms) {
    const levels = Math.max(0, Math.ceil(term.order) - 1);
    further += levels * term.unknowns;
    mostLevels = Math.max(mostLevels, levels);
  }
  return unknowns + Math.min(further, mostLevels * unknowns);
}
