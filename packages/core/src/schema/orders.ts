import type { DerivativeSpec, Order, OrderDistribution, QuadratureRuleName } from '../contracts/derivatives.js';
import type { Schema } from '../contracts/schema.js';
import type { KeyPath } from '../contracts/schema.js';
import { InputError } from '../common/errors.js';
import { createPoint } from '../common/functions.js';
import { LIMITS } from '../common/limits.js';
import { formatNumber } from '../common/text.js';
import { isRecord } from './schema.js';
import { interval, list, map, object, optional, union, withDefault } from './structures.js';
import { choice, expression, integer, number, string } from './values.js';

/** Orders lie above `above` and up to `max`. The ends of a distribution may touch both. */
export interface OrderRange {
  readonly above?: number;
  readonly max?: number;
}

const RULES: readonly QuadratureRuleName[] = [
  'gauss-legendre',
  'gauss-lobatto',
  'gauss-radau',
  'midpoint',
  'trapezoid',
  'simpson',
  'simpson-3/8',
];

const WEIGHT_SAMPLES = 256;

function checkWeight({ weight, over: [lower, upper] }: OrderDistribution, path: KeyPath): void {
  const orders = Array.from(
    { length: WEIGHT_SAMPLES },
    (_, i) => lower + ((i + 0.5) / WEIGHT_SAMPLES) * (upper - lower),
  );
  const values = orders.map((alpha) => weight(createPoint({ alpha })));
  const largest = Math.max(0, ...values.filter(Number.isFinite));
  const bad = values.findIndex((value) => !(value >= -1e-12 * largest && value < Infinity));
  if (bad >= 0) {
    const found = `it is ${formatNumber(values[bad])} at alpha = ${formatNumber(orders[bad])}`;
    throw new InputError(`the weight must be finite and not negative, but ${found}. Change it or narrow over.`, {
      path,
    });
  }
  if (largest === 0) throw new InputError('the weight is zero for all orders. Make it positive somewhere.', { path });
}

/** One order, a list of `{ order, weight }`, or a distribution `{ weight, over }`. */
export function order({ above = 0, max = LIMITS.order }: OrderRange = {}): Schema<Order> {
  const single = number({ above, max });
  const term = object({ order: single, weight: withDefault(number({ min: 0 }), 1) });
  const several = map(list(term, { max: LIMITS.orderTerms }), (terms, path) => {
    if (terms.some(({ weight }) => weight > 0)) return terms;
    throw new InputError('every weight is zero. Give at least one order a positive weight.', { path });
  });
  const distribution = object({
    weight: withDefault(expression(['alpha']), 1, 'The density of the orders.'),
    over: interval(),
    rule: optional(choice(RULES), 'The quadrature over the orders. With none, it is as accurate as the tolerance.'),
    points: optional(integer({ min: 1, max: LIMITS.orderTerms }), 'The nodes of the rule.'),
  });
  const distributed = map(distribution, (value, path) => {
    if (value.over[0] < above || value.over[1] > max) {
      const reason = `the orders must lie from ${above} to ${max}, but over is [${value.over.join(', ')}].`;
      throw new InputError(reason, { path: [...path, 'over'] });
    }
    checkWeight(value, [...path, 'weight']);
    return value;
  });
  return union(single, several, distributed);
}

/** The highest order that has any weight; for a distribution, its upper end. */
export function highestOrder(value: Order): number {
  if (typeof value === 'number') return value;
  if ('over' in value) return value.over[1];
  return value.reduce((highest, term) => (term.weight > 0 ? Math.max(highest, term.order) : highest), 0);
}

/**
 * A time derivative `{ type, order, … }`, or an order alone for the Caputo type. A program's further keys are checked
 * when a solver resolves the type.
 */
export function derivative(range: OrderRange = {}): Schema<DerivativeSpec> {
  const orders = order(range);
  const common = object({ type: withDefault(string(), 'caputo', 'The derivative type.'), order: orders });
  return {
    expected: '{ type, order } or an order',
    matches: (value) => isRecord(value) || orders.matches(value),
    parse(value, path = [], reader) {
      if (!isRecord(value) || ('over' in value && !('order' in value))) {
        return Object.freeze({ type: 'caputo', order: orders.parse(value, path, reader) });
      }
      const { type: givenType = 'caputo', ...given } = value;
      const type = string().parse(givenType, [...path, 'type']);
      const options = reader ? reader.derivativeOptions(type, [...path, 'type']).parse(given, path, reader) : given;
      return Object.freeze({ ...(options as object), ...common.parse({ type, order: given.order }, path, reader) });
    },
    json: () => ({ anyOf: [{ ...common.json(), additionalProperties: true }, orders.json()] }),
  };
}
