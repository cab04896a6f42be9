import type { LinearOperator, ScaledOperator, SolveError } from '@fracsolve/core';
import { isNumericalFailure } from '@fracsolve/core/internal';
import { SumFamily } from '@fracsolve/linalg/internal';
import { radau } from '../collocation/radau.js';
import { plainRoom } from '../collocation/room.js';
import { mixStages, STAGES, stageViews } from '../collocation/stages.js';
import type { StageTerm } from '../memory/stage-term.js';

/**
 * The Newton matrix Σ differentiation_k ⊗ mass_k − I ⊗ Jacobian of a step. In the eigenbasis of the Radau matrix it
 * falls apart into five complex matrices Σ symbol_k(eigenvalue/step) · mass_k − Jacobian, each of the size of the system.
 * How those are solved is for `linalg` to choose.
 */
export class StageMatrix {
  private readonly eigen = radau().eigen;
  private readonly family: SumFamily;
  /** A residual in the eigenbasis, whole and part by part. */
  private readonly components: Float64Array;
  private readonly views: Float64Array[];

  /** The solves of a system that is not `affine` will be corrected again, so they may be rougher. */
  constructor(
    private readonly size: number,
    affine: boolean,
    room = plainRoom,
  ) {
    this.family = new SumFamily({ size, combination: this.eigen.backward, inexact: !affine });
    this.components = room(STAGES * size);
    this.views = stageViews(this.components);
  }

  /** Whether `solve` leaves an error as large as it is allowed to. */
  get isRough(): boolean {
    return this.family.isRough;
  }

  /** Whether `solve` needs no iteration. */
  get isDirect(): boolean {
    return this.family.isDirect;
  }

  /**
   * Returns the error where a matrix is singular, which another step size usually cures. `constant` lists the parts of
   * the Jacobian whose entries never change.
   */
  factor(
    terms: readonly StageTerm[],
    jacobian: readonly LinearOperator[],
    constant: readonly LinearOperator[],
  ): SolveError | undefined {
    try {
      this.family.factor(sumsOf(terms, jacobian), () => [...terms.map(({ mass }) => mass), ...constant]);
      return undefined;
    } catch (error) {
      if (isNumericalFailure(error)) return error;
      throw error;
    }
  }

  /** Overwrites a residual with Newton's correction. Returns the error where an iterative solve fails. */
  solve(residual: Float64Array, allowed: number, weights?: Float64Array): SolveError | undefined {
    const { eigen, components, size } = this;
    mixStages(eigen.forward, residual, components, size);
    try {
      this.family.solve(components, this.views, allowed, weights);
    } catch (error) {
      if (isNumericalFailure(error)) return error;
      throw error;
    }
    mixStages(eigen.backward, components, residual, size);
    return undefined;
  }
}

/** The five complex matrices, each as a sum of operators. */
function sumsOf(terms: readonly StageTerm[], jacobian: readonly LinearOperator[]): Required<ScaledOperator>[][] {
  const sums: Required<ScaledOperator>[][] = [];
  for (let k = 0; k < STAGES / 2; k++) {
    const sum: Required<ScaledOperator>[] = (sums[k] = []);
    for (let i = 0; i < terms.length; i++) {
      const { scale, eigenvalues } = terms[i].differentiation;
      sum.push({ operator: terms[i].mass, re: scale * eigenvalues[2 * k], im: scale * eigenvalues[2 * k + 1] });
    }
    for (let i = 0; i < jacobian.length; i++) sum.push({ operator: jacobian[i], re: -1, im: 0 });
  }
  return sums;
}
