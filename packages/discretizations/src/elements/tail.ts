import { dot } from '@fracsolve/core/internal';
import type { ReferenceCell } from './cell.js';

/** A series that converges falls by about this factor from one Legendre coefficient to the next. */
const USUAL_FALL = 0.3;
/** The rate of the fall is measured over at most so many degrees. */
const FALL_SPAN = 4;

/**
 * About the size of what a cell's polynomial leaves out: its last Legendre coefficient. The one before stands in where
 * symmetry makes the last vanish.
 */
export function tailOf({ modes, degree }: ReferenceCell, values: Float64Array): number {
  return Math.max(Math.abs(dot(modes[degree], values)), USUAL_FALL * Math.abs(dot(modes[degree - 1], values)));
}

/** How the Legendre series in a cell behaves. */
export interface Shape {
  /** The factor by which its coefficients fall from one degree to the next. */
  readonly fall: number;
  /** Where its high modes pile up: near −1 at the lower end of the cell, near 1 at the upper, and 0 at neither. */
  readonly lean: number;
}

export function shapeOf({ modes, degree }: ReferenceCell, values: Float64Array): Shape {
  const series = modes.map((row) => dot(row, values));
  const pairAt = (k: number): number => Math.hypot(series[k], series[k - 1]);
  const span = Math.max(1, Math.min(FALL_SPAN, degree - 2));
  const high = series.slice(-span - 1);
  const upper = Math.abs(high.reduce((sum, value) => sum + value, 0));
  const lower = Math.abs(high.reduce((sum, value, k) => sum + (k % 2 ? -value : value), 0));
  return {
    fall: Math.min(1, (pairAt(degree) / pairAt(Math.max(1, degree - span))) ** (1 / span)) || 0,
    lean: (upper - lower) / (upper + lower) || 0,
  };
}
