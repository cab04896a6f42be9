import { hasStructure, identityOperator, type Factorization, type LinearOperator } from '@fracsolve/core';
import { factorize } from '../factorize.js';
import { flattenSum, sumOperator } from '../structured/sum.js';
import { ProjectedSolver, type Sum } from './projected-solver.js';

/** Measured on rectangles: where one solve takes more iterations than this, projection is quicker. */
const SLOW_ITERATIONS = 12;
/** Past this size, the LU of an operator that keeps no matrix costs more than projection does. */
const LARGEST_DIRECT = 150;
/** Levelling a diagonal whose range is this share of the shift costs a Newton correction about one digit. */
const SLIGHT = 0.1;
/** Enough for a solution that will be corrected again, where the combination magnifies the error some 10⁵ times. */
const INEXACT_SOLVE = { tolerance: 1e-8 };

export interface FamilyOptions {
  readonly size: number;
  /**
   * The square matrix, row by row, by which the caller will combine the solutions: the real and the imaginary part of
   * the first, then those of the second, and so on. An error is allowed in those combinations.
   */
  readonly combination: Float64Array;
  /** True where each solution is a Newton correction that will be corrected again, so that a nearby sum may serve. */
  readonly inexact: boolean;
}

/**
 * Solves with a few complex sums of the same operators, again and again, as an implicit Runge–Kutta method does.
 * It picks one of three ways, and the first that applies wins:
 * 1. Projection on one subspace, once solves have proved slow or an operator is too large for an LU.
 * 2. The factors of nearby sums, where solves may be inexact and the true sums have proved to need an iteration.
 * 3. The factors of each sum, by `factorize`.
 */
export class SumFamily {
  private sums: readonly Sum[] = [];
  private factors: Factorization[] = [];
  private projected?: ProjectedSolver;
  private projectionFailed = false;
  private hasIterated = false;

  constructor(private readonly options: FamilyOptions) {}

  /** Whether `solve` leaves an error as large as it is allowed to. */
  get isRough(): boolean {
    return this.projected !== undefined;
  }

  /** The sums hold the same operators in the same order. `fixed` lists those that never change their entries. */
  factor(sums: readonly Sum[], fixed: () => readonly LinearOperator[]): void {
    const { size, combination, inexact } = this.options;
    this.sums = inexact && this.hasIterated ? levelDiagonals(sums) : sums;
    if (this.shouldProject()) {
      const weights = flattenSum(sums[0]).find(({ operator }) => operator.weights)?.operator.weights;
      this.projected ??= new ProjectedSolver(size, 2 * sums.length, combination, weights);
    }
    if (this.projected) this.projected.factor(this.sums, fixed());
    else this.factorEach();
  }

  /** Overwrites the right-hand sides with the solutions. `parts` are the views of each real and imaginary part in `all`. */
  solve(all: Float64Array, parts: readonly Float64Array[], allowed: number): void {
    if (this.projected) {
      if (this.projected.solve(all, allowed)) return;
      this.projected = undefined;
      this.projectionFailed = true;
      this.factorEach();
    }
    for (let k = 0; k < this.factors.length; k++) this.factors[k].solve(parts[2 * k], parts[2 * k + 1]);
  }

  private shouldProject(): boolean {
    const { size, inexact } = this.options;
    if (this.projectionFailed) return false;
    // A Jacobian that changes must be projected anew each time, so slow iterations alone do not make that worth it.
    if (!inexact && (this.factors[0]?.iterations ?? 0) > SLOW_ITERATIONS) return true;
    return size > LARGEST_DIRECT && this.sums[0].some(({ operator }) => isMatrixFree(operator, this.hasIterated));
  }

  private factorEach(): void {
    for (let k = 0; k < this.sums.length; k++)
      this.factors[k] = factorize(this.sums[k], this.options.inexact ? INEXACT_SOLVE : undefined);
    this.hasIterated ||= this.factors[0].iterations !== undefined;
  }
}

/**
 * Puts its middle value in the place of a diagonal that varies little beside the complex shift of the sums. Newton's
 * iteration hardly notices, and a rectangle keeps its direct solver.
 */
function levelDiagonals(sums: readonly Sum[]): Sum[] {
  const shifts = sums[0].filter(({ operator, im }) => operator.structure === 'identity' && im !== 0);
  const shift = shifts.reduce((total, { re, im }) => total + Math.hypot(re, im), 0);
  const operators = sums[0].map(({ operator, re, im }) => {
    if (im !== 0 || !hasStructure(operator, 'diagonal')) return operator;
    const least = operator.values.reduce((a, b) => Math.min(a, b));
    const most = operator.values.reduce((a, b) => Math.max(a, b));
    const middle = { operator: identityOperator(operator.size), re: (least + most) / 2 };
    return Math.abs(re) * (most - least) < SLIGHT * shift ? sumOperator([middle]) : operator;
  });
  return sums.map((sum) => sum.map((term, k) => ({ ...term, operator: operators[k] })));
}

/** An operator with a `factorSum` counts only once that has proved not to serve. */
function isMatrixFree(operator: LinearOperator, hasIterated: boolean): boolean {
  if (hasStructure(operator, 'sum')) return operator.terms.some((term) => isMatrixFree(term.operator, hasIterated));
  return !!(operator.toSparse && operator.approximation) && (hasIterated || !operator.factorSum);
}
