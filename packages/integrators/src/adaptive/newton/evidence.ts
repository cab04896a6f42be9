import type { LinearOperator } from '@fracsolve/core';
import { scatter } from './rounding.js';
import type { StageTerm } from '../memory/stage-term.js';

/**
 * An equation is stiff where its Jacobian outweighs its time derivatives by this factor. Below it, a small correction
 * does imply a small residual, to within the same factor.
 */
const STIFF = 3;
/** A residual does not matter where the time derivatives alone would turn it into this share of the tolerance. */
const HARMLESS = 0.03;
/** The rounding of an equation is only sampled, and may be this much larger. */
const ROUNDING_MARGIN = 30;
/** A residual that grows this much along the correction is driven by other equations, whose own residuals are judged. */
const DRIVEN = 2;

/**
 * Tells whether small corrections mean that the stage equations hold. They need not: a Jacobian that is far too steep,
 * as that of a stiff contact is once the contact has been left, makes every correction small and removes no residual.
 */
export class Evidence {
  /** For each equation, what the time derivatives and the Jacobian make of an error as large as the tolerance. */
  private readonly inertia: Float64Array;
  private readonly stiffness: Float64Array;
  private readonly error: Float64Array;
  private readonly product: Float64Array;
  private readonly pattern: Float64Array;

  constructor(
    private readonly size: number,
    private readonly terms: readonly StageTerm[],
  ) {
    [this.inertia, this.stiffness, this.error, this.product] = [0, 0, 0, 0].map(() => new Float64Array(size));
    this.pattern = scatter(size);
  }

  /**
   * Whether the Jacobian could deceive at all. Its part `exact` is the same at every state, and cannot. Derivatives in space
   * that are solved roughly leave residuals which tell nothing, so of such an operator only the `pointwise` part counts,
   * and only beside a time derivative.
   */
  isStiff(jacobian: readonly LinearOperator[], exact: LinearOperator | undefined, weights: Float64Array): boolean {
    const { size, inertia, stiffness, error, product, pattern } = this;
    for (let i = 0; i < size; i++) {
      error[i] = pattern[i] / weights[i];
      inertia[i] = stiffness[i] = 0;
    }
    for (const { mass, gain } of this.terms) {
      mass.apply(error, product);
      for (let i = 0; i < size; i++) inertia[i] += gain * Math.abs(product[i]);
    }
    for (const part of jacobian) {
      if (part === exact) continue;
      (part.pointwise ?? part).apply(error, product);
      for (let i = 0; i < size; i++) if (inertia[i] || !part.pointwise) stiffness[i] += Math.abs(product[i]);
    }
    for (let i = 0; i < size; i++) if (stiffness[i] > STIFF * inertia[i]) return true;
    return false;
  }

  /**
   * After `isStiff`: whether each residual of a stiff equation is harmless, or changes sign along its correction.
   * `overshoot` gives the residuals some way past the corrected stages.
   */
  holds(residual: Float64Array, rounding: Float64Array, overshoot: () => Float64Array): boolean {
    const { size, inertia, stiffness } = this;
    let beyond: Float64Array | undefined;
    for (let i = 0; i < size; i++) {
      if (stiffness[i] <= STIFF * inertia[i]) continue;
      const harmless = HARMLESS * inertia[i] + ROUNDING_MARGIN * Math.abs(rounding[i]);
      for (let k = i; k < residual.length; k += size) {
        if (Math.abs(residual[k]) <= harmless) continue;
        const left = (beyond ??= overshoot())[k] * Math.sign(residual[k]);
        if (left > harmless && left < DRIVEN * Math.abs(residual[k])) return false;
      }
    }
    return true;
  }
}
