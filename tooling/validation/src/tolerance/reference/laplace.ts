import { gaussLegendre, type Complex } from 'fracsolve';

export const real = (re: number): Complex => ({ re, im: 0 });

export const plus = (a: Complex, b: Complex): Complex => ({ re: a.re + b.re, im: a.im + b.im });

export const times = (a: Complex, b: Complex): Complex => ({
  re: a.re * b.re - a.im * b.im,
  im: a.re * b.im + a.im * b.re,
});

export const log = ({ re, im }: Complex): Complex => ({ re: Math.log(Math.hypot(re, im)), im: Math.atan2(im, re) });

const exp = ({ re, im }: Complex): Complex => ({ re: Math.exp(re) * Math.cos(im), im: Math.exp(re) * Math.sin(im) });

/** factor · z^exponent, on the principal branch. */
export const power = (z: Complex, exponent: number, factor = 1): Complex =>
  times(real(factor), exp(times(real(exponent), log(z))));

// Lengths in the plane of s·t. Panels of length 1 that keep 2 away from every singularity are exact to rounding.
const PANEL = gaussLegendre(8, [0, 1]);
const CLEARANCE = 2;
/** e^(s·t) falls below rounding over this many panels to the left. */
const PANELS_LEFTWARDS = 40;

/**
 * The function of time that has this Laplace transform, by Bromwich's integral. The path rises beside the imaginary axis
 * and then turns left. So no singularity may have a positive real part, or an imaginary part above `height`.
 */
export function invertLaplace(transform: (s: Complex) => Complex, height: number, t: number): number {
  const along = (from: Complex, direction: Complex, panels: number): number => {
    let sum = 0;
    for (let panel = 0; panel < panels; panel++) {
      PANEL.nodes.forEach((x, k) => {
        const st = plus(from, times(direction, real(panel + x)));
        sum += PANEL.weights[k] * times(times(exp(st), direction), transform(times(st, real(1 / t)))).im;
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
