import {
  notFiniteError,
  SolveError,
  type Complex,
  type Factorization,
  type LinearOperator,
  type ScaledOperator,
  type SolveContext,
  type System,
} from '@fracsolve/core';
import { allFinite, formatNumber } from '@fracsolve/core/internal';
import { factorize } from '@fracsolve/linalg';
import { addScaled } from '@fracsolve/linalg/internal';
import { times } from '../common/complex.js';
import { coupledFactors, jacobianProduct } from '../common/coupled-states.js';
import { jacobianOf, type Jacobian } from '../jacobian/jacobian.js';
import { newtonFailure, slackOf, type StepEquations } from '../common/step-equations.js';
import { StepNewton } from '../common/step-newton.js';
import { applyMass, massOf } from './first-order.js';
import { evaluateSource } from './substeps.js';

/**
 * A collocation method with two nodes, in partial fractions. With f = L u + N, its step solves one complex equation:
 *
 *     pole · M y = τ Σ weights_j · f(t + nodes_j τ, u + z_j),   y = Σ weights_j z_j with real z_j,   u⁺ = u + 2 Re y.
 */
export interface RationalMethod {
  readonly nodes: readonly [number, number];
  readonly pole: Complex;
  readonly weights: readonly [Complex, Complex];
}

/** A step that a million times shorter is still not solved directly sits on a kink, and no halving will help. */
const MOST_HALVINGS = 20;

/** Steps of one length by one method. */
export class RationalStep {
  private readonly mass: ScaledOperator[];
  private factors?: Factorization;
  private jacobian?: Jacobian;
  private newton?: StepNewton;
  /** The length of step that its factors are for. */
  private newtonStep = 0;
  private readonly re: Float64Array;
  private readonly im: Float64Array;
  private readonly work: Float64Array;
  private readonly product: Float64Array;
  /** z_1 followed by z_2, and a stage u + z_j. A linear system needs neither. */
  private readonly increments: Float64Array;
  private readonly stage: Float64Array;

  constructor(
    private readonly system: System,
    private readonly method: RationalMethod,
    private step: number,
    private readonly context: SolveContext,
  ) {
    const vectors = (count: number, size: number): Float64Array[] =>
      Array.from({ length: count }, () => new Float64Array(size));
    this.mass = massOf(system);
    [this.re, this.im, this.work, this.product] = vectors(4, system.size);
    this.stage = new Float64Array(system.affine ? 0 : system.size);
    this.increments = new Float64Array(2 * this.stage.length);
  }

  /** Overwrites the state at time t with that one step later. */
  advance(t: number, state: Float64Array): void {
    if (this.system.affine) this.solveLinear(t, state);
    else this.iterate(t, state);
  }

  private factor(jacobian: readonly LinearOperator[]): Factorization {
    const { pole } = this.method;
    this.context.stats.factorizations++;
    return factorize([
      ...this.mass.map(({ operator, re }) => ({ operator, re: re * pole.re, im: re * pole.im })),
      ...jacobian.map((operator) => ({ operator, re: -this.step })),
    ]);
  }

  /** (re + i·im) += weight · (factorRe + i·factorIm) · vector */
  private add(weight: Complex, factorRe: number, factorIm: number, vector: Float64Array): void {
    addScaled(this.re, weight.re * factorRe - weight.im * factorIm, vector);
    addScaled(this.im, weight.re * factorIm + weight.im * factorRe, vector);
  }

  /** With σ = Σ weights_j: (pole · M − τ L)(y + σ u) = σ · pole · M u + τ Σ weights_j N_j, which takes no product with L. */
  private solveLinear(t: number, state: Float64Array): void {
    const { system, step, re, im, product } = this;
    const { nodes, pole, weights } = this.method;
    const total = { re: weights[0].re + weights[1].re, im: weights[0].im + weights[1].im };
    re.fill(0);
    im.fill(0);
    applyMass(this.mass, state, product, this.work);
    this.add(total, pole.re, pole.im, product);
    for (let j = 0; j < 2; j++) {
      evaluateSource(system, this.context, t + nodes[j] * step, state, product);
      this.add(weights[j], step, 0, product);
    }
    (this.factors ??= this.factor(system.linear ? [system.linear] : [])).solve(re, im);
    for (let i = 0; i < state.length; i++) state[i] += 2 * (re[i] - total.re * state[i]);
  }

  private iterate(t: number, state: Float64Array): void {
    const { increments } = this;
    const { size } = this.system;
    const [first, second] = this.method.weights;
    this.followStages(t, state);
    for (let i = 0; i < size; i++) state[i] += 2 * (first.re * increments[i] + second.re * increments[size + i]);
  }

  /**
   * The equations of a long step may have several solutions, and the right one is that which shorter steps lead to. Where
   * Newton's method does not go straight to one, the step is halved until it does. It is then doubled back to its length,
   * with the stages of each length as the first guess for the next.
   */
  private followStages(t: number, state: Float64Array): void {
    const whole = this.step;
    const end = t + whole;
    for (let halvings = 0; !this.solvesDirectly(t, state, end) && halvings < MOST_HALVINGS; halvings++) this.step /= 2;
    while (this.step < whole) {
      this.step *= 2;
      this.solveStages(t, state, end);
    }
  }

