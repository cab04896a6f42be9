import { LIMITS } from './limits.js';

/** The most unknowns of a system of ordinary equations. Past `LIMITS.unknowns`, each equation must use only a few of them. */
export const MOST_SPARSE_UNKNOWNS = 200_000;

/** Up to this many unknowns, dense matrices are as quick. */
const ALWAYS_DENSE = 64;
/** An entry of a list costs about as much as this many of a dense matrix. */
const COST_OF_LISTING = 8;

/** The most entries of a sparse Jacobian. They are no more than the largest dense one has. */
export function mostSparseEntries(size: number): number {
  return Math.min(Math.floor(size ** 2 / COST_OF_LISTING), LIMITS.unknowns ** 2);
}

/** Whether a matrix with so many entries is better kept as a list of them. */
export function isWorthListing(size: number, entries: number): boolean {
  return size > LIMITS.unknowns || (size > ALWAYS_DENSE && entries <= mostSparseEntries(size));
}
