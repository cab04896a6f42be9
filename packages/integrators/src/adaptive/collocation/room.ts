import { createWorkspace } from '@fracsolve/linalg';
import { STAGES } from './stages.js';

/** Gives a new zeroed array of this length. */
export type Room = (length: number) => Float64Array;

/** With fewer unknowns, a workspace saves less than it takes to make one. */
const FEWEST_UNKNOWNS = 500;
/** The numbers for each unknown: six arrays of stages, two for each of two terms, two polynomials, the state and the weights. */
const NUMBERS = 10 * STAGES + 2 * (STAGES + 1) + 2;

export const plainRoom: Room = (length) => new Float64Array(length);

/**
 * The arrays of a large system's step are cut from one workspace, where the SIMD kernels work on them with no copies.
 * Any that do not fit are plain arrays.
 */
export function roomFor(size: number): Room {
  if (size < FEWEST_UNKNOWNS) return plainRoom;
  const workspace = createWorkspace(NUMBERS * size);
  let used = 0;
  return (length) =>
    used + length > workspace.length ? plainRoom(length) : workspace.subarray(used, (used += length));
}
