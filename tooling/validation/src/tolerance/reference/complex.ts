import type { Complex } from 'fracsolve';

export const real = (re: number): Complex => ({ re, im: 0 });

export const plus = (a: Complex, b: Complex): Complex => ({ re: a.re + b.re, im: a.im + b.im });

export const sum = (...terms: Complex[]): Complex => terms.reduce(plus);

export const scaled = (z: Complex, factor: number): Complex => ({ re: factor * z.re, im: factor * z.im });

export const times = (a: Complex, b: Complex): Complex => ({
  re: a.re * b.re - a.im * b.im,
  im: a.re * b.im + a.im * b.re,
});

export function over(a: Complex, b: Complex): Complex {
  const square = b.re * b.re + b.im * b.im;
  return { re: (a.re * b.re + a.im * b.im) / square, im: (a.im * b.re - a.re * b.im) / square };
}

export const modulus = ({ re, im }: Complex): number => Math.hypot(re, im);

export const log = (z: Complex): Complex => ({ re: Math.log(modulus(z)), im: Math.atan2(z.im, z.re) });

export function exp({ re, im }: Complex): Complex {
  const size = Math.exp(re);
  return size === 0 ? real(0) : { re: size * Math.cos(im), im: size * Math.sin(im) };
}

/** factor · z^exponent, on the principal branch. */
export const power = (z: Complex, exponent: number, factor = 1): Complex =>
  scaled(exp(scaled(log(z), exponent)), factor);
