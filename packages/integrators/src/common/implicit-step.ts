import {
  notFiniteError,
  SolveError,
  type Factorization,
  type ScaledOperator,
  type SolveContext,
  type System,
} from '@fracsolve/core';
import { allFinite, formatNumber } from '@fracsolve/core/internal';
import { factorize } from '@fracsolve/linalg';
import { jacobianOf, type Jacobian } from '../jacobian/jacobian.js';
import { newtonFailure, slackOf, type StepEquations } from './step-equations.js';
import { StepNewton } from './step-newton.js';

/** The equation of one step: Σ mass · u − linearWeight · L u − sourceWeight · N(t, u) = known. */
export interface StepEquation {
  readonly mass: readonly ScaledOperator[];
  readonly linearWeight: number;
  readonly sourceWeight: number;
}

/** Solves the equation of a step. A linear one is factored once, and any other takes Newton's method. */
export class ImplicitStep {
  /** True when one linear solve settles the equation. */
  readonly isLinear: boolean;

  private linearFactors?: Factorization;
  private readonly newton?: StepNewton;
  private jacobian?: Jacobian;
  private readonly work: Float64Array;

  constructor(
    private readonly system: System,
    private readonly equation: StepEquation,
    private readonly context: SolveContext,
    private readonly factor: (terms: ScaledOperator[]) => Factorization = factorize,
  ) {
    this.isLinear = system.affine || equation.sourceWeight === 0;
    this.work = new Float64Array(system.size);
    if (!this.isLinear) this.newton = new StepNewton(system.size, system, context);
  }

  /** Overwrites `state`, which arrives as the first guess, with the solution. */
  solve(t: number, known: Float64Array, state: Float64Array): void {
    if (this.newton) return void this.newton.solve(this.equationsAt(t, known, state), state, state);
    const { work } = this;
    const { sourceWeight } = this.equation;
    if (sourceWeight === 0) state.set(known);
    else {
      this.system.source(t, state, work);
      this.context.stats.evaluations++;
      if (!allFinite(work)) throw notFiniteError(this.system, t, state);
      for (let i = 0; i < state.length; i++) state[i] = known[i] + sourceWeight * work[i];
    }
    this.linearize(t, state).solve(state);
  }

  /** The factors of the equation's derivative at a state. Those of a linear equation are made once. */
  linearize(t: number, state: Float64Array): Factorization {
    if (this.linearFactors) return this.linearFactors;
    const { system, context } = this;
    const { mass, linearWeight, sourceWeight } = this.equation;
    const terms = [...mass];
    // The Jacobian holds L too.
    const rest = this.isLinear ? linearWeight : linearWeight - sourceWeight;
    if (system.linear && rest !== 0) terms.push({ operator: system.linear, re: -rest });
    if (!this.isLinear) {
      this.jacobian ??= jacobianOf(system, context);
      for (const operator of this.jacobian(t, state)) terms.push({ operator, re: -sourceWeight });
    }
    context.stats.factorizations++;
    try {
      const factors = this.factor(terms);
      if (this.isLinear) this.linearFactors = factors;
      return factors;
    } catch (cause) {
      if (!(cause instanceof SolveError) || cause.code !== 'singular') throw cause;
      const fault = `The equations of the step to t = ${formatNumber(t)} are singular.`;
      const remedy = 'Change the number of steps, and check that the equations determine every derivative.';
      throw new SolveError('singular', `${fault} ${remedy}`, { t, cause });
    }
  }

  private equationsAt(t: number, known: Float64Array, guess: Float64Array): StepEquations {
    return {
      residual: (state, out, slack) => this.residual(t, known, state, out, slack),
      linearize: (state) => this.linearize(t, state),
      failure: (atFirstGuess) => (atFirstGuess ? notFiniteError(this.system, t, guess) : newtonFailure(t)),
    };
  }

  /** Writes known − (the left side) into `out`. */
  private residual(t: number, known: Float64Array, state: Float64Array, out: Float64Array, slack: Float64Array): void {
    const { system, work } = this;
    const { mass, linearWeight, sourceWeight } = this.equation;
    const { size } = system;
    const whole = linearWeight === sourceWeight;
    if (whole) system.rhs(t, state, work);
    else system.source(t, state, work);
    this.context.stats.evaluations++;
    for (let i = 0; i < size; i++) {
      out[i] = known[i] + sourceWeight * work[i];
      slack[i] = slackOf(sourceWeight * work[i], known[i]);
    }
    if (!whole && system.linear) {
      system.linear.apply(state, work);
      for (let i = 0; i < size; i++) out[i] += linearWeight * work[i];
    }
    for (const { operator, re } of mass) {
      operator.apply(state, work);
      for (let i = 0; i < size; i++) out[i] -= re * work[i];
    }
  }
}
