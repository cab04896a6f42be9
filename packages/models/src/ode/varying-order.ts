import {
  createPoint,
  InputError,
  schema,
  type DerivativeSpec,
  type KeyPath,
  type Reader,
  type Schema,
  type TimeFunction,
} from '@fracsolve/core';
import { isRecord } from '@fracsolve/core/internal';

/** Stands in for a varying order until the time span is known. Every type of derivative takes it. */
const PROVISIONAL_ORDER = 0.5;

const mentionsTime = (value: unknown): boolean =>
  typeof value === 'string'
    ? /(?<![\p{L}\w])t(?![\p{L}\w])/u.test(value)
    : typeof value === 'object' && Object.values(value ?? {}).some(mentionsTime);

function varyingOrderOf(order: unknown, path: KeyPath, reader?: Reader): TimeFunction | undefined {
  if (typeof order === 'function') return order as TimeFunction;
  if (!reader || !mentionsTime(order)) return undefined;
  if (typeof order !== 'string') {
    const remedy = 'Keep these orders constant, or write each varying one as a term of the equation.';
    throw new InputError(
      `an order cannot be both varying and ${Array.isArray(order) ? 'a sum of orders' : 'distributed'}. ${remedy}`,
      { path },
    );
  }
  const [value, point] = [reader.compile(order, ['t'], path), createPoint()];
  function orderAt(t: number): number {
    point.t = t;
    return value(point);
  }
  return Object.assign(orderAt, { switches: value.switches });
}

/** A derivative whose order may be a function of t, or in a file an expression in t. It then has `orderAt`. */
export function varyingDerivative(): Schema<DerivativeSpec> {
  const constant = schema.derivative();
  return {
    ...constant,
    matches: (value) => typeof value === 'function' || constant.matches(value),
    parse(value, path = [], reader) {
      const hasKeys = isRecord(value) && 'order' in value;
      const orderAt = hasKeys
        ? varyingOrderOf(value.order, [...path, 'order'], reader)
        : varyingOrderOf(value, path, reader);
      if (!orderAt && !(hasKeys && value.orderAt)) return constant.parse(value, path, reader);
      const { orderAt: given, ...keys } = hasKeys ? value : { orderAt };
      return Object.freeze({
        ...constant.parse({ ...keys, order: PROVISIONAL_ORDER }, path, reader),
        orderAt: orderAt ?? (given as TimeFunction),
      });
    },
  };
}