  private solvesDirectly(t: number, state: Float64Array, end: number): boolean {
    this.increments.fill(0);
    try {
      return this.solveStages(t, state, end);
    } catch (error) {
      if (error instanceof SolveError && error.code === 'no-convergence') return false;
      throw error;
    }
  }

  /** Overwrites `increments`, which arrive as the first guess. It says whether Newton went straight there. An error names `end`. */
  private solveStages(t: number, state: Float64Array, end: number): boolean {
    const { system, context } = this;
    const equations: StepEquations = {
      residual: (z, out, slack) => this.residual(t, state, z, out, slack),
      linearize: (z, again) =>
        again ? this.linearizeEach(t, state, z, () => equations.failure(false)) : this.linearize(t, state, z),
      failure: (atFirstGuess) =>
        atFirstGuess ? this.notFinite(t, state) : newtonFailure(t, `in the step to t = ${formatNumber(end)}`),
    };
    // With one Jacobian for both stages, many iterations are no sign that a new one would do better.
    this.newton ??= new StepNewton(2 * system.size, system, context, Infinity);
    if (this.step !== this.newtonStep) this.newton.forgetJacobian();
    this.newtonStep = this.step;
    return this.newton.solve(equations, this.increments, state);
  }

  private notFinite(t: number, state: Float64Array): SolveError {
    const [first, second] = this.method.nodes.map((node) => t + node * this.step);
    this.system.rhs(first, state, this.product);
    return notFiniteError(this.system, allFinite(this.product) ? second : first, state);
  }

  private stageOf(state: Float64Array, z: Float64Array, j: number): Float64Array {
    const { stage } = this;
    for (let i = 0; i < stage.length; i++) stage[i] = state[i] + z[j * stage.length + i];
    return stage;
  }

  /** Writes z_1 and z_2 into `out`, for which Σ weights_j z_j = (re + i·im) / divisor. */
  private toStages(divisor: Complex, out: Float64Array): void {
    const { re, im } = this;
    const [first, second] = this.method.weights.map((weight) => times(weight, divisor));
    const determinant = first.re * second.im - first.im * second.re;
    for (let i = 0; i < re.length; i++) {
      out[i] = (second.im * re[i] - second.re * im[i]) / determinant;
      out[re.length + i] = (first.re * im[i] - first.im * re[i]) / determinant;
    }
  }

  /** Writes τ Σ_k a_jk f_k − M z_j for both stages, with the method's Runge–Kutta matrix a. `slope` gives f_k. */
  private stageEquations(z: Float64Array, slope: (k: number, out: Float64Array) => void, out: Float64Array): void {
    const { stage, product } = this;
    const { pole, weights } = this.method;
    this.re.fill(0);
    this.im.fill(0);
    for (let k = 0; k < 2; k++) {
      slope(k, product);
      this.add(weights[k], this.step, 0, product);
      applyMass(this.mass, this.half(z, k, stage), product, this.work);
      this.add(weights[k], -pole.re, -pole.im, product);
    }
    this.toStages(pole, out);
  }

  /** Copies the entries of one stage. */
  private half(both: Float64Array, j: number, out: Float64Array): Float64Array {
    for (let i = 0; i < out.length; i++) out[i] = both[j * out.length + i];
    return out;
  }

  private residual(t: number, state: Float64Array, z: Float64Array, out: Float64Array, slack: Float64Array): void {
    const { system, step, product } = this;
    const { size } = system;
    applyMass(this.mass, state, product, this.work);
    for (let i = 0; i < size; i++) slack[i] = slackOf(0, product[i]);
    const slope = (k: number, values: Float64Array): void => {
      system.rhs(t + this.method.nodes[k] * step, this.stageOf(state, z, k), values);
      this.context.stats.evaluations++;
      for (let i = 0; i < size; i++) slack[i] += slackOf((step / 2) * values[i], 0);
    };
    this.stageEquations(z, slope, out);
    slack.copyWithin(size, 0, size);
  }

  /** One Jacobian serves both stages, so that a correction takes one complex solve. */
  private linearize(t: number, state: Float64Array, z: Float64Array): Factorization {
    const { system, stage, re, im } = this;
    const { pole, weights } = this.method;
    const { size } = system;
    for (let i = 0; i < size; i++) stage[i] = state[i] + (z[i] + z[size + i]) / 2;
    const factors = this.factor((this.jacobian ??= jacobianOf(system, this.context))(t + this.step / 2, stage));
    return {
      solve: (vector) => {
        re.fill(0);
        im.fill(0);
        for (let j = 0; j < 2; j++) this.add(weights[j], pole.re, pole.im, this.half(vector, j, stage));
        factors.solve(re, im);
        this.toStages({ re: 1, im: 0 }, vector);
      },
    };
  }

  /** Each stage has its own Jacobian, as it must where a stiff term acts on only one of them. */
  private linearizeEach(t: number, state: Float64Array, z: Float64Array, failure: () => SolveError): Factorization {
    const { system, context, step, stage } = this;
    const products = this.method.nodes.map((node, k) =>
      jacobianProduct(system, context, t + node * step, this.stageOf(state, z, k)),
    );
    const apply = (direction: Float64Array, out: Float64Array): void => {
      this.stageEquations(direction, (k, values) => products[k](this.half(direction, k, stage), values), out);
      for (let i = 0; i < out.length; i++) out[i] = -out[i];
    };
    return coupledFactors({ size: z.length, apply }, () => this.linearize(t, state, z), failure);
  }
}
