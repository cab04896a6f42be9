import {
  denseOperator,
  type LinearOperator,
  type SolveContext,
  type StateFunction,
  type System,
} from '@fracsolve/core';
import { isLargeSystem } from '../../common/fields.js';
import { RELATIVE_SHIFT, type Jacobian } from '../../jacobian/shifts.js';
import { sparseDifferences } from '../../jacobian/sparse-differences.js';

/** Shifts the unknowns at a time and state where the delays read them, and only there. */
type Move = (shifts: Float64Array, t: number, state: Float64Array) => void;

/** `sizes` has a typical size for each unknown that the delays can read. */
export type PastJacobian = (
  rhs: StateFunction,
  t: number,
  state: Float64Array,
  sizes: Float64Array,
) => readonly LinearOperator[];

function oneByOne(move: Move): PastJacobian {
  return (rhs, t, state, sizes) => {
    const size = state.length;
    const values = new Float64Array(size * size);
    const [base, moved, shifts] = [0, 0, 0].map(() => new Float64Array(size));
    rhs(t, state, base);
    for (let j = 0; j < sizes.length; j++) {
      const shift = (shifts.fill(0)[j] = RELATIVE_SHIFT * (Math.max(Math.abs(state[j]), Math.abs(sizes[j])) || 1));
      move(shifts, t, state);
      rhs(t, state, moved);
      for (let i = 0; i < size; i++) values[i * size + j] = (moved[i] - base[i]) / shift || 0;
    }
    return [denseOperator(size, values)];
  };
}

/** How the right-hand side responds to the unknowns through its delays, by differences. */
export function throughPast(system: System, context: SolveContext, move: Move): PastJacobian {
  if (!isLargeSystem(system)) return oneByOne(move);
  const shifts = new Float64Array(system.size);
  let present: { rhs: StateFunction; state: Float64Array };
  let jacobian: Jacobian | undefined;
  function ofPast(t: number, past: Float64Array, out: Float64Array): void {
    const { rhs, state } = present;
    for (let j = 0; j < shifts.length; j++) shifts[j] = past[j] - state[j];
    move(shifts, t, state);
    rhs(t, state, out);
  }
  return (rhs, t, state) => {
    present = { rhs, state };
    jacobian ??= sparseDifferences({ ...system, rhs: ofPast, sparsity: undefined }, context, false);
    return jacobian(t, state);
  };
}

/** A system that first shows each state to its delays, which can read the first `count` unknowns. Its Jacobian allows for that. */
export function showing(
  system: System,
  context: SolveContext,
  count: number,
  show: (state: Float64Array) => void,
): System {
  const { rhs, jacobian } = system;
  const pastJacobian = throughPast(system, context, (shifts, _t, state) =>
    show(state.map((value, j) => value + shifts[j])),
  );
  return {
    ...system,
    affine: false,
    // A program's list need not name what is read through a delay.
    sparsity: undefined,
    rhs(t, state, out) {
      show(state);
      rhs(t, state, out);
    },
    jacobian:
      jacobian &&
      ((t, state): LinearOperator[] => {
        show(state);
        if (system.delays?.weigh) return [...jacobian(t, state)];
        const past = pastJacobian(rhs, t, state, state.subarray(0, count));
        show(state);
        return [...jacobian(t, state), ...past];
      }),
  };
}
