import type { SeparatedInputs } from './inputs.js';

/** A complex number. */
export interface Complex {
  readonly re: number;
  readonly im: number;
}

/** A closed interval, from its lower end to its upper end. */
export type Interval = readonly [number, number];

/** Where a function of a field is evaluated. Callers reuse one point, so a function must not keep it. */
export interface Point {
  x: number;
  y: number;
  t: number;
  /** The value of the unknown. */
  u: number;
  /** The order, in a distribution of orders. */
  alpha: number;
}

/** Many points at one time. The arrays have one entry for each. */
export interface Points {
  readonly t: number;
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly u: Float64Array;
}

export type Variable = keyof Point;

/** A function of time that changes sign where its owner jumps or has a kink. */
export interface Switch {
  (t: number): number;
  /** True where it marks no jump, but the middle of a pulse or a front that a long step could miss. */
  readonly smooth?: boolean;
  /** Set on a smooth switch that is the argument of a steep operation, and may only come near 0. See {@link Watch}. */
  readonly steep?: 'front' | 'pole';
  /** Every time at which it changes sign, rising, where they are known. That spares a search. */
  readonly times?: ArrayLike<number>;
}

/** A known function of time, such as a varying order. */
export interface TimeFunction {
  (t: number): number;
  readonly switches?: readonly Switch[];
}

/** Reads one unknown, counted from 0, at an earlier time. */
export type Past = (t: number, unknown: number) => number;

/**
 * The argument of an operation that can hide something between the samples of a step, where it depends on the unknowns.
 * - `jump`: the operation jumps at 0, as `sign` does. `stairs`: it jumps at every whole number, as `floor` does.
 * - `kink`: it is continuous at 0 but not smooth, as `abs` and `sqrt` are.
 * - `front`: it changes within a few units of 0 and is flat beyond, as `tanh` is. `pole`: it is unbounded at 0.
 */
export interface Watch {
  (t: number, state: Float64Array): number;
  readonly kind: 'jump' | 'stairs' | 'kink' | 'front' | 'pole';
  /** The indices of the unknowns that it reads. */
  readonly unknowns: readonly number[];
  /** For the divisor of a quotient: what it divides. Where both are 0 there is no pole. */
  readonly numerator?: Watch;
  /** For a jump: true where an equality tests the same argument. It is held with the jump. */
  readonly hasEquality?: boolean;
  /**
   * For a jump or stairs: makes the right-hand side act as if the argument had this value, or with `isZero`, as if it
   * were 0 to its equalities alone. NaN releases it.
   */
  readonly hold?: (argument: number, isZero?: boolean) => void;
}

/** An operation that can hide something between the points of a grid, where its argument is 0 or nearest to 0. */
export interface Seam {
  /** As for a {@link Watch}. */
  readonly kind: 'jump' | 'kink' | 'front' | 'pole';
  /** It depends on the place, and not on u. */
  readonly argument: ScalarFunction;
}

/** A sum Σ space(x, y) · time(t) + rest, whose parts can each be evaluated once. */
export interface SeparatedFunction {
  readonly products: readonly { readonly space: ScalarFunction; readonly time: ScalarFunction }[];
  readonly rest?: ScalarFunction;
}

/**
 * A user's coefficient, source or boundary value, such as `({ x, t }) => x * t`.
 * Expressions from a problem file fill in the optional members. For a bare closure, schemes fall back on numerics.
 */
export interface ScalarFunction {
  (point: Readonly<Point>): number;
  readonly text?: string;
  /** The variables that the value depends on. Where this is missing, it may depend on any. */
  readonly variables?: readonly Variable[];
  readonly switches?: readonly Switch[];
  /** All that the function can hide in space. Inner operations come before those that use them. */
  readonly seams?: () => readonly Seam[];
  /** The partial derivative, where it has a closed form. */
  readonly derivative?: (variable: Variable) => ScalarFunction | undefined;
  /** Writes the values at many points, faster than a call for each would. */
  readonly tabulate?: (points: Points, out: Float64Array) => void;
  /** True when the function is known to be a · u + b, where neither a nor b depends on u. */
  readonly linearInU?: boolean;
  readonly separate?: () => SeparatedFunction;
  /** Says why the value at a point is not finite, as in "sqrt(1 - t) is NaN". */
  readonly explain?: (point: Readonly<Point>) => string | undefined;
}

/** A function of the time and of all unknowns that writes its result into `out`. */
export type StateFunction = (t: number, state: Float64Array, out: Float64Array) => void;

/** The slopes of a right-hand side as a list: entry k is that of equation `rows[k]` along unknown `columns[k]`. */
export interface SparseSlopes {
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  /** Writes the slope of each entry. */
  readonly jacobian: StateFunction;
  /** For each entry, the constant factor of the terms that are linear in its unknown. */
  readonly linearPart: () => Float64Array;
}

/** The right-hand side of a system. As with {@link ScalarFunction}, the members are optional extras. */
export interface RightHandSide extends StateFunction {
  readonly texts?: readonly string[];
  /** Writes ∂f_i/∂y_j at `out[i * size + j]`. `out` arrives filled with zeros. */
  readonly jacobian?: StateFunction;
  /** The constant matrix, row by row, of the terms that are linear in the unknowns. */
  readonly linearPart?: () => Float64Array;
  /** The same two with only the entries that may differ from 0. A large system reads these in their place. */
  readonly sparse?: SparseSlopes;
  /** True when what remains beside the linear part does not depend on the unknowns. */
  readonly affine?: boolean;
  readonly switches?: readonly Switch[];
  /** Inner operations come before those that use them. */
  readonly watches?: readonly Watch[];
  /** Writes a bound on the rounding error of each entry, which is far above its size times 1e-16 where terms cancel. */
  readonly rounding?: StateFunction;
  readonly explain?: (t: number, state: Float64Array) => string | undefined;
  /** The same with each input at its value before the start, where some input steps there. */
  readonly before?: RightHandSide;
  /** Where measured inputs drive the equations: their parts over a span, or a clause that says why they cannot be taken apart. */
  readonly separateInputs?: (time: Interval) => SeparatedInputs | string;
  /** For equations with delays: the time that each of them reads at t. */
  readonly readTimes?: readonly TimeFunction[];
  /** For equations with delays: a copy of all this that reads the past of one solve. */
  readonly withPast?: (past: Past) => RightHandSide;
}
