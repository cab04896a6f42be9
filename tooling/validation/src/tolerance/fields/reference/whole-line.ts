// A point mass under a sum of Riesz derivatives, in a domain so wide that it acts as the whole line.
import type { Complex, Interval } from 'fracsolve';
import { exp, plus, power, real, scaled, times } from '../../reference/complex.js';
import type { Reference } from '../known-field.js';
import type { PointMass } from './layers.js';

export interface WeightedOrder {
  readonly order: number;
  readonly weight: number;
}

/** The Fourier integral runs along a ray at this angle. There e^(ikx) decays, and so does e^(−k^order) up to order 2. */
const ANGLE = Math.PI / 8;

/** The steps in log k. The error is e^(−2π · ANGLE/step). */
const SPACING = { coarse: 0.09, fine: 0.07 } as const;

/** The integral starts at this wave number times the length of the domain, and ends at this exponent of decay. */
const [LOWEST_WAVE, LAST_EXPONENT] = [1e-10, 40];

export function wholeLineReference(
  [a, b]: Interval,
  terms: readonly WeightedOrder[],
  { point, mass }: PointMass,
): Reference {
  return (t, { x: xs }, resolution) => {
    const spectrum: { ik: Complex; weight: Complex }[] = [];
    for (let z = Math.log(LOWEST_WAVE / (b - a)); ; z += SPACING[resolution]) {
      const k = exp({ re: z, im: ANGLE });
      const exponent = terms.reduce((sum, { order, weight }) => plus(sum, power(k, order, -t * weight)), real(0));
      if (exponent.re < -LAST_EXPONENT) break;
      spectrum.push({ ik: { re: -k.im, im: k.re }, weight: times(k, exp(exponent)) });
    }
    const [nearestEnd, ...values] = [Math.min(point - a, b - point), ...xs.map((x) => Math.abs(x - point))].map(
      (distance) =>
        ((mass * SPACING[resolution]) / Math.PI) *
        spectrum.reduce((sum, { ik, weight }) => sum + times(weight, exp(scaled(ik, distance))).re, 0),
    );
    // The ends lower the field by at most its value there. The coarse result takes that off, so the check sees it.
    return Float64Array.from(values, (value) => (resolution === 'coarse' ? value - nearestEnd : value));
  };
}
