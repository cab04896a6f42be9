// Sums of terms coefficient · s^order · e^(−delay·s), which are to a fractional system what polynomials are to others.
import type { TransferTerm } from '@fracsolve/core';

/** Its terms differ in order or in delay. They rise in delay and, within one delay, fall in order. */
export type Sum = readonly TransferTerm[];

/** Numbers that differ by less than this share differ by rounding alone, as 0.1 + 0.2 and 0.3 do. */
const ROUNDING = 16 * Number.EPSILON;

/** Orders and delays that differ by less than this share are one. Their rounding has piled up over many sums. */
const SAME = 1e-12;

function isWithin(share: number, a: number, b: number): boolean {
  return Math.abs(a - b) <= share * Math.min(Math.abs(a), Math.abs(b));
}

const isClose = (a: number, b: number): boolean => isWithin(ROUNDING, a, b);

export const isSame = (a: number, b: number): boolean => isWithin(SAME, a, b);

export const exceeds = (a: number, b: number): boolean => a > b && !isSame(a, b);

export const highest = (sum: Sum): number => Math.max(...sum.map(({ order }) => order));

/** The sum of two orders or of two delays. One that is a whole number but for rounding is that number. */
export function tidySum(a: number, b: number): number {
  const whole = Math.round(a + b) || 0;
  return isSame(a - whole, -b) || isSame(a + b, whole) ? whole : a + b;
}

/** Below this a double loses digits, and then becomes 0. */
const SMALLEST = 1e-300;

/** A result that is too small to hold is NaN, so that it is refused in the end. As 0 it would drop its term. */
export function unlessLost(result: number, ...factors: number[]): number {
  return Math.abs(result) < SMALLEST && !factors.includes(0) ? NaN : result;
}

export function termTimes(a: TransferTerm, b: TransferTerm): TransferTerm {
  const coefficient = unlessLost(a.coefficient * b.coefficient, a.coefficient, b.coefficient);
  return { coefficient, order: tidySum(a.order, b.order), delay: tidySum(a.delay, b.delay) };
}

/** Adds up like terms, and drops those that cancel. */
export function collect(terms: readonly TransferTerm[]): Sum {
  const sorted = [...terms].sort((a, b) => (isSame(a.delay, b.delay) ? b.order - a.order : a.delay - b.delay));
  const sum: TransferTerm[] = [];
  for (const term of sorted) {
    const last = sum.at(-1);
    if (!last || !isSame(last.order, term.order) || !isSame(last.delay, term.delay)) sum.push(term);
    else if (isClose(last.coefficient, -term.coefficient)) sum.pop();
    else sum[sum.length - 1] = { ...last, coefficient: last.coefficient + term.coefficient };
  }
  return sum.filter(({ coefficient }) => coefficient !== 0);
}

export function sumTimes(a: Sum, b: Sum): Sum {
  return collect(a.flatMap((first) => b.map((second) => termTimes(first, second))));
}

export function areEqual(a: Sum, b: Sum): boolean {
  const matches = ({ coefficient, order, delay }: TransferTerm, k: number): boolean =>
    isClose(coefficient, b[k].coefficient) && isSame(order, b[k].order) && isSame(delay, b[k].delay);
  return a.length === b.length && a.every(matches);
}
