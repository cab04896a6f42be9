import { blocksOf, type Block, type System } from '@fracsolve/core';
import { isWorthListing } from '@fracsolve/core/internal';

const isField = ({ range: [start, end] }: Block): boolean => end - start > 1;

/** The blocks of more than one entry. All entries of such a block are measured against its largest. */
export function fieldsOf(system: System): Block[] {
  return blocksOf(system).filter(isField);
}

/** The entries that are a block each, as the unknowns of ordinary equations are. */
export function scalarsOf(system: System): number[] {
  return blocksOf(system).flatMap((block) => (isField(block) ? [] : [block.range[0]]));
}

export function hasFields(system: System): boolean {
  return blocksOf(system).some(isField);
}

/** Whether a system is one of ordinary equations, and has enough of them for sparse matrices. */
export function isLargeSystem(system: System): boolean {
  return isWorthListing(system.size, system.size) && !hasFields(system);
}

/** The largest magnitude of a block, in a vector that holds one or more states of this size. */
export function largestInBlock(values: Float64Array, { range }: Block, size: number): number {
  let largest = 0;
  for (let at = 0; at < values.length; at += size)
    for (let i = at + range[0]; i < at + range[1]; i++) largest = Math.max(largest, Math.abs(values[i]));
  return largest;
}
