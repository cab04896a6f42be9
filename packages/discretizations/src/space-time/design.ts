import type { Derivative, Interval } from '@fracsolve/core';
import { along, inverse, type Tensor } from './tensor.js';

// Places along an axis are offsets from its start: a fractional basis has nodes closer to the start than doubles are there.

/** Linear conditions on a function: weighted sums of its values, a row of weights each, or else the values themselves. */
export interface Conditions {
  readonly offsets: Float64Array;
  readonly weights?: Tensor;
}

/** A basis along one axis. A basis of higher degree from the same scheme starts with the same functions. */
export interface BasisAxis {
  readonly span: Interval;
  readonly size: number;
  /** The functions vary like polynomials in offset^exponent. */
  readonly exponent: number;
  /** The values of the functions, a row for each offset. */
  values(offsets: Float64Array): Tensor;
  /** What the residual of the equation must meet. */
  readonly tests: Conditions;
  /** The `size` conditions by which initial and boundary data are expanded. */
  readonly fit: Conditions;
}

/** It has two tests fewer than functions, which leaves room for the boundary conditions. */
export interface SpaceAxis extends BasisAxis {
  derivatives(offsets: Float64Array, order: 1 | 2): Tensor;
}

/** A time derivative D under the tests. */
export interface TestedDerivative {
  /** The Caputo kind of D on the basis functions, with a jump at the start where they do not vanish. */
  readonly matrix: Tensor;
  /** A column for D applied to 1, where that is not 0. */
  readonly ofOne?: Tensor;
}

/** The basis for u − u(start). It has as many tests as functions. */
export interface TimeAxis extends BasisAxis {
  differentiate(derivative: Derivative): TestedDerivative;
}

/** All that tells one space-time scheme from another: its bases and its test conditions. */
export interface Design {
  readonly time: TimeAxis;
  readonly space: readonly SpaceAxis[];
  /** The bases of the initial value, where they are not those of `space`. */
  readonly initial?: readonly SpaceAxis[];
}

/** The order of the indices of coefficients, and of every list that has an entry for each axis. */
export const AXIS_NAMES = ['t', 'x', 'y'] as const;

export function lengthOf([start, end]: Interval): number {
  return end - start;
}

export function placesOf({ span: [start, end] }: BasisAxis, offsets: Float64Array): Float64Array {
  return offsets.map((offset) => Math.min(start + offset, end));
}

/** The times of offsets above 0. They stay after the start, where a source may be infinite. */
export function timesOf([start]: Interval, offsets: Float64Array): Float64Array {
  return offsets.map((offset) => start + Math.max(offset, Number.EPSILON * Math.abs(start)));
}

/** The conditions applied to each basis function: the mass matrix, for the tests. */
export function conditionMatrix(axis: BasisAxis, { offsets, weights }: Conditions): Tensor {
  return along(weights, axis.values(offsets));
}

/** The matrix that takes data at the offsets of `fit` to coefficients. */
export function fitMatrix(axis: BasisAxis): Tensor {
  const solve = inverse(conditionMatrix(axis, axis.fit));
  return axis.fit.weights ? along(solve, axis.fit.weights) : solve;
}
