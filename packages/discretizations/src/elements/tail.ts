import { dot } from '@fracsolve/core/internal';
import type { ReferenceCell } from './cell.js';
import { amplitudesOf } from './wave-cell.js';

/** A series that converges falls by about this factor from one Legendre coefficient to the next. */
const USUAL_FALL = 0.3;
/** The rate of the fall is measured over at most so many degrees. */
const FALL_SPAN = 4;
/** A field that repeats several times round its ring has only some of the waves, so the tail is the largest of this many. */
const TAIL_WAVES = 4;

/**
 * About the size of what a cell's polynomial leaves out: its last Legendre coefficient. The one before stands in where
 * symmetry makes the last vanish.
 */
export function tailOf(cell: ReferenceCell, values: Float64Array): number {
  const { modes, degree } = cell;
  if (cell.holdsWaves) return Math.max(...amplitudesOf(cell, values, TAIL_WAVES));
  return Math.max(Math.abs(dot(modes[degree], values)), USUAL_FALL * Math.abs(dot(modes[degree - 1], values)));
}

/** How the Legendre series in a cell behaves. */
export interface Shape {
  /** The factor by which its coefficients fall from one degree to the next. */
  readonly fall: number;
  /** Where its high modes pile up: near −1 at the lower end of the cell, near 1 at the upper, and 0 at neither. */
  readonly lean: number;
}

export function shapeOf(cell: ReferenceCell, values: Float64Array): Shape {
  const { modes, degree } = cell;
  if (cell.holdsWaves) {
    // The fall over the upper half of the waves. Each of them takes two degrees.
    const upper = amplitudesOf(cell, values, Math.min(degree >> 1, (degree >> 2) + TAIL_WAVES));
    const ratio = Math.max(...upper.slice(-TAIL_WAVES)) / Math.max(...upper.slice(0, TAIL_WAVES));
    return { fall: Math.min(1, ratio ** (0.5 / (upper.length - TAIL_WAVES))) || 0, lean: 0 };
  }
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
