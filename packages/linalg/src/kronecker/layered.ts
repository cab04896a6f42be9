// A medium in layers, on a rectangle: along the layers the operator is the same on every line, up to a factor. The modes
// of that direction then still separate, and each leaves one banded system across the layers.
import { diagonalOperator, type Factorization, type LinearOperator, type ScaledOperator } from '@fracsolve/core';
import { factorize } from '../factorize.js';
import type { WeightedOperator } from '../structured/sum.js';
import { basisCost } from './axis.js';
import { factorBothDirections, splitByAxis } from './factor.js';

/** The parts of an operator, each a Kronecker sum that acts in one direction. */
export interface Layers {
  readonly across: WeightedOperator;
  readonly along: WeightedOperator;
  readonly isAlongX: boolean;
  /** The factor of `along` on each of its lines. */
  readonly scales: Float64Array;
}

/** Two lists of scales that differ by this share are the same but for rounding. */
const ROUNDING = 1e-13;

const known = /* @__PURE__ */ new WeakMap<LinearOperator, Layers>();

function factorLayered(terms: readonly ScaledOperator[], { isAlongX, scales }: Layers): Factorization | undefined {
  const parts: ScaledOperator[] = [];
  let layered = 0;
  for (const term of terms) {
    const layers = known.get(term.operator);
    if (!layers) {
      parts.push(term);
      continue;
    }
    const differs = (scale: number, k: number): boolean => Math.abs(scale - scales[k]) > ROUNDING * Math.abs(scale);
    if (layers.isAlongX !== isAlongX || layers.scales.some(differs)) return undefined;
    for (const { operator, re } of [layers.across, layers.along])
      parts.push({ operator, re: re * term.re, im: re * (term.im ?? 0) });
    layered++;
  }
  const split = splitByAxis(parts);
  if (!split) return undefined;
  const [modal, line] = isAlongX ? [split.x, split.y] : [split.y, split.x];
  const hasRealModes = basisCost(modal) === modal.size;
  return modal.terms.length === layered && hasRealModes
    ? factorBothDirections(modal, line, isAlongX, split.shift, factorize, diagonalOperator(scales))
    : undefined;
}

/** The same operator, which now factors its sums with multiples of the identity directly. */
export function withLayers(operator: LinearOperator, layers: Layers): LinearOperator {
  const layered: LinearOperator = { ...operator, factorSum: (terms) => factorLayered(terms, layers) };
  known.set(layered, layers);
  return layered;
}
