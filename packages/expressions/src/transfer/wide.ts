// Complex numbers with an exponent of their own. At high frequencies cosh(√s) is far beyond the range of doubles, while
// a quotient of two such values is an ordinary number.
import type { Complex } from '@fracsolve/core';

/** (re + i·im) · 2^scale. The scale is 0 for all ordinary sizes, −∞ for zero, and +∞ at a pole. */
export interface Wide extends Complex {
  readonly scale: number;
}

/** Parts of up to 2^±300 can be squared and multiplied with no overflow. */
const RANGE = 300;
const LARGEST = 2 ** RANGE;
const SMALLEST = 2 ** -RANGE;

/** From this real part on, tanh is ±1 to rounding, and one exponential alone makes up sinh and cosh. */
const ONE_SIDED = 20;

const ZERO: Wide = { re: 1, im: 0, scale: -Infinity };

export function wide(re: number, im = 0, scale = 0): Wide {
  const size = Math.abs(re) + Math.abs(im);
  if (size === 0) return ZERO;
  if (size > LARGEST && size < Infinity) return wide(re * SMALLEST, im * SMALLEST, scale + RANGE);
  return size < SMALLEST ? wide(re * LARGEST, im * LARGEST, scale - RANGE) : { re, im, scale };
}

/** The nearest pair of doubles. */
export function narrow(z: Wide): Complex {
  if (z.scale === 0) return z;
  const half = 2 ** (z.scale / 2);
  return { re: z.re && z.re * half * half, im: z.im && z.im * half * half };
}

export function plus(a: Wide, b: Wide): Wide {
  if (a.scale === b.scale) return wide(a.re + b.re, a.im + b.im, a.scale);
  if (a.scale < b.scale) return plus(b, a);
  const factor = 2 ** (b.scale - a.scale);
  return wide(a.re + factor * b.re, a.im + factor * b.im, a.scale);
}

export function times(a: Wide, b: Wide): Wide {
  return wide(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re, a.scale + b.scale);
}

export function over(a: Wide, b: Wide): Wide {
  const square = b.re * b.re + b.im * b.im;
  return wide((a.re * b.re + a.im * b.im) / square, (a.im * b.re - a.re * b.im) / square, a.scale - b.scale);
}

export function opposite({ re, im, scale }: Wide): Wide {
  return { re: 0 - re, im: 0 - im, scale };
}

/** e^(re + i·im) */
export function exponential(re: number, im: number): Wide {
  const doublings = re * Math.LOG2E;
  if (!Number.isFinite(re)) return { re: 1, im: 0, scale: re };
  const scale = Math.abs(doublings) < RANGE ? 0 : Math.round(doublings);
  const size = scale ? 2 ** (doublings - scale) : Math.exp(re);
  return { re: size * Math.cos(im), im: size * Math.sin(im), scale };
}

/** The principal value. A logarithm is never large, so it needs no scale. */
export function logarithm({ re, im, scale }: Wide): Complex {
  return { re: Math.log(re * re + im * im) / 2 + scale * Math.LN2, im: Math.atan2(im, re) };
}

export function expm1(z: Wide): Wide {
  const { re, im } = narrow(z);
  if (z.scale < 0 && Math.hypot(re, im) < Number.EPSILON) return z;
  if (re > ONE_SIDED) return plus(exponential(re, im), wide(-1));
  return wide(Math.expm1(re) * Math.cos(im) - 2 * Math.sin(im / 2) ** 2, Math.exp(re) * Math.sin(im));
}

export function log1p(z: Wide): Wide {
  const { re, im } = narrow(z);
  if (Math.hypot(re, im) < 0.5) return wide(Math.log1p(re * (2 + re) + im * im) / 2, Math.atan2(im, 1 + re));
  const value = logarithm(plus(z, wide(1)));
  return wide(value.re, value.im);
}

export function sinh(z: Wide): Wide {
  const { re, im } = narrow(z);
  if (Math.abs(re) > ONE_SIDED) return re > 0 ? cosh(z) : opposite(cosh(z));
  return wide(Math.sinh(re) * Math.cos(im), Math.cosh(re) * Math.sin(im));
}

export function cosh(z: Wide): Wide {
  const { re, im } = narrow(z);
  if (Math.abs(re) > ONE_SIDED) return times(exponential(Math.abs(re), Math.sign(re) * im), wide(0.5));
  return wide(Math.cosh(re) * Math.cos(im), Math.sinh(re) * Math.sin(im));
}

/** Kahan's form, whose denominator is a sum of squares and so cannot cancel. */
export function tanh(z: Wide): Wide {
  const { re, im } = narrow(z);
  if (Math.abs(re) > ONE_SIDED) return wide(Math.sign(re));
  const grown = Math.sinh(re);
  const cos = Math.cos(im);
  const divisor = grown * grown + cos * cos;
  return wide((grown * Math.sqrt(1 + grown * grown)) / divisor, (Math.sin(im) * cos) / divisor);
}
