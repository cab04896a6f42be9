import { SolveError, type Factorization, type ScaledOperator } from '@fracsolve/core';
import { largestMagnitude } from '@fracsolve/core/internal';
import { checkRightSide } from '../checks.js';
import { snapshot } from '../structured/snapshot.js';
import { flattenSum, isComplexSum, sizeOfSum } from '../structured/sum.js';
import { planLus, type DirectPlan } from './direct-plan.js';
import { restartedGmres, type GmresSettings, type PreconditionedSystem } from './gmres.js';
import { checkStopping, krylovFailure } from './krylov.js';
import { rowSizes } from './row-sizes.js';

export interface FactorizeOptions {
  /** The relative error that is left where the solves are iterations. The default, 1e-13, is near rounding. */
  readonly tolerance?: number;
}

/** The most numbers in the Krylov vectors of one solve. */
const MOST_NUMBERS = 2 ** 24;
const MAX_ITERATIONS = 2000;
/** An LU is considered once the solves have taken this many steps in all. */
const PATIENCE = 20;
/** An LU that takes no more steps than this is quicker than one solve that has run out of patience. */
const CHEAP_LU = 500;
/** How far one row's residual may lie above the tolerance, since `rowSizes` is rough. */
const ROW_ALLOWANCE = 300;

function systemOf(
  size: number,
  terms: readonly Required<ScaledOperator>[],
  preconditioner?: Factorization,
): PreconditionedSystem {
  const complex = isComplexSum(terms);
  const product = new Float64Array(size);
  function addProducts(vector: Float64Array, out: Float64Array, imaginary: boolean): void {
    for (const { operator, re, im } of terms) {
      operator.apply(vector, product);
      const toRe = imaginary ? -im : re;
      const toIm = imaginary ? re : im;
      if (toRe !== 0) for (let i = 0; i < size; i++) out[i] += toRe * product[i];
      if (toIm !== 0) for (let i = 0; i < size; i++) out[size + i] += toIm * product[i];
    }
  }
  return {
    complex,
    apply(vector, out) {
      out.fill(0);
      addProducts(vector.subarray(0, size), out, false);
      if (complex) addProducts(vector.subarray(size), out, true);
    },
    precondition: (vector) =>
      preconditioner?.solve(vector.subarray(0, size), complex ? vector.subarray(size) : undefined),
  };
}

/** GMRES, with a check that every row is satisfied on its own scale. A solve that fails leaves its vector as it was. */
function iteration(
  system: PreconditionedSystem,
  sizes: Float64Array,
  tolerance: number,
  maxIterations: number,
): Factorization {
  const size = sizes.length;
  const length = system.complex ? 2 * size : size;
  const restart = Math.max(20, Math.min(150, Math.floor(MOST_NUMBERS / length)));
  const settings: GmresSettings = {
    tolerance,
    roundingTolerance: Math.max(tolerance, 1e-6),
    maxIterations,
    restart,
  };
  const allowed = ROW_ALLOWANCE * Math.sqrt(length) * Math.max(tolerance, Number.EPSILON);
  let taken = 0;
  return {
    get iterations() {
      return taken;
    },
    solve(re, im) {
      const rhs = new Float64Array(length);
      rhs.set(re);
      if (im) rhs.set(im, size);
      const basis: Float64Array[] = [];
      const { solution, iterations } = restartedGmres(system, rhs, new Float64Array(length), settings, basis);
      taken = iterations;
      const [product] = basis;
      system.apply(solution, product);
      const scale = largestMagnitude(solution);
      for (let i = 0; i < length; i++) {
        const residual = Math.abs(rhs[i] - product[i]);
        const rowScale = sizes[i % size] * scale + Math.abs(rhs[i]);
        if (residual > allowed * rowScale) throw krylovFailure('GMRES', iterations, residual / rowScale);
      }
      re.set(solution.subarray(0, size));
      im?.set(solution.subarray(size));
    },
  };
}

/**
 * Solves with a real or complex sum by GMRES, where `preconditioner` holds the factors of a nearby sum. If that fails,
 * or once it has lost as much time as an LU takes, LU takes over where it fits in memory.
 * Diagonal, banded and sparse terms are copied, and others must not change.
 */
export function factorIteratively(
  sum: readonly ScaledOperator[],
  preconditioner?: Factorization,
  { tolerance = 1e-13 }: FactorizeOptions = {},
): Factorization {
  checkStopping(tolerance, MAX_ITERATIONS);
  const size = sizeOfSum(sum);
  const terms = flattenSum(sum).map((term) => ({ ...term, operator: snapshot(term.operator) }));
  const system = systemOf(size, terms, preconditioner);
  const sizes = rowSizes(size, terms);
  const patient = iteration(system, sizes, tolerance, MAX_ITERATIONS);
  // Where the entries can be listed, a sparse LU may be at hand, so the iteration gets a short trial first.
  let current = terms.some(({ operator }) => operator.toSparse && operator.approximation)
    ? iteration(system, sizes, tolerance, PATIENCE)
    : patient;
  let plans: DirectPlan[] | undefined;
  let steps = 0;
  let solves = 0;

  /** Turns to the quickest LU that is worth its work and fits the sum. Returns whether there was one. */
  function turnsDirect(isWorthwhile: (plan: DirectPlan) => boolean): boolean {
    plans ??= planLus(size, terms);
    while (plans.length && isWorthwhile(plans[0])) {
      const factors = plans[0].factor();
      if (factors) {
        current = factors;
        return true;
      }
      plans.shift();
    }
    return false;
  }

  function solve(re: Float64Array, im?: Float64Array): void {
    checkRightSide(size, system.complex, re, im);
    if (im && !system.complex) {
      solve(re);
      return solve(im);
    }
    if (current.iterations !== undefined && steps > PATIENCE)
      turnsDirect(({ solveSteps, factorSteps }) => steps - solves * solveSteps > factorSteps);
    try {
      current.solve(re, im);
      steps += current.iterations ?? 0;
      solves++;
    } catch (error) {
      if (!(error instanceof SolveError && error.code === 'no-convergence')) throw error;
      const isLastTry = current === patient;
      if (!turnsDirect(({ factorSteps }) => isLastTry || factorSteps <= CHEAP_LU)) {
        if (isLastTry) throw error;
        current = patient;
      }
      solve(re, im);
    }
  }
  return {
    solve,
    get iterations() {
      return current.iterations;
    },
  };
}
