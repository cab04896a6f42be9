import { fractionalDifferentiationMatrix, fractionalIntegrationMatrix } from '@fracsolve/bases';
import type { Interval } from '@fracsolve/core';
import { gaussLegendre, gaussLobatto } from '@fracsolve/quadrature';

export type NodeFamily = 'lobatto' | 'gauss';

/**
 * Fractional Lagrange interpolants on nodes of an interval [a, b] that include both ends. They span
 * (x − a)^(1 + exponent) (b − x) times a polynomial, so the unknowns are the values at the interior nodes.
 */
export interface CollocationBasis {
  readonly nodes: Float64Array;
  readonly unknowns: Float64Array;
  /** From the unknowns to their left derivative, or their integral for an order below 0, at points; row by row. */
  matrix(order: number, exponent: number, at?: ArrayLike<number>): Float64Array;
}

/**
 * Zayernouri and Matzavinos (2016) recommend the roots of the fractional derivative of a poly-fractionomial. That derivative
 * is a Legendre polynomial whatever the exponent, so its roots are the Gauss nodes.
 */
function interiorNodes(family: NodeFamily, interval: Interval, count: number): Float64Array {
  if (family === 'gauss') return gaussLegendre(count, interval).nodes;
  return gaussLobatto(count + 2, interval).nodes.subarray(1, -1);
}

export function collocationBasis(interval: Interval, points: number, family: NodeFamily): CollocationBasis {
  const nodes = Float64Array.of(interval[0], ...interiorNodes(family, interval, points - 2), interval[1]);
  const unknowns = nodes.subarray(1, -1);
  const size = unknowns.length;
  return {
    nodes,
    unknowns,
    matrix(order, exponent, at = unknowns) {
      const build = order < 0 ? fractionalIntegrationMatrix : fractionalDifferentiationMatrix;
      const matrix = build(nodes, exponent, Math.abs(order), { at });
      return Float64Array.from({ length: at.length * size }, (_, k) => matrix.get(Math.floor(k / size), k % size));
    },
  };
}
