// Time derivatives, as a file states them and as the Laplace transform sees them.
import { rounded, type Random } from '../random.js';
import { log, modulus, over, plus, power, real, times } from '../reference/complex.js';
import type { Transform } from './known-field.js';
import type { Units } from './units.js';

export interface Kernel {
  /** The value of the key `derivative`. */
  readonly key: number | object;
  /** K(s), where the derivative of u has the transform K(s) · (û − u(0)/s). */
  readonly symbol: Transform;
}

export const caputo = (order: number): Kernel => ({ key: order, symbol: (s) => power(s, order) });

export const usualKernel = (random: Random): Kernel => caputo(random.order(0.3, 0.95));

export function severalOrders(random: Random): Kernel {
  const [low, high, weight] = [random.between(0.05, 0.5), random.order(0.6), random.decades(0.1, 10)];
  return {
    key: { order: [{ order: low, weight }, { order: high }] },
    symbol: (s) => plus(power(s, low, weight), power(s, high)),
  };
}

export function distributedOrder(random: Random): Kernel {
  const [low, high] = [random.pick([0, random.between(0, 0.4)]), random.order(0.6)];
  return {
    key: { order: { weight: 1, over: [low, high] } },
    symbol: (s) => over(plus(power(s, high), power(s, low, -1)), log(s)),
  };
}

export function tempered(random: Random, { duration }: Units): Kernel {
  const [order, rate] = [random.between(0.2, 0.9), rounded(random.decades(0.1, 100) / duration)];
  return { key: { type: 'tempered', order, rate }, symbol: (s) => times(s, power(plus(s, real(rate)), order - 1)) };
}

/** The rate at which a process has a marked effect within the span: duration^(−order) for a Caputo derivative. */
export const rateOf = ({ symbol }: Kernel, { duration }: Units): number => modulus(symbol({ re: 0, im: 1 / duration }));

/** The coefficient under which the field spreads over about this share of the domain within the span. */
export const diffusionFor = (reach: number, kernel: Kernel, units: Units, spaceOrder = 2): number =>
  rounded((reach * units.length) ** spaceOrder * rateOf(kernel, units));
