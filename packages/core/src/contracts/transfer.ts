import type { Complex } from './functions.js';

/** coefficient · s^order · e^(−delay·s) */
export interface TransferTerm {
  readonly coefficient: number;
  readonly order: number;
  readonly delay: number;
}

/** A quotient of two sums. No order and no delay is negative, and the denominator has a term with no delay. */
export interface TransferFraction {
  readonly numerator: readonly TransferTerm[];
  readonly denominator: readonly TransferTerm[];
}

/** A linear system with one input and one output, as a function of the Laplace variable s. */
export interface Transfer {
  /** Its value at s = modulus · e^(i·angle), for an angle from 0 to π/2. It is not finite at a pole. */
  at(modulus: number, angle: number): Complex;
  /** The same function as a quotient, where it can be written as one. The roots of the denominator decide its stability. */
  fraction?(): TransferFraction | undefined;
}
