import type { ScalarFunction, SpaceOperator } from '@fracsolve/core';
import type { LineMap } from '../common/line-map.js';

export type FractionalOperator = Extract<SpaceOperator, { kind: 'riesz' | 'one-sided' | 'two-sided' }>;

/**
 * One part of a space operator along an axis: outer · diag(coefficient at `points`) · inner.
 * `inner` reads a padded line, and `outer` writes the unknowns.
 */
export interface FluxForm {
  readonly points: Float64Array;
  readonly inner: LineMap;
  readonly outer: LineMap;
  /** Takes the coefficient only where it has this sign, as an upwind flux does. */
  readonly sign?: 1 | -1;
  /** For a part of a fractional operator: its own coefficient, which does not depend on the time. */
  readonly coefficient?: ScalarFunction;
}

/** How a Galerkin scheme takes in a function: by its values at `points`, which `project` maps to the unknowns. */
export interface Projection {
  readonly points: Float64Array;
  readonly project: LineMap;
  /** From the unknowns to the `points`. */
  evaluate(): LineMap;
}

/**
 * What a local scheme gives for one axis, with its boundary conditions built in. The assembly does the rest.
 *
 * A padded line holds the data of the lower boundary condition, then the unknowns, then the data of the upper one.
 * A periodic axis ignores the two outer places.
 */
export interface AxisScheme {
  /** Where the unknowns lie. */
  readonly unknowns: Float64Array;
  /** The scheme's own points, with both ends. */
  readonly nodes: Float64Array;
  /** From a padded line to the `nodes`. */
  readonly extension: LineMap;
  /** From the `nodes` to any points. */
  interpolation(points: ArrayLike<number>): LineMap;
  /** ∂(coefficient · ∂u). */
  diffusion(): readonly FluxForm[];
  /** −velocity · ∂u. */
  advection(): readonly FluxForm[];
  fractional?(operator: FractionalOperator): readonly FluxForm[];
  /** A unit mass at a place, on the unknowns. */
  unitMass(place: number): Float64Array;
  /**
   * For a scheme with unknowns on the faces of its cells: the points at which it reads data for them, one on each side of
   * a face, and their mean. Such cells may be very thin.
   */
  readonly sides?: Projection;
  /** The length that each unknown stands for, where those differ widely. */
  readonly weights?: Float64Array;
  /** With at least so many points, where that is more than it needs. A collocation scheme has none. */
  projection?(points: number): Projection;
  /** The least size of solution beside which these values on the `nodes` count as resolved. */
  roughness(values: Float64Array): number;
}
