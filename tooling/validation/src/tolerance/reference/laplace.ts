import { gaussLegendre, type Complex } from 'fracsolve';
import { exp, over, plus, real, scaled, times } from './complex.js';

export type Transform = (s: Complex) => Complex;

/** The transform of sin(frequency · t + phase). */
export const sineTransform = (s: Complex, frequency: number, phase = 0): Complex =>
  over(plus(scaled(s, Math.sin(phase)), real(frequency * Math.cos(phase))), plus(times(s, s), real(frequency ** 2)));

// Lengths in the plane of s·t. Panels of length 1 that keep 2 away from every singularity are exact to rounding.
const PANEL = gaussLegendre(8, [0, 1]);
const CLEARANCE = 2;
/** e^(s·t) falls below rounding over this many panels to the left. */
const PANELS_LEFTWARDS = 40;

/**
 * The function of time that has this Laplace transform, by Bromwich's integral. The path rises beside the imaginary axis
 * and then turns left. So no singularity may have a positive real part, or an imaginary part above `height`.
 * A pole of high multiplicity needs a `rule` with more nodes on [0, 1].
 */
export function invertLaplace(transform: Transform, height: number, t: number, rule = PANEL): number {
  const along = (from: Complex, direction: Complex, panels: number): number => {
    let sum = 0;
    for (let panel = 0; panel < panels; panel++) {
      rule.nodes.forEach((x, k) => {
        const st = plus(from, times(direction, real(panel + x)));
        sum += rule.weights[k] * times(times(exp(st), direction), transform(times(st, real(1 / t)))).im;
      });
    }
    return sum;
  };
  if (t === 0) return 0;
  const top = Math.ceil(height * t) + CLEARANCE;
  const upwards = along(real(CLEARANCE), { re: 0, im: 1 }, top);
  const leftwards = along({ re: CLEARANCE, im: top }, real(-1), PANELS_LEFTWARDS);
  // The lower half of the path is the mirror image, and doubles the imaginary part.
  return (upwards + leftwards) / (Math.PI * t);
}
