// A kernel is the inverse Laplace transform of symbol(s)/s. A quadrature rule for that integral writes it as a sum of
// exponentials, the modes. Each mode obeys an ordinary equation, so the past need not be stored.
import type { Complex, Derivative } from '@fracsolve/core';
import { gaussLegendre } from '@fracsolve/quadrature';
import { over, scaled } from '../../common/complex.js';

/**
 * The upper half of a path for the inverse Laplace transform, which has every singularity of the symbol on its left.
 * It rises from `shift` on the real axis to the corner shift + i·height, and leaves from there along a ray. A quadrature
 * rule on it makes each of its points s a mode of rate −s.
 */
export interface Contour {
  readonly shift: number;
  readonly height: number;
  /** Seen from the corner, the symbol has no singularity at an angle below this. */
  readonly sector: number;
}

/** One term Re weight · exp(−rate · t) of a kernel. */
export interface Mode {
  readonly rate: Complex;
  readonly weight: Complex;
}

/**
 * How far a shifted contour stays from the singularities, in units of 1/span. Closer needs more modes, and farther
 * makes the modes outgrow the kernel.
 */
export const CLEARANCE = 2;

/** The length of a panel of the rising part, in units of 1/span. */
export const PANEL = 2 * CLEARANCE;

/** Each Gauss point divides the error by this factor, where a singularity lies half a panel away. */
const GAIN_PER_POINT = (1 + Math.SQRT2) ** 2;

/** The symbol at a point of the upper half-plane. */
export function symbolAt(derivative: Derivative, { re, im }: Complex): Complex {
  return derivative.symbol(Math.hypot(re, im), Math.atan2(im, re));
}

/** The modes of the rising part of a contour: Gauss rules on equal panels, for symbol(s)/s · exp(st) dy/π. */
export function risingModes(
  derivative: Derivative,
  { shift, height }: Contour,
  span: number,
  accuracy: number,
): Mode[] {
  if (height === 0) return [];
  const panels = Math.ceil((height * span) / PANEL);
  const points = Math.ceil(-Math.log(accuracy) / Math.log(GAIN_PER_POINT));
  const { nodes, weights } = gaussLegendre(points, [0, height / panels]);
  return Array.from({ length: panels * points }, (_, k) => {
    const s = { re: shift, im: (Math.floor(k / points) * height) / panels + nodes[k % points] };
    return { rate: scaled(s, -1), weight: scaled(over(symbolAt(derivative, s), s), weights[k % points] / Math.PI) };
  });
}
