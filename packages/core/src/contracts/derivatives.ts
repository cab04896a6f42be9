import type { Complex, Interval, ScalarFunction, TimeFunction } from './functions.js';

/** One term of a sum of orders. */
export interface WeightedOrder {
  readonly order: number;
  readonly weight: number;
}

export type QuadratureRuleName =
  'gauss-legendre' | 'gauss-lobatto' | 'gauss-radau' | 'midpoint' | 'trapezoid' | 'simpson' | 'simpson-3/8';

/** The integral of weight(alpha) · D^alpha over an interval of orders. */
export interface OrderDistribution {
  readonly weight: ScalarFunction;
  readonly over: Interval;
  /** With no rule and no points, the integral is as accurate as the tolerance asks. */
  readonly rule?: QuadratureRuleName;
  readonly points?: number;
}

/** One order, several, or a distribution of them. */
export type Order = number | readonly WeightedOrder[] | OrderDistribution;

/** A time derivative as a problem states it. The keys beside `type` and `order` belong to the derivative type. */
export interface DerivativeSpec {
  readonly type: string;
  readonly order: Order;
  /** An order that varies in time. `order` is then the highest that it reaches. The model `ode` fills both in. */
  readonly orderAt?: TimeFunction;
  readonly [parameter: string]: unknown;
}

/** At each time, a derivative of varying order is the derivative of the whole past at the order of that time. */
export interface VaryingOrder {
  readonly orderAt: TimeFunction;
  /** The same type of derivative at one fixed order. */
  at(order: number): Derivative;
}

/**
 * A time derivative as schemes see it: a convolution whose Laplace transform is `symbol`. For an order up to 1 that is
 * kernel ∗ u′, and the transform of the kernel is symbol(s)/s.
 */
export interface Derivative {
  readonly type: string;
  /** The highest order. An unknown under this derivative needs ⌈order⌉ initial values. */
  readonly order: number;
  /** True for the Caputo kind, which is blind to the initial values. False for the Riemann–Liouville kind. */
  readonly subtractsInitial: boolean;
  /** The transform at s = modulus · e^(i·angle), for an angle from 0 to π. It is s^α for one order α. */
  symbol(modulus: number, angle: number): Complex;
  /**
   * The symbol, continued in the angle, has no singularity while |angle| is below this: Infinity for powers of s, π for
   * a pole or a branch point on the negative axis, and 0 for a kernel that grows exponentially. The point s = 0 does not
   * count. Too small an angle is safe, and too large a one fails the conformance checks.
   */
  readonly analyticAngle: number;
  /** Where the symbol is Σ weight · s^order: the terms. A distribution has been summed by quadrature. */
  readonly powers?: readonly WeightedOrder[];
  /** For an order up to 1: the kernel, integrated `integrals` times from 0. The transform is symbol(s)/s^(1 + integrals). */
  kernel?(t: number, integrals: number): number;
  /**
   * True where the kernel is finite at t = 0. The symbol of an order up to 1 is then bounded, and the solution jumps
   * wherever the right-hand side does, at the start too.
   */
  readonly boundedKernel?: boolean;
  /** Present where the order varies in time. `symbol` is then that of the highest order. */
  readonly varying?: VaryingOrder;
}
