// A system at rest: the equations of its equilibria.
import { InputError, type Derivative, type System } from '@fracsolve/core';
import { toDense } from '@fracsolve/linalg';
import type { Linearizer } from '../system/linearizer.js';

/** A symbol that changes by less than this share over fifty decades has reached its limit. */
const AT_LIMIT = 1e-12;

/** What a derivative makes of a constant 1 after a long time: its symbol at s = 0. Powers of s give 0. */
export function symbolAtZero({ symbol, powers }: Derivative): number {
  if (powers) return 0;
  const [near, nearer] = [1e-50, 1e-100].map((modulus) => symbol(modulus, 0).re);
  return Math.abs(near - nearer) > AT_LIMIT * Math.abs(near) ? (nearer < near ? 0 : Infinity) : nearer;
}

/** Refuses a kernel that grows exponentially. Its symbol is singular in the right half-plane, where roots are sought. */
export function checkKernels({ terms }: System): void {
  const growing = terms.find(({ derivative }) => derivative.analyticAngle <= Math.PI / 2);
  if (!growing) return;
  const fault = `the kernel of the ${growing.derivative.type} derivative grows or keeps oscillating, so nothing comes to rest under it.`;
  throw new InputError(`${fault} Use one that decays.`, { path: ['derivatives'] });
}

/** The equations f(y) = 0 of an equilibrium. A derivative that does not vanish on a constant adds its own term. */
export class RestEquations {
  readonly sizes: Float64Array;
  /** Σ K(0) M over the derivatives of the Riemann–Liouville kind, where that is not 0. */
  private readonly remainder?: Float64Array;

  constructor(readonly linearizer: Linearizer) {
    const { size, terms } = linearizer.system;
    this.sizes = linearizer.sizes;
    for (const { derivative, mass } of terms.filter((term) => !term.derivative.subtractsInitial)) {
      const factor = symbolAtZero(derivative);
      if (!factor) continue;
      const remainder = (this.remainder ??= new Float64Array(size * size));
      toDense(mass).forEach((value, k) => (remainder[k] += factor * value));
    }
  }

  /** The size of each unknown around a state: its usual one, or its value where that is larger. */
  unitsAt(state: Float64Array): Float64Array {
    return this.sizes.map((size, j) => Math.max(size, Math.abs(state[j])));
  }

  residual(state: Float64Array): Float64Array {
    const residual = this.linearizer.atRest(state);
    this.remainder?.forEach(
      (value, k) => value && (residual[Math.floor(k / state.length)] -= value * state[k % state.length]),
    );
    return residual;
  }

  jacobian(state: Float64Array): Float64Array {
    const { present, delayed } = this.linearizer.slopes(state);
    for (const slopes of delayed) slopes.forEach((value, k) => (present[k] += value));
    this.remainder?.forEach((value, k) => (present[k] -= value));
    return present;
  }

  /** A bound on the rounding error of each equation, where the system gives one. */
  rounding(state: Float64Array): Float64Array {
    const { system } = this.linearizer;
    const bound = this.linearizer.atRest(state).fill(0);
    system.rounding?.(system.time[0], state, bound);
    return bound;
  }
}
