import { notFiniteError, type ScaledOperator, type SolveContext, type System } from '@fracsolve/core';
import { allFinite } from '@fracsolve/core/internal';
import { addScaled } from '@fracsolve/linalg/internal';
import { ImplicitStep } from '../common/implicit-step.js';
import { applyMass, massOf, weightOf } from './first-order.js';

/**
 * The two steps that share the matrix M − h L. Each overwrites `state`. N is taken at `guess` where there is one, and
 * else at the unknown state itself.
 */
export interface Substeps {
  /** M (u⁺ − u) = h (L u⁺ + N(to, u⁺)), over a span of h. */
  backward(from: number, to: number, state: Float64Array, guess?: Float64Array): void;
  /** M (u⁺ − u) = 2h (L v + N(middle, v)) with v = (u + u⁺)/2, over a span of 2h. */
  centered(from: number, to: number, state: Float64Array, guess?: Float64Array): void;
}

/** Writes N(t, state) into `out`, and throws when it is not finite. */
export function evaluateSource(
  system: System,
  context: SolveContext,
  t: number,
  state: Float64Array,
  out: Float64Array,
): void {
  system.source(t, state, out);
  context.stats.evaluations++;
  if (!allFinite(out)) throw notFiniteError(system, t, state);
}

/** Solves each step whole. `explicit` says that every call brings a guess, so that the equations are linear. */
export class UnsplitSubsteps implements Substeps {
  private readonly mass: ScaledOperator[];
  private readonly equation: ImplicitStep;
  private readonly known: Float64Array;
  private readonly middle: Float64Array;
  private readonly work: Float64Array;

  constructor(
    private readonly system: System,
    private readonly h: number,
    explicit: boolean,
    private readonly context: SolveContext,
  ) {
    this.mass = massOf(system);
    this.equation = new ImplicitStep(
      system,
      { mass: this.mass, linearWeight: h, sourceWeight: explicit ? 0 : h },
      context,
    );
    [this.known, this.middle, this.work] = [0, 1, 2].map(() => new Float64Array(system.size));
  }

  backward(from: number, to: number, state: Float64Array, guess?: Float64Array): void {
    this.advance(from, to, 1, state, guess);
  }

  centered(from: number, to: number, state: Float64Array, guess?: Float64Array): void {
    const { middle } = this;
    middle.set(state);
    this.advance(from, to, 1 / 2, middle, guess);
    for (let i = 0; i < state.length; i++) state[i] = 2 * middle[i] - state[i];
  }

  /** A backward step over this share of the span. What boundary values add under the derivative changes evenly. */
  private advance(from: number, to: number, share: number, state: Float64Array, guess?: Float64Array): void {
    const { system, known, work } = this;
    const t = (1 - share) * from + share * to;
    applyMass(this.mass, state, known, work);
    for (const term of system.terms) {
      if (!term.offset) continue;
      term.offset(from, work);
      addScaled(known, share * weightOf(term), work);
      term.offset(to, work);
      addScaled(known, -share * weightOf(term), work);
    }
    if (guess) {
      evaluateSource(system, this.context, t, guess, work);
      addScaled(known, this.h, work);
    }
    this.equation.solve(t, known, state);
  }
}
