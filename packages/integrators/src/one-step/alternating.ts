import {
  identityOperator,
  schema,
  type Factorization,
  type LinearOperator,
  type Schema,
  type SolveContext,
  type System,
} from '@fracsolve/core';
import { factorize } from '@fracsolve/linalg';
import { addScaled } from '@fracsolve/linalg/internal';
import { hasFields } from '../common/fields.js';
import { weightOf } from './first-order.js';
import { evaluateSource, type Substeps } from './substeps.js';

export function adiOption(): Schema<boolean> {
  return schema.withDefault(
    schema.boolean(),
    false,
    'On a rectangle, alternates directions: one solve along each line in x, then one along each line in y.',
  );
}

/** Why the directions of a system cannot alternate. An interval has one direction, so nothing is split there. */
export function declineAlternating(system: System): string | undefined {
  const { terms, linear } = system;
  if (!hasFields(system)) return 'adi splits the directions of a field, and ordinary equations have none. Remove adi';
  const plain = terms.every(({ mass, offset }) => mass.structure === 'identity' && !offset);
  if (plain || !linear?.directions) return undefined;
  return 'adi needs u itself under the time derivative, with no space operator. Remove adi';
}

/** The parts of the operator along x and along y. Where it has none, the steps are not split, and a warning says so. */
export function directionsOf({ linear }: System, context: SolveContext): readonly LinearOperator[] | undefined {
  if (!linear?.directions) {
    context.warn('adi has no effect, as this operator does not split into a part along x and one along y. Remove adi.');
  }
  return linear?.directions;
}

/**
 * Steps of u′ = A u + B u + N with I − h(A + B) replaced by (I − hA)(I − hB), for A along x and B along y:
 *
 *     backward:  (I − hA)(I − hB) u⁺ = u + h N                          (Zhang, Shen and Chen 2023)
 *     centered:  (I − hA)(I − hB) u⁺ = (I + hA)(I + hB) u + 2h N        (Wang, Huang and Li 2023)
 *
 * With w = (I − hB) u kept from the step before, v = (I + hB) u is 2u − w, and w⁺ = (I − hA)⁻¹ (2v + 2h N) − v. So a
 * centered step too takes two solves and no product. Boundary values along y count as part of B u, and not of N: the
 * splitting would else multiply them by A, which leaves an error of h/Δx² in the corners.
 */
export class AlternatingSubsteps implements Substeps {
  private readonly alongX: Factorization;
  private readonly alongY: Factorization;
  /** h, over the weight of the time derivative. */
  private readonly h: number;
  private readonly work: Float64Array;
  private readonly boundary: Float64Array;
  /** w */
  private readonly between: Float64Array;
  private started = false;

  constructor(
    private readonly system: System,
    private readonly directions: readonly LinearOperator[],
    h: number,
    private readonly context: SolveContext,
  ) {
    const { size, terms } = system;
    this.h = h / terms.reduce((sum, term) => sum + weightOf(term), 0);
    [this.alongX, this.alongY] = directions.map((operator) =>
      factorize([
        { operator: identityOperator(size), re: 1 },
        { operator, re: -this.h },
      ]),
    );
    context.stats.factorizations += 2;
    this.work = new Float64Array(size);
    this.between = new Float64Array(size);
    this.boundary = new Float64Array(system.boundarySource ? size : 0);
  }

  backward(_from: number, to: number, state: Float64Array, guess = state): void {
    const { between, h } = this;
    this.sourceAlongX(to, guess, between);
    addScaled(state, h, between);
    this.alongX.solve(state);
    this.addBoundary(to, h, state);
    this.alongY.solve(state);
    this.started = false;
  }

  centered(from: number, to: number, state: Float64Array, guess = state): void {
    const { between, work, h } = this;
    if (!this.started) {
      this.directions[1].apply(state, between);
      this.addBoundary(from, 1, between);
      for (let i = 0; i < state.length; i++) between[i] = state[i] - h * between[i];
    }
    this.sourceAlongX((from + to) / 2, guess, work);
    for (let i = 0; i < state.length; i++) {
      between[i] = 2 * state[i] - between[i];
      work[i] = 2 * (between[i] + h * work[i]);
    }
    this.alongX.solve(work);
    for (let i = 0; i < state.length; i++) between[i] = work[i] - between[i];
    state.set(between);
    this.addBoundary(to, h, state);
    this.alongY.solve(state);
    this.started = true;
  }

  private sourceAlongX(t: number, guess: Float64Array, out: Float64Array): void {
    evaluateSource(this.system, this.context, t, guess, out);
    this.addBoundary(t, -1, out);
  }

  private addBoundary(t: number, factor: number, out: Float64Array): void {
    if (!this.system.boundarySource) return;
    this.system.boundarySource(1, t, this.boundary);
    addScaled(out, factor, this.boundary);
  }
}
