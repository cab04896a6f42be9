import { denseOperator, type SolveContext, type System } from '@fracsolve/core';
import { CLOSER, DISAGREEMENT, leastSize, MILD_CHANGE, RELATIVE_SHIFT, type Jacobian } from './shifts.js';

/**
 * Forward differences. One that may have crossed a jump or left the domain is taken backwards too, and the smaller slope
 * counts. Where the two disagree, the shift has crossed a kink, or is long for an unknown in a far smaller unit than the
 * others, and a shorter one is tried.
 */
export function denseDifferences({ size, rhs }: System, context: SolveContext): Jacobian {
  const { stats } = context;
  const values = new Float64Array(size * size);
  const parts = [denseOperator(size, values)];
  const [shifted, base, forward, backward] = [0, 0, 0, 0].map(() => new Float64Array(size));
  /** The rows of the present column whose slope is in doubt. */
  const doubtful = new Uint8Array(size);

  /** Writes the slopes along unknown j. Returns whether the right-hand side changed only mildly. */
  function difference(t: number, j: number, shift: number, slopes: Float64Array): boolean {
    const value = shifted[j];
    shifted[j] += shift;
    const exactShift = shifted[j] - value;
    rhs(t, shifted, slopes);
    stats.evaluations++;
    shifted[j] = value;
    let mild = true;
    for (let i = 0; i < size; i++) {
      const change = slopes[i] - base[i];
      slopes[i] = Number.isFinite(change / exactShift) ? change / exactShift : Infinity;
      mild &&= Math.abs(change) <= MILD_CHANGE * Math.abs(base[i]);
    }
    return mild;
  }

  /** Fills the doubtful rows of column j. Returns whether any is still in doubt. */
  function fillColumn(t: number, j: number, shift: number): boolean {
    if (difference(t, j, shift, forward)) backward.set(forward);
    else difference(t, j, -shift, backward);
    for (let i = 0; i < size; i++) {
      if (!doubtful[i]) continue;
      const slope = Math.abs(backward[i]) < Math.abs(forward[i]) ? backward[i] : forward[i];
      values[i * size + j] = slope === Infinity ? 0 : slope;
      doubtful[i] = Number(Math.abs(forward[i] - backward[i]) > DISAGREEMENT * Math.abs(slope));
    }
    return doubtful.includes(1);
  }

  return (t, state) => {
    const least = leastSize(state, context);
    for (let j = 0; j < size; j++) shifted[j] = state[j];
    rhs(t, state, base);
    for (let j = 0; j < size; j++) {
      const shift = RELATIVE_SHIFT * Math.max(Math.abs(state[j]), least);
      const closer = Math.min(CLOSER * shift, RELATIVE_SHIFT * Math.abs(state[j]));
      doubtful.fill(1);
      if (fillColumn(t, j, shift) && closer > 0) fillColumn(t, j, closer);
    }
    stats.evaluations++;
    return parts;
  };
}
