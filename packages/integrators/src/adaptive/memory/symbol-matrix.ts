import type { Complex, Derivative } from '@fracsolve/core';
import { over, polar, times } from '../../common/complex.js';
import { invert, radau } from '../collocation/radau.js';
import { Resolvent } from '../collocation/resolvent.js';
import { STAGES, stageProduct } from '../collocation/stages.js';

/** The symbol must be analytic where the real part of s · step is above this. */
export const MOST_GROWTH_PER_STEP = 0.5;

/**
 * w = (z − MOST_GROWTH_PER_STEP − MIDDLE)/(z − MOST_GROWTH_PER_STEP + MIDDLE) maps that half-plane to the unit disc, and
 * the eigenvalues of A⁻¹ to |w| < 0.81. The circle |w| = RADIUS lies halfway, so the trapezoidal rule on it has the error
 * RADIUS^(2 · POINTS), with POINTS in its upper half.
 */
const MIDDLE = 16;
const RADIUS = 0.9;
const POINTS = 170;
const SQUARE = STAGES * STAGES;

interface Node {
  readonly modulus: number;
  readonly angle: number;
  readonly weight: Complex;
  /** (I − zX)⁻¹: its real part, then its imaginary part. */
  readonly inverse: Float64Array;
}

function createNodes(): Node[] {
  const resolvent = new Resolvent();
  return Array.from({ length: POINTS }, (_, k) => {
    const w = polar(RADIUS, (Math.PI * (k + 0.5)) / POINTS);
    const gap = { re: 1 - w.re, im: -w.im };
    const moved = over({ re: MIDDLE * (1 + w.re), im: MIDDLE * w.im }, gap);
    const z = { re: moved.re + MOST_GROWTH_PER_STEP, im: moved.im };
    resolvent.factor(-z.re, -z.im);
    // −dz/(2πi z) for one point and its mirror image, with dz = 2 MIDDLE dw/(1 − w)².
    const weight = over(times(w, { re: (-2 * MIDDLE) / POINTS, im: 0 }), times(z, times(gap, gap)));
    return { modulus: Math.hypot(z.re, z.im), angle: Math.atan2(z.im, z.re), weight, inverse: invert(resolvent) };
  });
}

let nodes: Node[] | undefined;

/**
 * The matrix symbol(A⁻¹/length) for any symbol, by Cauchy's formula on a circle around the eigenvalues of A⁻¹:
 * −1/(2πi) ∮ symbol(z/length) (I − zA)⁻¹ dz/z. The eigenbasis would be shorter, but would cost five digits.
 */
export function symbolOfStages(derivative: Derivative, length: number): Float64Array {
  const { toModal, toNodal } = radau();
  const sum = new Float64Array(SQUARE);
  for (const { modulus, angle, weight, inverse } of (nodes ??= createNodes())) {
    const { re, im } = times(weight, derivative.symbol(modulus / length, angle));
    for (let k = 0; k < SQUARE; k++) sum[k] += re * inverse[k] - im * inverse[SQUARE + k];
  }
  return stageProduct(toNodal, stageProduct(sum, toModal));
}
