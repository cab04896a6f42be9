import type {
  Conditions,
  DerivativeSpec,
  EventSpec,
  Interval,
  Offset,
  Order,
  Output,
  OutputInput,
  Past,
  Problem,
  Readout,
  RightHandSide,
  StateFunction,
  TimeFunction,
} from '@fracsolve/core';
import type { DerivativeName } from '../field/shared-keys.js';

/** One term coefficient · D y on the left of an equation. Equations and unknowns are counted from 0. */
export interface OdeTerm {
  readonly equation: number;
  readonly unknown: number;
  readonly derivative: DerivativeSpec;
  readonly coefficient: number;
  /** A known function of time that is added under the derivative. */
  readonly offset?: Offset;
}

export interface OdeInput {
  /**
   * The Caputo order of every unknown, or one for each. An entry may be any derivative, such as `{ type, order }`. An
   * entry 0 makes its equation a constraint, 0 = rhs.
   */
  readonly order?: number | Exclude<Order, readonly unknown[]> | DerivativeSpec | readonly (Order | DerivativeSpec)[];
  /** In place of `order`: the left sides as sums of terms. `unknown` defaults to `equation`, and `coefficient` to 1. */
  readonly terms?: readonly {
    readonly equation: number;
    readonly unknown?: number;
    readonly derivative: Order | DerivativeSpec;
    readonly coefficient?: number;
    readonly offset?: Offset;
  }[];
  readonly rhs: RightHandSide;
  /** The length of each delay that `rhs` reads, as a number or as a function of t. */
  readonly delays?: readonly (number | TimeFunction)[];
  /** Each unknown before the start. The default is its initial value. */
  readonly history?: readonly (number | TimeFunction | undefined)[];
  /** Parameters to find by shooting, and the equations that fix them. */
  readonly conditions?: Conditions;
  /** Writes ∂f_i/∂y_j at `out[i * size + j]`. Without it, differences serve. */
  readonly jacobian?: StateFunction;
  /** For each equation, the indices of the unknowns that it uses. Without it, a large system is probed for them. */
  readonly sparsity?: readonly ArrayLike<number>[];
  /** The stiff linear part of `rhs`, as rows, for the schemes that split it off. `rhs` still includes it. */
  readonly linear?: readonly ArrayLike<number>[];
  /** Times at which `rhs` jumps or has a kink. A solver finds a lone jump unaided, but can step over a short pulse. */
  readonly jumps?: readonly number[];
  /** One entry for each unknown: a number or, where the order exceeds 1, [y, y′, …]. */
  readonly initial: ArrayLike<number | readonly number[]>;
  readonly time: Interval | readonly number[];
  /** The default is y1, y2, …, or y for a lone unknown. */
  readonly names?: readonly string[];
  readonly events?: readonly (Partial<EventSpec> & Pick<EventSpec, 'when'>)[];
  /** Writes the true solution, with NaN for an unknown that has none. The error is then reported. */
  readonly exact?: (t: number, out: Float64Array) => void;
  readonly output?: OutputInput;
  /** What the solution reports in the place of the unknowns. `exact` follows it. */
  readonly readout?: Readout;
  /** How many of the last unknowns only serve to write the equations in this form. */
  readonly auxiliary?: number;
  /** Doubts about the problem's data, which its solution passes on. */
  readonly warnings?: readonly string[];
}

/** An order, which may be a function of the time, alone or with the other keys of a derivative. */
type GeneralDerivative =
  | Order
  | TimeFunction
  | { readonly type?: DerivativeName; readonly order: Order | TimeFunction; readonly [parameter: string]: unknown };

/** An {@link OdeInput} whose orders may vary in time, and whose right-hand side may read the past. */
export interface GeneralOdeInput extends Omit<OdeInput, 'order' | 'terms' | 'rhs'> {
  readonly order?: Exclude<GeneralDerivative, readonly unknown[]> | readonly GeneralDerivative[];
  readonly terms?: readonly (Partial<Omit<OdeTerm, 'derivative'>> & {
    readonly equation: number;
    readonly derivative: GeneralDerivative;
  })[];
  /** With `delays`, it gets the fourth argument. */
  readonly rhs: (t: number, y: Float64Array, out: Float64Array, past: Past) => void;
}

export interface OdeProblem extends Problem, Pick<OdeInput, 'rhs' | 'jacobian' | 'linear' | 'jumps' | 'exact'> {
  readonly model: 'ode';
  readonly terms: readonly OdeTerm[];
  readonly initial: readonly (readonly number[])[];
  readonly names: readonly string[];
  readonly events: readonly EventSpec[];
  readonly output?: Output;
  readonly sparsity?: OdeInput['sparsity'];
  readonly delays?: OdeInput['delays'];
  readonly history?: OdeInput['history'];
  readonly conditions?: OdeInput['conditions'];
  readonly readout?: OdeInput['readout'];
  readonly auxiliary?: OdeInput['auxiliary'];
  readonly warnings?: OdeInput['warnings'];
}
