import {
  hasStructure,
  identityOperator,
  SolveError,
  type Factorization,
  type LinearOperator,
  type ScaledOperator,
} from '@fracsolve/core';
import { factorize, sumOperator } from '@fracsolve/linalg';
import { stageViews } from '../memory/channel.js';
import { ProjectedSolver } from './projected-solver.js';
import { radau } from '../collocation/radau.js';
import type { StageTerm } from '../memory/stage-term.js';
import { mixStages, STAGES } from '../collocation/stages.js';

/** Where the iterations of one solve of an affine system are more than this, projection on a subspace is quicker. */
const SLOW_ITERATIONS = 12;
/** Past this size, projection is also quicker for coefficients that do not separate. */
const LARGEST_DIRECT = 150;
/** A diagonal is levelled where its range is below this share of the time derivatives. */
const SLIGHT = 0.1;
/** Enough for a correction that will be corrected again. The eigenbasis magnifies it some 10⁵ times. */
const INEXACT_SOLVE = { tolerance: 1e-8 };

/**
 * The Newton matrix Σ local_k ⊗ mass_k − I ⊗ Jacobian of a step. In the eigenbasis of the stages it falls apart into
 * five complex matrices Σ symbol_k(eigenvalue/step) · mass_k − Jacobian, each of the size of the system.
 */
export class StageMatrix {
  private readonly eigen = radau().eigen;
  private readonly factors: Factorization[] = [];
  private readonly components: Float64Array;
  private readonly views: Float64Array[];
  private readonly sums: Required<ScaledOperator>[][] = [];
  private projected?: ProjectedSolver;
  private mayProject = true;
  private iterates = false;

  /** The solves of a system that is not `affine` will be corrected again, so they may be rougher. */
  constructor(
    private readonly size: number,
    private readonly affine: boolean,
  ) {
    this.components = new Float64Array(STAGES * size);
    this.views = stageViews(this.components);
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
    const parts = this.iterates && !this.affine ? jacobian.map((part) => levelled(part, terms)) : jacobian;
    try {
      for (let k = 0; k < STAGES / 2; k++) {
        const sum: Required<ScaledOperator>[] = (this.sums[k] = []);
        for (const { mass, local } of terms) {
          sum.push({
            operator: mass,
            re: local.scale * local.eigenvalues[2 * k],
            im: local.scale * local.eigenvalues[2 * k + 1],
          });
        }
        for (const operator of parts) sum.push({ operator, re: -1, im: 0 });
      }
      const isSlow =
        (this.affine && (this.factors[0]?.iterations ?? 0) > SLOW_ITERATIONS) ||
        (this.size > LARGEST_DIRECT && this.sums[0].some(({ operator }) => isMatrixFree(operator)));
      if (isSlow && this.mayProject) this.projected ??= new ProjectedSolver(this.size);
      if (this.projected) this.projected.factor(this.sums, [...terms.map(({ mass }) => mass), ...constant]);
      else this.factorEach();
      return undefined;
    } catch (error) {
      return curable(error);
    }
  }

  /** Whether `solve` leaves an error as large as it is allowed to. */
  get isRough(): boolean {
    return this.projected !== undefined;
  }

  /** Overwrites a residual with Newton's correction. Returns the error where an iterative solve fails. */
  solve(residual: Float64Array, allowed: number): SolveError | undefined {
    const { eigen, components, views, size } = this;
    mixStages(eigen.forward, residual, components, size);
    try {
      if (this.projected && !this.projected.solve(components, allowed)) {
        this.projected = undefined;
        this.mayProject = false;
        this.factorEach();
      }
      if (!this.projected) for (let k = 0; k < STAGES / 2; k++) this.factors[k].solve(views[2 * k], views[2 * k + 1]);
    } catch (error) {
      return curable(error);
    }
    mixStages(eigen.backward, components, residual, size);
    return undefined;
  }

  private factorEach(): void {
    for (let k = 0; k < STAGES / 2; k++)
      this.factors[k] = factorize(this.sums[k], this.affine ? undefined : INEXACT_SOLVE);
    this.iterates ||= this.factors[0].iterations !== undefined;
  }
}

/**
 * A diagonal that varies little beside the time derivatives, as its middle value. Newton's iteration hardly notices,
 * and a rectangle keeps its direct solver.
 */
function levelled(part: LinearOperator, terms: readonly StageTerm[]): LinearOperator {
  if (!hasStructure(part, 'diagonal')) return part;
  let shift = 0;
  for (const { mass, local } of terms)
    if (mass.structure === 'identity') shift += local.scale * Math.hypot(local.eigenvalues[0], local.eigenvalues[1]);
  const least = part.values.reduce((a, b) => Math.min(a, b));
  const most = part.values.reduce((a, b) => Math.max(a, b));
  if (!(most - least < SLIGHT * shift)) return part;
  return sumOperator([{ operator: identityOperator(part.size), re: (least + most) / 2 }]);
}

function isMatrixFree(operator: LinearOperator): boolean {
  if (hasStructure(operator, 'sum')) return operator.terms.some((term) => isMatrixFree(term.operator));
  return operator.toSparse !== undefined;
}

function curable(error: unknown): SolveError {
  if (error instanceof SolveError && error.code !== 'cancelled' && error.code !== 'limit') return error;
  throw error;
}
