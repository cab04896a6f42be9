import { notFiniteError, SolveError, type Factorization, type System } from '@fracsolve/core';
import { allFinite, formatNumber } from '@fracsolve/core/internal';
import type { ConvolutionRule } from '@fracsolve/fractional-operators';
import { sumOperator } from '@fracsolve/linalg';
import { coupledFactors, jacobianProduct } from '../common/coupled-states.js';
import type { TimeGrid } from '../common/fixed-steps.js';
import type { ImplicitStep } from '../common/implicit-step.js';
import { newtonFailure, slackOf, type StepEquations } from '../common/step-equations.js';
import { StepNewton } from '../common/step-newton.js';
import { isRightSide, stepEquation, type Channel, type Sampler, type Signal } from './channels.js';

/** Up to this many unknowns, a Jacobian by differences costs no more than the differences along directions would. */
const FEW_UNKNOWNS = 16;

/** The number of first steps whose equations hold each other's states. */
export function coupledSteps(channels: readonly Channel[]): number {
  return Math.max(0, ...channels.map(({ rule }) => rule.starting.length - 1));
}

/** matrix[n − 1][j] is the weight of sample j in the rule's value at step n, for the first `count` steps. */
function leadingMatrix({ onIncrements, weights, starting }: ConvolutionRule, count: number): number[][] {
  const ofInput = (n: number, j: number): number => (j > 0 ? (weights[n - j] ?? 0) : 0) + (starting[j]?.[n] ?? 0);
  return Array.from({ length: count }, (_, row) =>
    Array.from({ length: count + 1 }, (_, j) => ofInput(row + 1, j) - (onIncrements ? ofInput(row + 1, j + 1) : 0)),
  );
}

/** Writes the derivative of a signal, at one time and state, along a direction. */
type Slope = (signal: Signal, direction: Float64Array, out: Float64Array) => void;

/** From differences along each direction, where a whole Jacobian would be taken for the start alone. */
function slopeByDifferences(sampler: Sampler, signals: readonly Signal[], t: number, state: Float64Array): Slope {
  const values = new Map(signals.map((signal) => [signal, new Float64Array(state.length)]));
  for (const [signal, value] of values) sampler.value(signal, t, state, value);
  return (signal, direction, out) => sampler.slope(signal, t, state, values.get(signal) ?? out, direction, out);
}

/** From the Jacobian, which stays right beside a kink and for unknowns of very different sizes. */
function slopeByJacobian(sampler: Sampler, t: number, state: Float64Array): Slope {
  const { system, context } = sampler;
  const product = jacobianProduct(system, context, t, state);
  const linearPart = new Float64Array(state.length);
  return (signal, direction, out) => {
    if (signal.kind !== 'rhs' && signal.kind !== 'source') return sampler.slope(signal, t, state, out, direction, out);
    product(direction, out);
    if (signal.kind === 'rhs' || !system.linear) return;
    system.linear.apply(direction, linearPart);
    for (let i = 0; i < out.length; i++) out[i] -= linearPart[i];
  };
}

/** The equations of the first steps as one system. A vector holds the states after 1, 2, … steps. */
class StartingEquations implements StepEquations {
  private readonly matrices: number[][][];
  private readonly signals: Signal[];
  private readonly work: Float64Array;

  constructor(
    private readonly sampler: Sampler,
    private readonly channels: readonly Channel[],
    private readonly grid: TimeGrid,
    private readonly count: number,
    private readonly implicit: ImplicitStep,
    private readonly guess: Float64Array,
  ) {
    this.work = new Float64Array(sampler.system.size);
    this.matrices = channels.map(({ rule }) => leadingMatrix(rule, count));
    this.signals = [...new Set(channels.map((channel) => channel.signal))];
  }

  at(states: Float64Array, step: number): Float64Array {
    return states.subarray((step - 1) * this.work.length, step * this.work.length);
  }

  residual(states: Float64Array, out: Float64Array, slack: Float64Array): void {
    const { sampler, grid, work } = this;
    const [left, right] = [new Float64Array(out.length), new Float64Array(out.length)];
    slack.fill(0);
    for (const signal of this.signals) {
      for (let j = 0; j <= this.count; j++) {
        sampler.value(signal, grid.at(j), j ? this.at(states, j) : sampler.system.initial[0], work);
        this.addSample(signal, j, work, isRightSide(signal) ? right : left, slack);
      }
    }
    for (let i = 0; i < out.length; i++) {
      out[i] = -(left[i] + right[i]);
      slack[i] = slackOf(right[i], slack[i]);
    }
  }

