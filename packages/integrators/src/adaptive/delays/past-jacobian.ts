import { denseOperator, type LinearOperator, type StateFunction, type System } from '@fracsolve/core';
import { RELATIVE_SHIFT } from '../../jacobian/shifts.js';

/**
 * How the right-hand side responds to the unknowns through its delays, by differences. `move` shifts one unknown where
 * the delays read it, and `sizes` has a typical size for each unknown that they can read.
 */
export function throughPast(
  rhs: StateFunction,
  t: number,
  state: Float64Array,
  sizes: Float64Array,
  move: (unknown: number, shift: number) => void,
): LinearOperator {
  const size = state.length;
  const values = new Float64Array(size * size);
  const [base, moved] = [new Float64Array(size), new Float64Array(size)];
  rhs(t, state, base);
  for (let j = 0; j < sizes.length; j++) {
    const shift = RELATIVE_SHIFT * (Math.max(Math.abs(state[j]), Math.abs(sizes[j])) || 1);
    move(j, shift);
    rhs(t, state, moved);
    for (let i = 0; i < size; i++) values[i * size + j] = (moved[i] - base[i]) / shift || 0;
  }
  return denseOperator(size, values);
}

/** A system that first shows each state to its delays, which can read the first `count` unknowns. Its Jacobian allows for that. */
export function showing(system: System, count: number, show: (state: Float64Array) => void): System {
  const { rhs, jacobian } = system;
  return {
    ...system,
    affine: false,
    rhs(t, state, out) {
      show(state);
      rhs(t, state, out);
    },
    jacobian:
      jacobian &&
      ((t, state): LinearOperator[] => {
        show(state);
        if (system.delays?.weigh) return [...jacobian(t, state)];
        const past = throughPast(rhs, t, state, state.subarray(0, count), (j, shift) =>
          show(state.with(j, state[j] + shift)),
        );
        show(state);
        return [...jacobian(t, state), past];
      }),
  };
}
