// The Caputo–Fabrizio and Atangana–Baleanu derivatives, whose kernels are finite at t = 0. For an order α below 1, both have
//
//     the symbol   B s^ρ / ((1 − α) s^ρ + α)   and the kernel   B/(1 − α) · E_ρ(−α t^ρ/(1 − α)),
//
// where E is the Mittag-Leffler function. They differ only in the power ρ: it is 1 for the first, and α for the second.
import {
  highestOrder,
  InputError,
  schema,
  type Derivative,
  type DerivativeType,
  type Order,
  type Schema,
  type WeightedOrder,
} from '@fracsolve/core';
import { orderTerms } from '@fracsolve/quadrature';
import { mittagLeffler } from '@fracsolve/special-functions';
import { powerDerivative, powerKernel } from './powers.js';

export type BoundedTypeName = 'caputo-fabrizio' | 'atangana-baleanu';

export interface BoundedKernelOptions {
  /** One order or a list of them, each up to 1. */
  readonly order: Order;
  /** The factor B of the whole derivative. The default is 1. */
  readonly normalization?: number;
}

/** The power ρ of each type, for the order α. */
const POWER_OF: Readonly<Record<BoundedTypeName, (order: number) => number>> = {
  'caputo-fabrizio': () => 1,
  'atangana-baleanu': (order) => order,
};

function boundedOrder(type: BoundedTypeName): Schema<Order> {
  const checked = schema.map(schema.order(), (order, path) => {
    // The quadrature over a distribution is built to be accurate for s^α, and would miss its tolerance for these symbols.
    if (typeof order === 'object' && 'over' in order) {
      throw new InputError(`the ${type} type takes no distribution of orders. Give a list of { order, weight }.`, {
        path,
      });
    }
    const highest = highestOrder(order);
    if (highest <= 1) return order;
    const reason = `the ${type} type takes orders up to 1, but this one is ${highest}.`;
    throw new InputError(`${reason} Lower it, or apply the fractional part of the order to a whole derivative.`, {
      path,
    });
  });
  return schema.required(checked, 'One order or a list of { order, weight }, up to 1.');
}

/** The orders, with the normalization taken into their weights. */
export function normalizedTerms({ order, normalization = 1 }: BoundedKernelOptions): WeightedOrder[] {
  return orderTerms(order).map((term) => ({ order: term.order, weight: normalization * term.weight }));
}

/** Σ weight · s^ρ / ((1 − α) s^ρ + α). */
function boundedSymbol(type: BoundedTypeName, terms: readonly WeightedOrder[]): Derivative['symbol'] {
  const powerOf = POWER_OF[type];
  return (modulus, angle) => {
    let re = 0;
    let im = 0;
    for (const { order, weight } of terms) {
      const rho = powerOf(order);
      const size = modulus ** rho;
      const cos = Math.cos(rho * angle);
      const sin = Math.sin(rho * angle);
      const damped = (1 - order) * size;
      // Dividing twice by the modulus of the denominator avoids its square, which overflows for a large s.
      const denominator = Math.hypot(damped * cos + order, damped * sin);
      const gain = weight * (size / denominator);
      re += gain * ((damped + order * cos) / denominator);
      im += gain * ((order * sin) / denominator);
    }
    return { re, im };
  };
}

/**
 * The kernel integrated n times: Σ weight/(1 − α) · t^n E_(ρ, n + 1)(−α t^ρ/(1 − α)). At n = −1 that is its slope.
 * As α nears 1 the kernel narrows to a unit mass at t = 0, which is the kernel of the ordinary derivative.
 */
export function boundedTypeKernel(
  type: BoundedTypeName,
  terms: readonly WeightedOrder[],
): NonNullable<Derivative['kernel']> {
  const powerOf = POWER_OF[type];
  const ordinary = powerKernel(terms.filter(({ order }) => order === 1));
  const fractional = terms.filter(({ order }) => order < 1);
  return (t, integrals) => {
    let sum = ordinary(t, integrals);
    for (const { order, weight } of fractional) {
      const rho = powerOf(order);
      const z = (-order / (1 - order)) * t ** rho;
      sum += (weight / (1 - order)) * t ** integrals * mittagLeffler(z, rho, integrals + 1);
    }
    return sum;
  };
}

function boundedType(name: BoundedTypeName, summary: string): DerivativeType<BoundedKernelOptions> {
  return {
    contract: 1,
    kind: 'derivative',
    name,
    summary,
    replaceable: true,
    options: schema.object({
      order: boundedOrder(name),
      normalization: schema.withDefault(schema.number({ above: 0 }), 1, 'The factor B of the whole derivative.'),
    }),
    create(options) {
      const order = highestOrder(options.order);
      const terms = normalizedTerms(options);
      const fractional = terms.filter((term) => term.order < 1);
      if (fractional.length === 0) return powerDerivative(name, order, terms);
      return {
        type: name,
        order,
        subtractsInitial: true,
        symbol: boundedSymbol(name, terms),
        // A term has its pole where s^ρ is negative, at the angle π/ρ. The largest ρ gives the nearest.
        analyticAngle: Math.PI / POWER_OF[name](highestOrder(fractional)),
        kernel: boundedTypeKernel(name, terms),
        // One term of order 1 makes the whole sum unbounded.
        boundedKernel: order < 1,
      };
    },
  };
}

/**
 * The Caputo–Fabrizio derivative: u′ convolved with B/(1 − α) · exp(−α t/(1 − α)). Its symbol is B s/((1 − α) s + α).
 * At order 1 it is B u′, and higher orders are refused.
 */
export const caputoFabrizioType = /* @__PURE__ */ boundedType(
  'caputo-fabrizio',
  'Caputo kind, with a bounded exponential kernel; orders up to 1',
);

/**
 * The Atangana–Baleanu derivative of the Caputo kind: u′ convolved with B/(1 − α) · E_α(−α t^α/(1 − α)). Its symbol is
 * B s^α/((1 − α) s^α + α). At order 1 it is B u′, and higher orders are refused.
 */
export const atanganaBaleanuType = /* @__PURE__ */ boundedType(
  'atangana-baleanu',
  'Caputo kind, with a bounded Mittag-Leffler kernel; orders up to 1',
);