  linearize(states: Float64Array): Factorization {
    const { sampler, grid, count, implicit, work } = this;
    const { system, context } = sampler;
    const slopes = Array.from({ length: count }, (_, n) => {
      const [t, state] = [grid.at(n + 1), this.at(states, n + 1).slice()];
      return system.affine || (implicit.isLinear && !system.jacobian && system.size > FEW_UNKNOWNS)
        ? slopeByDifferences(sampler, this.signals, t, state)
        : slopeByJacobian(sampler, t, state);
    });
    const apply = (direction: Float64Array, out: Float64Array): void => {
      context.checkpoint();
      out.fill(0);
      for (const signal of this.signals) {
        slopes.forEach((slope, n) => {
          slope(signal, this.at(direction, n + 1), work);
          this.addSample(signal, n + 1, work, out);
        });
      }
    };
    const commonFactors = (): Factorization => {
      const factors = implicit.linearize(grid.at(count), this.at(states, count));
      return {
        solve: (vector) => slopes.forEach((_, n) => factors.solve(this.at(vector, n + 1))),
      };
    };
    return coupledFactors({ size: count * system.size, apply }, commonFactors, () => this.failure(false));
  }

  failure(atFirstGuess: boolean): SolveError {
    const { sampler, channels, grid, count, guess, work } = this;
    if (!atFirstGuess) return startFailure(sampler.system, channels, grid, count);
    let step = 1;
    for (; step < count; step++) {
      sampler.system.rhs(grid.at(step), guess, work);
      if (!allFinite(work)) break;
    }
    return notFiniteError(sampler.system, grid.at(step), guess);
  }

  /** Adds what sample j of a signal gives each equation to `out`, and its magnitude to `sizes`. */
  private addSample(signal: Signal, j: number, sample: Float64Array, out: Float64Array, sizes?: Float64Array): void {
    this.channels.forEach(({ signal: own, factor, rows }, c) => {
      if (own !== signal) return;
      this.matrices[c].forEach((row, n) => {
        const weight = factor * row[j];
        if (weight === 0) return;
        for (const i of rows) {
          out[n * sample.length + i] += weight * sample[i];
          if (sizes) sizes[n * sample.length + i] += Math.abs(weight * sample[i]);
        }
      });
    });
  }
}

/** A nonlinear implicit scheme first takes one plain step, which lets the stiff unknowns settle. */
function firstGuess(system: System, channels: readonly Channel[], t: number, implicit: ImplicitStep): Float64Array {
  const state = system.initial[0].slice();
  if (implicit.isLinear) return state;
  const known = new Float64Array(system.size);
  sumOperator(stepEquation(channels).mass).apply(state, known);
  implicit.solve(t, known, state);
  return state;
}

/** Where a stiff part is explicit, the factors of a step are far from the starting equations, and GMRES stalls. */
function startFailure(system: System, channels: readonly Channel[], grid: TimeGrid, count: number): SolveError {
  const place = `for the starting values, up to t = ${formatNumber(grid.at(count))}`;
  const { linearWeight, sourceWeight } = stepEquation(channels);
  if (sourceWeight !== 0 || (linearWeight !== 0 && system.affine)) return newtonFailure(grid.at(0), place);
  const fault = `The iteration does not converge ${place}: the step is so long that the explicit scheme is unstable.`;
  const remedy = 'Take more steps, or use an implicit scheme such as bdf2, lagrange or adaptive.';
  return new SolveError('unstable', `${fault} ${remedy}`, { t: grid.at(0) });
}

/**
 * The states after the first `count` steps, one after another, which the scheme's own equations give together.
 */
export function startingValues(
  sampler: Sampler,
  channels: readonly Channel[],
  grid: TimeGrid,
  count: number,
  implicit: ImplicitStep,
): Float64Array {
  const { system, context } = sampler;
  const guess = firstGuess(system, channels, grid.at(1), implicit);
  const equations = new StartingEquations(sampler, channels, grid, count, implicit, guess);
  const states = new Float64Array(count * system.size);
  for (let j = 1; j <= count; j++) equations.at(states, j).set(guess);
  new StepNewton(states.length, system, context).solve(equations, states, system.initial[0]);
  return states;
}
