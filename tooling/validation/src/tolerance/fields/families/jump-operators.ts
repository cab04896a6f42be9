// The three models that are fractional in space, at one order, with the ends of its range well represented.
import type { Interval } from 'fracsolve';
import { rounded, type Random } from '../../random.js';
import type { KnownField } from '../known-field.js';
import { riesz, skewed, type Jumps } from '../reference/jumps.js';

export interface JumpOperator {
  readonly model: string;
  /** The value of the key `order`. */
  readonly order: number;
  readonly jumps: Jumps;
  /** The value of the key `diffusion`, for a factor of the whole operator. */
  diffusion(factor: string): string | object;
  /** False where the factor stands under a derivative, so that one which varies makes another operator. */
  readonly mayVary: boolean;
}

export const rieszOperator = (order: number): JumpOperator => ({
  model: 'riesz-diffusion',
  order,
  jumps: riesz(order),
  diffusion: (factor) => factor,
  mayVary: true,
});

export const oneSidedOperator = (order: number): JumpOperator => ({
  ...rieszOperator(order),
  model: 'riemann-liouville-diffusion',
  jumps: skewed(order, 1, 0),
});

/** `order` is that of the flux. */
export function twoSidedOperator(random: Random, order: number): JumpOperator {
  const left = random.pick([0, 0.5, random.between(0.05, 0.95), random.between(0.05, 0.95)]);
  const right = rounded(1 - left);
  return {
    model: 'two-sided-diffusion',
    order,
    jumps: skewed(1 + order, left, right),
    diffusion: (factor) => ({ left: `${left}*${factor}`, right: `${right}*${factor}` }),
    mayVary: false,
  };
}

/** An order in (0, 1]: near either end, between them, or 1 itself. */
export const unitOrder = (random: Random): number =>
  random.pick([
    random.between(0.02, 0.15),
    random.between(0.15, 0.9),
    random.between(0.15, 0.9),
    random.between(0.9, 0.995),
    1,
  ]);

export const anyRiesz = (random: Random): JumpOperator =>
  rieszOperator(rounded(random.pick([0, 1]) + unitOrder(random)));

export const anyOneSided = (random: Random): JumpOperator => oneSidedOperator(rounded(1 + unitOrder(random)));

export const anyTwoSided = (random: Random): JumpOperator => twoSidedOperator(random, unitOrder(random));

/** The ends, and any jumps of the data, as both the landmarks and the singular places. */
export const singularAt = (
  interval: Interval,
  jumps: readonly number[] = [],
): Pick<KnownField, 'landmarks' | 'singular'> => ({
  landmarks: { x: jumps },
  singular: [...interval, ...jumps].map((x) => ({ x })),
});
