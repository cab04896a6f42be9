import { legendreValues } from '@fracsolve/core/internal';
import { gaussRadau } from '@fracsolve/quadrature';
import { eigenbasis, type Eigenbasis } from './eigenbasis.js';
import { coupling, diagonal, Resolvent } from './resolvent.js';
import { STAGES, stageMatrix, stageProduct } from './stages.js';

/**
 * The ten-stage Radau IIA method on the unit step. A is its integration matrix. "Increments" are the values at the
 * nodes of a polynomial of degree ten that is 0 at the start of the step.
 */
export interface Radau {
  readonly nodes: Float64Array;
  /** From values at the nodes to the coefficients of the normalised Legendre polynomials, and back. */
  readonly toModal: Float64Array;
  readonly toNodal: Float64Array;
  /** A⁻¹: from increments to the slopes at the nodes. */
  readonly differentiation: Float64Array;
  /** From increments to the eleven coefficients of the Legendre polynomials P_k. */
  readonly toLegendre: Float64Array;
  /** The eigenbasis of A⁻¹, for values at the nodes. */
  readonly eigen: Eigenbasis;
}

/** The inverse of the matrix that `resolvent` has factored: its real part, then its imaginary part. */
export function invert(resolvent: Resolvent): Float64Array {
  const inverse = new Float64Array(2 * STAGES * STAGES);
  const unit = new Float64Array(2 * STAGES);
  unit[STAGES] = 1;
  for (let row = 0; row < STAGES; row++) {
    resolvent.solve(unit, STAGES - row, -1);
    inverse.set(resolvent.re, row * STAGES);
    inverse.set(resolvent.im, (STAGES + row) * STAGES);
  }
  return inverse;
}

/** From normalised Legendre coefficients of a slope to the coefficients of P_k in its integral from 0. */
function integration(k: number, j: number): number {
  const entry = k === j + 1 ? coupling(k) : k === j - 1 ? -coupling(j) : k === 0 && j === 0 ? diagonal(0) : 0;
  return entry * Math.sqrt(2 * k + 1);
}

function createRadau(): Radau {
  const { nodes, weights } = gaussRadau(STAGES, [0, 1]);
  const toNodal = stageMatrix((i, k) => Math.sqrt(2 * k + 1) * legendreValues(k, 2 * nodes[i] - 1)[k]);
  const toModal = stageMatrix((k, j) => toNodal[j * STAGES + k] * weights[j]);
  const resolvent = new Resolvent();
  resolvent.factor(1, 0, 0);
  const modalSlopes = stageProduct(invert(resolvent).subarray(0, STAGES * STAGES), toModal);
  const toLegendre = stageProduct(stageMatrix(integration, STAGES + 1), modalSlopes);
  const { values, forward, backward } = eigenbasis();
  return {
    nodes,
    toModal,
    toNodal,
    differentiation: stageProduct(toNodal, modalSlopes),
    toLegendre,
    eigen: { values, forward: stageProduct(forward, toModal), backward: stageProduct(toNodal, backward) },
  };
}

let cached: Radau | undefined;

export function radau(): Radau {
  return (cached ??= createRadau());
}
