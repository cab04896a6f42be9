import { gamma } from 'fracsolve';

/** Σ factor · s^power */
export type PowerSum = readonly (readonly [factor: number, power: number])[];

/** The left derivative of a sum of powers, or its integral for an order below 0. */
export function derivative(sum: PowerSum, order: number): PowerSum {
  return sum.map(([factor, power]) => [(factor * gamma(power + 1)) / gamma(power + 1 - order), power - order]);
}

export function valueOf(sum: PowerSum, s: number): number {
  return sum.reduce((total, [factor, power]) => total + factor * s ** power, 0);
}
