// A linear system under measured inputs, taken apart so that its solution is a sum of simple ones.
import type { RightHandSide } from './functions.js';
import type { System } from './system.js';
import type { Offset } from './text-form.js';

/** Piece j starts at `times[j]`, and `powers[k][j]` multiplies (t − times[j])^k on it. The last piece has no end. */
export interface PiecewisePolynomial {
  readonly times: Float64Array;
  readonly powers: readonly Float64Array[];
}

/** The solution is that of `free`, plus ∫ response(t − τ) d signal(τ) for each input. */
export interface Superposition {
  /** The system with each signal held at its first value. */
  readonly free: System;
  readonly inputs: readonly {
    /** Its first piece starts with the span. */
    readonly signal: PiecewisePolynomial;
    /** The system at rest, under a unit step of this signal alone. Its span is as long, and starts at 0. */
    readonly response: System;
  }[];
}

/** The same equations, driven by something else. */
export interface Forcing {
  readonly rhs: RightHandSide;
  /** What takes the place of an offset of the equations. Nothing, where it drops out. */
  offsetFor(original: Offset): Offset | undefined;
}

/** What a model makes a {@link Superposition} from. */
export interface SeparatedInputs {
  readonly free: Forcing;
  readonly inputs: readonly { readonly signal: PiecewisePolynomial; readonly response: Forcing }[];
}
