import {
  hasStructure,
  identityOperator,
  type Factorization,
  type LinearOperator,
  type ScaledOperator,
} from '@fracsolve/core';
import { factorDirectly, factorize } from '../factorize.js';
import { approximateSum } from '../iterative/nearby-sums.js';
import { SparseFamily } from '../sparse/sparse-family.js';
import { flattenSum, sumOperator } from '../structured/sum.js';
import { JointSolver, type NearbySum } from './joint-solver.js';
import { ProjectedSolver, type Sum } from './projected-solver.js';

/** Measured on rectangles: where one solve takes more iterations than this, projection is quicker. */
const SLOW_ITERATIONS = 12;
/** Past this size, the LU of an operator that keeps no matrix costs more than projection does. */
const LARGEST_DIRECT = 150;
/** Levelling a diagonal whose range is this share of the shift costs a Newton correction about one digit. */
const SLIGHT = 0.1;
/** Enough for a solution that will be corrected again, where the combination magnifies the error some 10⁵ times. */
const INEXACT_SOLVE = { tolerance: 1e-8 };

/** One long step may be too much for the joint iteration. After so many, the operators themselves are. */
const MOST_JOINT_FAILURES = 4;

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
 * Sums that list their entries go to a `SparseFamily`. For others it picks one of four ways, and the first that applies wins:
 * 1. The factors of nearby sums, where solves may be inexact and only a slight diagonal has proved to need an iteration.
 * 2. One rough iteration for all sums, where solves may be inexact and the sums have no direct solver.
 * 3. Projection on one subspace, once solves have proved slow or an operator is too large for an LU.
 * 4. The factors of each sum, by `factorize`.
 */
export class SumFamily {
  private sums: readonly Sum[] = [];
  private factors: Factorization[] = [];
  private projected?: ProjectedSolver;
  private projectionFailed = false;
  private joint?: JointSolver;
  private jointFailures = 0;
  /** Whether the present sums are solved by `joint`. */
  private isJoint = false;
  private fixed: () => readonly LinearOperator[] = () => [];
  private hasIterated = false;
  /** Whether a solve has taken many iterations, or has given them up for an LU. */
  private wasSlow = false;

  private readonly sparse: SparseFamily;
  /** Whether the present sums are solved by `sparse`. */
  private isSparse = false;

  constructor(private readonly options: FamilyOptions) {
    this.sparse = new SparseFamily(options);
  }

  /** Whether `solve` leaves an error as large as it is allowed to. */
  get isRough(): boolean {
    return this.isJoint || this.projected !== undefined;
  }

  /** Whether no solve so far has needed an iteration. */
  get isDirect(): boolean {
    return !this.isRough && !this.hasIterated && this.sparse.isDirect;
  }

  /** The sums hold the same operators in the same order. `fixed` lists those that never change their entries. */
  factor(sums: readonly Sum[], fixed: () => readonly LinearOperator[]): void {
    const { size, combination, inexact } = this.options;
    this.isSparse = this.sparse.factor(sums);
    if (this.isSparse) return;
    this.sums = inexact && this.hasIterated ? levelDiagonals(sums, SLIGHT) : sums;
    this.fixed = fixed;
    const nearby = inexact && size > LARGEST_DIRECT && this.jointFailures < MOST_JOINT_FAILURES && this.nearbyFactors();
    this.isJoint = !!nearby;
    if (nearby) return (this.joint ??= new JointSolver(size, combination)).factor(this.sums, nearby);
    const { hasIterated } = this;
    this.factorExactly();
    // The factors have just shown that they need an iteration, which opens the first two ways.
    if (inexact && this.hasIterated && !hasIterated) this.factor(sums, fixed);
  }

  /** Nothing, where the sums are near enough to their own direct solvers, or no nearby ones have any. */
  private nearbyFactors(): NearbySum[] | undefined {
    const { sums, hasIterated } = this;
    const isUneven = ({ operator }: ScaledOperator): boolean =>
      hasStructure(operator, 'diagonal')
        ? hasIterated
        : !!operator.approximation && (hasIterated || !operator.factorSum);
    if (!flattenSum(sums[0]).some(isUneven)) return undefined;
    const nearby = levelDiagonals(sums.map(approximateSum), Infinity).map((sum) => ({
      sum,
      factors: factorDirectly(sum),
    }));
    return nearby.every((each): each is NearbySum => each.factors !== undefined) ? nearby : undefined;
  }

