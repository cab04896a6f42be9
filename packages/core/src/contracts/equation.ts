import type { DerivativeSpec, Order } from './derivatives.js';
import type { Feature } from './features.js';
import type { FieldSet } from './fields.js';
import type { Interval, ScalarFunction } from './functions.js';

export type Axis = 'x' | 'y';

export interface Domain {
  readonly x: Interval;
  readonly y?: Interval;
}

/** valueWeight · u + gradientWeight · ∂u/∂axis = data(x, y, t). The gradient is along the axis, not outward. */
export interface BoundaryCondition {
  readonly valueWeight: number;
  readonly gradientWeight: number;
  readonly data: ScalarFunction;
}

export type AxisBoundary = 'periodic' | { readonly lower: BoundaryCondition; readonly upper: BoundaryCondition };

/** A mass at one place. */
export interface PointMass {
  readonly point: readonly number[];
  /** The integral of the field. The default is 1, and any other needs the feature `weighted-point-mass`. */
  readonly mass?: number;
}

/** The kinds of space operator, by name. A plugin adds its own by module augmentation. */
export interface SpaceOperators {
  /** coefficient · u */
  identity: { coefficient: number };
  /** ∂(coefficient · ∂u) along the axis. */
  diffusion: { axis: Axis; coefficient: ScalarFunction };
  /** −velocity · ∂u along the axis. */
  advection: { axis: Axis; velocity: ScalarFunction };
  /** coefficient · ∂^α u / ∂|axis|^α, summed over the orders. */
  riesz: { axis: Axis; order: Order; coefficient: ScalarFunction };
  /** coefficient · D₊^α u, the left Riemann–Liouville derivative, summed over the orders. */
  'one-sided': { axis: Axis; order: Order; coefficient: ScalarFunction };
  /** ∂(left · D₊^α u − right · D₋^α u), summed over the orders. */
  'two-sided': { axis: Axis; order: Order; left: ScalarFunction; right: ScalarFunction };
  /** −coefficient · D^flux(u · D^gradient C) along x, where attractantDiffusion · D^attractant C = −u. */
  chemotaxis: {
    coefficient: number;
    attractantDiffusion: number;
    orders: { readonly flux: number; readonly gradient: number; readonly attractant: number };
  };
}

export type SpaceOperator = {
  [Kind in keyof SpaceOperators]: Readonly<{ kind: Kind } & SpaceOperators[Kind]>;
}[keyof SpaceOperators];

/** The equation that a model states for a field: Σ D_k [M_k u] = L u + source. Each list of operators is a sum. */
export interface FieldEquation {
  readonly domain: Domain;
  readonly time: Interval;
  readonly terms: readonly { readonly derivative: DerivativeSpec; readonly operators: readonly SpaceOperator[] }[];
  readonly operators: readonly SpaceOperator[];
  readonly source: ScalarFunction;
  readonly initial: ScalarFunction | PointMass;
  /** u_t at the start, for an order above 1. It needs the feature `initial-rates`. */
  readonly rate?: ScalarFunction;
  readonly boundary: { readonly x: AxisBoundary; readonly y?: AxisBoundary };
  readonly exact?: ScalarFunction;
  /** Places where the data jump or have a kink, beside those that their `seams` show. */
  readonly breaks?: { readonly x?: readonly number[]; readonly y?: readonly number[] };
  /** What a space or space-time scheme must support. A space scheme passes on to its system what time schemes must. */
  readonly needs?: readonly Feature[];
  /** The whole problem, where `fieldSetEquation` made this. The members above are then those of its first field. */
  readonly fieldSet?: FieldSet;
}
