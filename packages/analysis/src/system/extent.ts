// How far the unknowns of a solution range.
import type { Interval } from '@fracsolve/core';

/** The least and the greatest value of each unknown among these states. */
export function rangesOf(states: readonly Float64Array[]): Interval[] {
  return Array.from(states[0], (_, j) =>
    states.reduce<Interval>(
      ([low, high], state) => [Math.min(low, state[j]), Math.max(high, state[j])],
      [Infinity, -Infinity],
    ),
  );
}

/** The usual size of each unknown. One that stays at 0 shows none, and is given that of the largest, or 1. */
export function sizesOf(ranges: readonly Interval[]): Float64Array {
  const sizes = Float64Array.from(ranges, ([low, high]) => Math.max(-low, high));
  const largest = Math.max(...sizes) || 1;
  return sizes.map((size) => size || largest);
}

/** A matrix of slopes, against unknowns that are counted in units of their sizes. */
export function inUnits(matrix: Float64Array, sizes: Float64Array): Float64Array {
  return matrix.map((value, k) => value * sizes[k % sizes.length]);
}

/**
 * Point `index` of a sequence that fills the unit cube evenly in any dimension, with no two coordinates alike: the
 * multiples of the square roots of the primes (Richtmyer, 1951). The same search thus always gives the same answer.
 */
export function evenlySpread(index: number, dimension: number): Float64Array {
  const point = new Float64Array(dimension);
  for (let j = 0, prime = 1; j < dimension; j++) {
    while (!isPrime(++prime));
    point[j] = ((index + 1) * Math.sqrt(prime)) % 1;
  }
  return point;
}

/** Factors near 1 with no simple ratios. A direction made of them is special to no system. */
export function askew(dimension: number): Float64Array {
  return evenlySpread(0, dimension).map((share) => 0.5 + share);
}

function isPrime(n: number): boolean {
  for (let divisor = 2; divisor * divisor <= n; divisor++) if (n % divisor === 0) return false;
  return true;
}
