import { notFiniteError, SolveError, type LinearOperator, type SolveContext, type System } from '@fracsolve/core';
import { allFinite, formatNumber, largestMagnitude } from '@fracsolve/core/internal';
import { sumOperator } from '@fracsolve/linalg';
import { type StepEquation } from '../common/implicit-step.js';
import { SweepProgress } from './sweep-progress.js';

const MOST_SWEEPS = 100_000;
/** Changes that have grown by this factor will not come down again. */
const DIVERGED = 1e6;

/** One product for each entry, which is less than the sweeps of a few steps take. */
function diagonalOf(operator: LinearOperator, context: SolveContext): Float64Array {
  const unit = new Float64Array(operator.size);
  const column = new Float64Array(operator.size);
  return new Float64Array(operator.size).map((_, i) => {
    context.checkpoint();
    unit[i] = 1;
    operator.apply(unit, column);
    unit[i] = 0;
    return column[i];
  });
}

/**
 * The predictor–corrector of Long, Moradi, Nikan, Avazzadeh and Lopes (2022) for a fully implicit step: predict the last
 * state, then correct each unknown from its own equation, with the others held. It is Jacobi's iteration.
 */
export class JacobiIteration {
  private readonly mass: LinearOperator;
  private readonly diagonal: Float64Array;
  private readonly right: Float64Array;
  private readonly left: Float64Array;
  private readonly correction: Float64Array;

  constructor(
    private readonly system: System,
    { mass }: StepEquation,
    private readonly tolerance: number,
    private readonly context: SolveContext,
  ) {
    this.mass = sumOperator(mass);
    const linear = system.linear ? [{ operator: system.linear, re: -1 }] : [];
    this.diagonal = diagonalOf(sumOperator([...mass, ...linear]), context);
    this.right = new Float64Array(system.size);
    this.left = new Float64Array(system.size);
    this.correction = new Float64Array(system.size);
  }

  solve(t: number, known: Float64Array, state: Float64Array): void {
    const { system, context, left, right, diagonal, correction } = this;
    const source = system.affine ? new Float64Array(system.size) : undefined;
    if (source) system.source(t, state, source);
    const progress = new SweepProgress(system, this.tolerance);
    let first = 0;
    for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
      context.checkpoint();
      context.stats.iterations++;
      if (source && system.linear) {
        system.linear.apply(state, right);
        for (let i = 0; i < right.length; i++) right[i] += source[i];
      } else system.rhs(t, state, right);
      if (sweep === 0 || !source) context.stats.evaluations++;
      if (sweep === 0 && !allFinite(right)) throw notFiniteError(system, t, state);
      this.mass.apply(state, left);
      for (let i = 0; i < state.length; i++) {
        correction[i] = (known[i] + right[i] - left[i]) / diagonal[i];
        state[i] += correction[i];
      }
      const change = largestMagnitude(correction);
      first ||= change;
      if (!(change <= DIVERGED * first && change < Infinity)) break;
      if (progress.hasConverged(correction, state)) return;
    }
    const fault = `The Jacobi iteration does not converge in the step to t = ${formatNumber(t)}.`;
    throw new SolveError('no-convergence', `${fault} Use iteration: direct, or take more steps.`, { t });
  }
}