  private factorExactly(): void {
    const {
      sums,
      options: { size, combination },
    } = this;
    if (this.shouldProject()) {
      const weights = flattenSum(sums[0]).find(({ operator }) => operator.weights)?.operator.weights;
      this.projected ??= new ProjectedSolver(size, 2 * sums.length, combination, weights);
    }
    if (this.projected) this.projected.factor(sums, this.fixed());
    else this.factorEach();
  }

  /**
   * Overwrites the right-hand sides with the solutions. `parts` are the views of each real and imaginary part in `all`.
   * `weights` are the reciprocals of the sizes of the unknowns, where those differ.
   */
  solve(all: Float64Array, parts: readonly Float64Array[], allowed: number, weights?: Float64Array): void {
    if (this.isSparse) return this.sparse.solve(all, weights);
    if (this.isJoint) {
      if (this.joint?.solve(all, weights ?? new Float64Array(this.options.size).fill(1), allowed)) return;
      this.isJoint = false;
      this.jointFailures++;
      this.factorExactly();
    }
    if (this.projected) {
      if (this.projected.solve(all, allowed)) return;
      this.projected = undefined;
      this.projectionFailed = true;
      this.factorEach();
    }
    for (let k = 0; k < this.factors.length; k++) this.factors[k].solve(parts[2 * k], parts[2 * k + 1]);
    this.wasSlow ||= this.hasIterated && (this.factors[0].iterations ?? Infinity) > SLOW_ITERATIONS;
  }

  private shouldProject(): boolean {
    const { size, inexact } = this.options;
    if (this.projectionFailed) return false;
    // A Jacobian that changes must be projected anew each time, so slow iterations alone do not make that worth it.
    if (!inexact && (this.factors[0]?.iterations ?? 0) > SLOW_ITERATIONS) return true;
    return (
      size > LARGEST_DIRECT &&
      this.sums[0].some(({ operator }) => isMatrixFree(operator, this.hasIterated, this.wasSlow))
    );
  }

  private factorEach(): void {
    for (let k = 0; k < this.sums.length; k++)
      this.factors[k] = factorize(this.sums[k], this.options.inexact ? INEXACT_SOLVE : undefined);
    this.hasIterated ||= this.factors[0].iterations !== undefined;
  }
}

/**
 * Puts its middle value in the place of a diagonal whose range is below this share of the complex shift of the sums, so
 * that a rectangle keeps its direct solver.
 */
function levelDiagonals(sums: readonly Sum[], share: number): Sum[] {
  const shifts = sums[0].filter(({ operator, im }) => operator.structure === 'identity' && im !== 0);
  const shift = shifts.reduce((total, { re, im }) => total + Math.hypot(re, im), 0);
  const operators = sums[0].map(({ operator, re, im }) => {
    if (im !== 0 || !hasStructure(operator, 'diagonal')) return operator;
    const least = operator.values.reduce((a, b) => Math.min(a, b));
    const most = operator.values.reduce((a, b) => Math.max(a, b));
    const middle = { operator: identityOperator(operator.size), re: (least + most) / 2 };
    return Math.abs(re) * (most - least) < share * (shift || Number.MIN_VALUE) ? sumOperator([middle]) : operator;
  });
  return sums.map((sum) => sum.map((term, k) => ({ ...term, operator: operators[k] })));
}

/**
 * An operator with a `factorSum` counts only once that has proved not to serve. The approximation of coupled fields is often
 * exact, so they count only once it has been slow, and never as waves, which stay in no small subspace.
 */
function isMatrixFree(operator: LinearOperator, hasIterated: boolean, wasSlow: boolean): boolean {
  if (hasStructure(operator, 'sum'))
    return operator.terms.some((term) => isMatrixFree(term.operator, hasIterated, wasSlow));
  const { toSparse, approximation, pointwise, factorSum } = operator;
  return !!(toSparse && approximation) && (pointwise ? wasSlow && !factorSum : hasIterated || !factorSum);
}
