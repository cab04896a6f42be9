import { erfc, type Complex } from 'fracsolve';
import { exp, times } from '../../reference/complex.js';
import type { Resolution } from '../known-field.js';

/** The trapezoidal rule sees the function as periodic. Its period is this many times t. */
const PERIOD = 4;

/**
 * The next period leaks in with the factor e^(−damping), and rounding grows by e^(damping/PERIOD). The terms fade out
 * over a few times `fade`, which leaves an error of e^(−(π · fade/PERIOD)²). All are below 1e-10.
 */
const RULES = {
  coarse: { damping: 25, fade: 6.8, extra: 1 },
  fine: { damping: 28, fade: 7.6, extra: 1.4 },
} as const;

/** erfc falls from 2 to 0, to 13 digits, between minus and plus this. */
const ERFC_REACH = 5.2;

/**
 * The values at time t of functions whose Laplace transforms are given together. This is the trapezoidal rule on a
 * vertical line in the right half-plane, where even the transform of a sharp front is tame. `radians` is t times the
 * highest frequency that matters, for a function that oscillates or has such a front.
 */
export function invertAll(
  transforms: (s: Complex) => readonly Complex[],
  t: number,
  resolution: Resolution,
  radians = 0,
): Float64Array {
  const { damping, fade, extra } = RULES[resolution];
  const spacing = (2 * Math.PI) / PERIOD;
  const middle = ERFC_REACH * fade + (extra * radians) / spacing;
  let sums = new Float64Array(0);
  for (let k = 0; k < middle + ERFC_REACH * fade; k++) {
    const st = { re: damping / PERIOD, im: k * spacing };
    // The lower half of the line is the mirror image, and doubles every term but the first.
    const weight = ((k ? 2 : 1) * erfc((k - middle) / fade)) / (2 * PERIOD * t);
    const growth = exp(st);
    const values = transforms({ re: st.re / t, im: st.im / t });
    if (k === 0) sums = new Float64Array(values.length);
    values.forEach((value, i) => (sums[i] += weight * times(growth, value).re));
  }
  return sums;
}
