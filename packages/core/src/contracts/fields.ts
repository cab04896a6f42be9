// Several coupled fields, and terms that are no sum of operators on one field. docs/plugins.md has an example.
import type { DerivativeSpec } from './derivatives.js';
import type { Axis, FieldEquation, SpaceOperator } from './equation.js';
import type { ScalarFunction, TimeFunction } from './functions.js';
import type { EventSpec } from './problem.js';

/** A linear operator in space, by what it does to a wave e^(ikx). */
export type SpaceAction =
  /** The derivative along an axis, ik. A jump of its operand acts as a source, as that of a flux does. */
  | { readonly kind: 'divergence'; readonly axis: Axis }
  /** (ik)^order, (−ik)^order or −|k|^order, for an order up to 2. The operand is 0 outside the domain, or periodic. */
  | { readonly kind: 'left' | 'right' | 'riesz'; readonly axis: Axis; readonly order: number }
  /** (−Δ)^power, in the eigenfunctions that the boundary conditions of `field` give. It takes a constant one to 0. */
  | { readonly kind: 'spectral'; readonly power: number; readonly field: number };

/** A number at each place and time. Fields are counted from 0. */
export type Quantity =
  | { readonly kind: 'known'; readonly f: ScalarFunction }
  /** A field or, with an axis, its slope. With `readTime` it is that of an earlier time. */
  | { readonly kind: 'field'; readonly field: number; readonly axis?: Axis; readonly readTime?: TimeFunction }
  | { readonly kind: 'action'; readonly action: SpaceAction; readonly operand: Formula };

/** A function of some quantities at one place, such as `([u, v]) => u * u * v`. */
export interface Formula {
  readonly reads: readonly Quantity[];
  /** `values` has one entry for each of `reads`, and is reused. */
  evaluate(values: Float64Array): number;
  /** Writes the values at many places, faster than a call for each would. `inputs` has an array for each of `reads`. */
  tabulate?(inputs: readonly Float64Array[], out: Float64Array): void;
  /** The partial derivative by one of `reads`. Without it, differences stand in. */
  slope?(index: number): (values: Float64Array) => number;
  /** True when no slope by a field or an action depends on the fields or on the time. */
  readonly linear?: boolean;
  /** Says why the value is not finite, as in "sqrt(u) is NaN". */
  explain?(values: Float64Array): string | undefined;
}

/**
 * What takes the place of the data on a side whose condition is a gradient of 0: a gradient that depends on the fields, or
 * no condition at all. A field with such a side has its diffusion in `rest`, and none among its `operators`.
 */
export type OpenSide = Formula | 'free';

/** One field with its equation, Σ D_k [M_k u + rest_k] = L u + source + rest. With no terms it is a constraint. */
export interface Field extends Pick<FieldEquation, 'operators' | 'source' | 'initial' | 'rate' | 'boundary' | 'exact'> {
  /** The parts of a complex field follow each other as `name.re` and `name.im`, and share one scale. */
  readonly name: string;
  /** The `rest` of a term is linear. */
  readonly terms: readonly {
    readonly derivative: DerivativeSpec;
    readonly operators: readonly SpaceOperator[];
    readonly rest?: Formula;
  }[];
  readonly rest?: Formula;
  /** Diffusivities of which `rest` takes the magnitude, so that an overshoot does no harm. They must not be negative. */
  readonly diffusivities?: readonly Formula[];
  /** The lower and the upper side of each axis. */
  readonly openSides?: Readonly<Partial<Record<Axis, readonly (OpenSide | undefined)[]>>>;
  /** The field before the start, for delays. Without it, that is its value at the start. */
  readonly history?: ScalarFunction;
  /** True for a field that the user did not write. A solution does not report it. */
  readonly auxiliary?: boolean;
  /** Takes the place of `initial`, from the start of the fields before this one. */
  readonly start?: Formula;
}

/** A field that follows from the others at each moment, such as a flux. It reads no earlier time. */
export interface DerivedField {
  readonly name: string;
  readonly value: Formula;
  readonly exact?: ScalarFunction;
  /** True for one that only a measure reads. */
  readonly auxiliary?: boolean;
}

/** One number of a field or of a derived field, by name. */
export type Measure =
  | { readonly kind: 'mean' | 'integral'; readonly name: string }
  | { readonly kind: 'at'; readonly name: string; readonly point: readonly number[] };

/** A number that follows the fields in time. */
export interface Series {
  readonly name: string;
  readonly reads: readonly Measure[];
  evaluate(t: number, values: Float64Array): number;
  /** True for one that only an event or a condition reads. */
  readonly auxiliary?: boolean;
}

/** The new values of the fields that jump at an event. */
export type FieldReset = readonly { readonly field: number; readonly value: Formula }[];

/** In the place of the state, `when` gets the value of every series. */
export interface FieldEvent extends Omit<EventSpec, 'set'> {
  readonly set?: FieldReset;
}

/** Fields on one domain. An axis is periodic for all or for none. The span [0, 0] makes the problem a steady one. */
export interface FieldSet extends Pick<FieldEquation, 'domain' | 'time' | 'breaks'> {
  readonly fields: readonly Field[];
  readonly derived?: readonly DerivedField[];
  readonly series?: readonly Series[];
  readonly events?: readonly FieldEvent[];
  /** Where x is a radius: 1 in a cylinder and 2 in a sphere. Measures have the weight x to this power. */
  readonly radialPower?: number;
}
