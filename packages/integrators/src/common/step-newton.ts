import type { Block, SolveContext, System } from '@fracsolve/core';
import { BracketSearch, NewtonIteration, ROUNDING } from '@fracsolve/linalg/internal';
import { fieldsOf, largestInBlock } from './fields.js';
import type { StepEquations } from './step-equations.js';

/** A step that took more iterations than this leaves the next one a new Jacobian. */
const MANY_ITERATIONS = 6;

const SETTINGS = {
  /** The iteration goes on to rounding, since a scheme with memory adds up what each step leaves. */
  target: 1e-15,
  /** A new Jacobian that cannot better a correction of half the digits has met the noise of the right-hand side. */
  noise: { stale: ROUNDING, fresh: 1e-8 },
  /** A fixed step has no shorter one to fall back on, so it is patient. */
  mostIterations: 100,
  predicts: true,
};

/** Gives all entries of a field, in every state that the vector holds, the largest of their magnitudes. */
function poolFields(values: Float64Array, fields: readonly Block[], size: number): void {
  for (const field of fields) {
    const { range } = field;
    const largest = largestInBlock(values, field, size);
    for (let at = 0; at < values.length; at += size) values.fill(largest, at + range[0], at + range[1]);
  }
}

/** Newton's iteration as every scheme with fixed steps uses it. Each block of the system has a scale of its own. */
export class StepNewton {
  private readonly iteration: NewtonIteration;
  /** The magnitudes of the state before the step, once for each state in the vector. */
  private readonly before: Float64Array;
  private readonly guess: Float64Array;

  /** The vector of unknowns has `size` entries, and holds one or more states of the system. */
  constructor(
    size: number,
    system: System,
    { stats }: SolveContext,
    private readonly manyIterations = MANY_ITERATIONS,
  ) {
    const fields = fieldsOf(system);
    const pool = (values: Float64Array): void => poolFields(values, fields, system.size);
    this.before = new Float64Array(size);
    this.guess = new Float64Array(size);
    this.iteration = new NewtonIteration({ ...SETTINGS, least: this.before, pool, stats, search: new BracketSearch() });
  }

  /** For equations that have changed too much for the last Jacobian to serve. */
  forgetJacobian(): void {
    this.iteration.forgetJacobian();
  }

  /**
   * Overwrites x, which arrives as the first guess, with the solution. `state` is the one before the step.
   * Says whether it went straight there, on one new Jacobian at most, rather than by a search that may end anywhere.
   */
  solve(equations: StepEquations, x: Float64Array, state: Float64Array): boolean {
    const { iteration, before, guess } = this;
    for (let at = 0; at < x.length; at += state.length) {
      for (let i = 0; i < state.length; i++) before[at + i] = Math.abs(state[i]);
    }
    guess.set(x);
    let outcome = iteration.solve(equations, x, false);
    if (outcome === 'failed') {
      x.set(guess);
      outcome = iteration.solve(equations, x, true);
    }
    if (outcome !== 'solved') throw equations.failure(outcome === 'not-finite-at-guess');
    const wentStraight = iteration.jacobians <= 1;
    if (!wentStraight || iteration.iterations >= this.manyIterations) iteration.forgetJacobian();
    return wentStraight;
  }
}
