import type {
  DerivativeSpec,
  EventSpec,
  Interval,
  Order,
  Output,
  OutputInput,
  Problem,
  RightHandSide,
  StateFunction,
} from '@fracsolve/core';

/** One term coefficient · D y on the left of an equation. Equations and unknowns are counted from 0. */
export interface OdeTerm {
  readonly equation: number;
  readonly unknown: number;
  readonly derivative: DerivativeSpec;
  readonly coefficient: number;
}

export interface OdeInput {
  /** The Caputo order of every unknown, or one for each. An entry may be any derivative, such as `{ type, order }`. */
  readonly order?: number | Exclude<Order, readonly unknown[]> | DerivativeSpec | readonly (Order | DerivativeSpec)[];
  /** In place of `order`: the left sides as sums of terms. `unknown` defaults to `equation`, and `coefficient` to 1. */
  readonly terms?: readonly {
    readonly equation: number;
    readonly unknown?: number;
    readonly derivative: Order | DerivativeSpec;
    readonly coefficient?: number;
  }[];
  readonly rhs: RightHandSide;
  /** Writes ∂f_i/∂y_j at `out[i * size + j]`. Without it, differences serve. */
  readonly jacobian?: StateFunction;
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
}

export interface OdeProblem extends Problem, Pick<OdeInput, 'rhs' | 'jacobian' | 'linear' | 'jumps' | 'exact'> {
  readonly model: 'ode';
  readonly terms: readonly OdeTerm[];
  readonly initial: readonly (readonly number[])[];
  readonly names: readonly string[];
  readonly events: readonly EventSpec[];
  readonly output?: Output;
}
