import { barycentricWeights, lagrangeValues, legendreValues } from '@fracsolve/bases';
import type { Interval } from '@fracsolve/core';
import { largestMagnitude } from '@fracsolve/core/internal';
import { denseLineMap, type LineMap } from './line-map.js';

/** From values at the nodes to the polynomial through them, at any points. */
export function polynomialInterpolation(
  nodes: Float64Array,
  points: ArrayLike<number>,
  weights = barycentricWeights(nodes),
): LineMap {
  const basis = new Float64Array(nodes.length);
  return denseLineMap(
    points.length,
    nodes.length,
    (row, j) => (j ? basis : lagrangeValues(nodes, points[row], weights, basis))[j],
  );
}

/**
 * The least size of solution beside which an expansion counts as resolved, from its last coefficients. It takes two,
 * because symmetry makes every other one vanish. The error is a multiple of them that grows with the length of the
 * expansion, so a longer one must have fallen further.
 */
export function spectralRoughness(coefficients: Float64Array): number {
  const count = coefficients.length;
  return largestMagnitude(coefficients.subarray(Math.max(1, count - 2))) / Math.max(0.01, 0.4 / count);
}

/**
 * A unit mass on the interior nodes of a spectral grid, as its Legendre series Σ (n + ½) P_n(place) P_n(x), cut at three quarters of the degree. Collocation
 * aliases the terms beyond that into the slow modes, where they would never die away.
 */
export function legendreMass(points: Float64Array, [lower, upper]: Interval, place: number): Float64Array {
  const degree = Math.floor(0.75 * (points.length + 1));
  const valuesAt = (x: number): Float64Array => legendreValues(degree, (2 * (x - lower)) / (upper - lower) - 1);
  const factors = valuesAt(place).map((value, n) => ((2 * n + 1) * value) / (upper - lower));
  return points.map((x) => valuesAt(x).reduce((sum, value, n) => sum + factors[n] * value, 0));
}
