import { schema, type Order, type OrderDistribution, type Schema, type WeightedOrder } from '@fracsolve/core';
import { orderTerms } from '@fracsolve/quadrature';
import { reciprocalGamma } from '@fracsolve/special-functions';
import {
  atanganaBaleanuType,
  boundedTypeKernel,
  caputoFabrizioType,
  normalizedTerms,
  type BoundedKernelOptions,
} from './types/bounded.js';
import { caputoType, powerKernel } from './types/powers.js';
import { prabhakarKernel, prabhakarType, type PrabhakarOptions } from './types/prabhakar.js';
import { temperedKernel, temperedType, type TemperedOptions } from './types/tempered.js';

/** An order as in a problem file: there, a weight may be left out, and that of a distribution may be a number. */
export type OperatorOrder =
  | Order
  | readonly { readonly order: number; readonly weight?: number }[]
  | (Omit<OrderDistribution, 'weight'> & { readonly weight?: number });

/** Which derivative to take. The type is `caputo` unless another is named. */
export type DerivativeChoice = { readonly order: OperatorOrder } & (
  | { readonly type?: 'caputo' | 'riemann-liouville' | 'grunwald-letnikov' }
  | ({ readonly type: 'prabhakar' } & Omit<PrabhakarOptions, 'order'>)
  | ({ readonly type: 'tempered' } & Omit<TemperedOptions, 'order'>)
);

/** A derivative whose kernel is finite at t = 0. */
export interface BoundedKernelChoice {
  readonly type: 'caputo-fabrizio' | 'atangana-baleanu';
  /** One order or a list of them, each up to 1. */
  readonly order: number | readonly { readonly order: number; readonly weight?: number }[];
  /** The factor B of the whole derivative. The default is 1. */
  readonly normalization?: number;
}

/** The part of an operator that convolves one whole derivative of f with a kernel. */
export interface OperatorPart {
  /** Which derivative: ⌈order⌉, or 0 in an integral. */
  readonly whole: number;
  /** The orders are negative in an integral. */
  readonly terms: readonly WeightedOrder[];
  /**
   * What the part makes of t^power / power! if it subtracts no initial values. Each response is the integral of the one
   * before. That of `whole` − 1 is the kernel, and that of −1 is the kernel that acts on f itself.
   */
  response(t: number, power: number): number;
}

export interface Operator {
  readonly type: string;
  readonly parts: readonly OperatorPart[];
  readonly subtractsInitial: boolean;
  /** The time in which the kernel turns by a radian or grows by a factor e. It is Infinity where it does neither. */
  readonly timeScale: number;
}

/** For each type, the plugin whose options it takes. */
const PLUGINS = {
  caputo: caputoType,
  'riemann-liouville': caputoType,
  'grunwald-letnikov': caputoType,
  prabhakar: prabhakarType,
  tempered: temperedType,
  'caputo-fabrizio': caputoFabrizioType,
  'atangana-baleanu': atanganaBaleanuType,
};
const ORDER_TOLERANCE = 1e-13;

type Keys = Readonly<Record<string, Schema<unknown>>>;
type Settings<K extends Keys> = ReturnType<ReturnType<typeof schema.object<K>>['parse']>;

/** Options, for which an order alone may stand. */
function asOptions(given: unknown): Record<string, unknown> {
  const isOptions = typeof given === 'object' && given !== null && !Array.isArray(given) && !('over' in given);
  return isOptions ? (given as Record<string, unknown>) : { order: given };
}

/** Validates the choice of a derivative together with the caller's own keys. */
export function parseDerivative<K extends Keys>(
  given: unknown,
  keys: K,
): { operator: Operator; settings: Settings<K> } {
  const options = asOptions(given);
  const typeKey = schema.withDefault(schema.choice(Object.keys(PLUGINS) as (keyof typeof PLUGINS)[]), 'caputo');
  const type = typeKey.parse(options.type ?? 'caputo', ['type']);
  const parsed: unknown = schema.object({ type: typeKey, ...PLUGINS[type].options.keys, ...keys }).parse(options);
  const settings = parsed as Settings<K>;
  if (type === 'caputo-fabrizio' || type === 'atangana-baleanu') {
    const terms = normalizedTerms(parsed as BoundedKernelOptions);
    const parts = [{ whole: 1, terms, response: boundedTypeKernel(type, terms) }];
    return { operator: { type, parts, subtractsInitial: true, timeScale: Infinity }, settings };
  }
  const { order, rho, gamma, omega, rate } = parsed as PrabhakarOptions & TemperedOptions;

  const all = orderTerms(order, { tolerance: ORDER_TOLERANCE });
  const wholeOf = (term: WeightedOrder): number => Math.max(1, Math.ceil(term.order));
  const parts = [...new Set(all.map(wholeOf))]
    .sort((a, b) => b - a)
    .map((whole): OperatorPart => {
      const terms = all.filter((term) => wholeOf(term) === whole);
      if (type === 'prabhakar') return { whole, terms, response: prabhakarKernel(terms, rho, () => gamma, omega) };
      if (type === 'tempered') return { whole, terms, response: temperedKernel(terms, whole, rate) };
      return { whole, terms, response: powerKernel(terms) };
    });
  const lively = type === 'prabhakar' && (omega > 0 || rho > 1) && !(Number.isInteger(gamma) && gamma >= 0);
  const subtractsInitial = type !== 'riemann-liouville' && type !== 'grunwald-letnikov';
  const timeScale = lively ? Math.abs(omega) ** (-1 / rho) : Infinity;
  return { operator: { type, parts, subtractsInitial, timeScale }, settings };
}

/** Validates the order of an integral together with the caller's own keys. */
export function parseIntegral<K extends Keys>(given: unknown, keys: K): { operator: Operator; settings: Settings<K> } {
  const parsed: unknown = schema.object({ order: schema.order(), ...keys }).parse(asOptions(given));
  const positive = orderTerms((parsed as { order: Order }).order, { tolerance: ORDER_TOLERANCE });
  const terms = positive.map(({ order, weight }) => ({ order: -order, weight }));
  const parts = [{ whole: 0, terms, response: powerKernel(terms) }];
  return {
    operator: { type: 'integral', parts, subtractsInitial: false, timeScale: Infinity },
    settings: parsed as Settings<K>,
  };
}

/**
 * The limit at the start, for a smooth f. `derivative(j)` is f^(j) there. Without the subtraction of initial values, the
 * first of them that is not 0 makes the limit infinite, unless the orders are whole.
 */
export function valueAtStart({ parts, subtractsInitial }: Operator, derivative: (j: number) => number): number {
  let sum = 0;
  let steepest = 0;
  let sign = 0;
  for (const { whole, terms } of parts) {
    for (const { order, weight } of terms) {
      if (Number.isInteger(order)) {
        if (order > 0 || (order === 0 && !subtractsInitial)) sum += weight * derivative(order);
      } else if (!subtractsInitial) {
        let j = 0;
        while (j < whole && derivative(j) === 0) j++;
        if (j === whole || order - j <= steepest) continue;
        steepest = order - j;
        sign = Math.sign(derivative(j) * reciprocalGamma(j + 1 - order));
      }
    }
  }
  return sign === 0 ? sum : sign * Infinity;
}
