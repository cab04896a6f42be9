import { createPoint, InputError, type OrderDistribution } from '@fracsolve/core';
import { formatNumber } from '@fracsolve/core/internal';

const SCALE_SAMPLES = 64;
const ROUNDING = 1e-12;

export type WeightSampler = (order: number) => number;

/** The weight as a checked function of the order. A value that is negative only by rounding is 0. */
export function weightSampler({ weight, over: [lower, upper] }: OrderDistribution, remedy: string): WeightSampler {
  const point = createPoint();
  function raw(order: number): number {
    point.alpha = order;
    return weight(point);
  }
  let scale = 0;
  for (let i = 0; i < SCALE_SAMPLES; i++) {
    const value = raw(lower + ((i + 0.5) / SCALE_SAMPLES) * (upper - lower));
    if (value > scale && value < Infinity) scale = value;
  }
  return (order) => {
    const value = raw(order);
    if (value >= -ROUNDING * scale && value < Infinity) return Math.max(value, 0);
    const found = `it is ${formatNumber(Number(value))} at alpha = ${formatNumber(order)}`;
    throw new InputError(`the weight of the orders must be finite and not negative, but ${found}. ${remedy}`);
  };
}
