import {
  dependsOn,
  type ScalarFunction,
  type SolveContext,
  type SpaceOperator,
  type SpaceScheme,
} from '@fracsolve/core';
import { largestMagnitude } from '@fracsolve/core/internal';
import { grunwaldWeights } from '@fracsolve/fractional-operators';
import { coefficientOn, ordersFor, slopeOn, type Direction } from './coefficients.js';
import { addTerm, mirrored, shiftedStencil, type LineTerm, type Stencil } from './line-terms.js';
import { lineScheme, type FractionalDifferenceOptions } from './line-scheme.js';

declare module '@fracsolve/core' {
  interface SpaceSchemes {
    'shifted-grunwald': Partial<FractionalDifferenceOptions>;
    'weighted-shifted-grunwald': Partial<FractionalDifferenceOptions>;
  }
}

type Operator<Kind> = Extract<SpaceOperator, { kind: Kind }>;

/** The share of the Grünwald sum that is shifted by one node, for a derivative of this order. The rest is not shifted. */
type ShiftedShare = (order: number) => number;

/** The coefficients of (share + (1 − share) z) times the given series. */
function blend(weights: Float64Array, share: number): Float64Array {
  return weights.map((weight, k) => share * weight + (k > 0 ? (1 - share) * weights[k - 1] : 0));
}

function addOneSided(
  terms: LineTerm[],
  { order: orders, coefficient }: Operator<'one-sided'>,
  direction: Direction,
  share: ShiftedShare,
  context: SolveContext,
): void {
  const { cells, step } = direction.along;
  for (const { order, weight } of ordersFor(orders, coefficient, direction, context)) {
    context.checkpoint();
    const stencil = shiftedStencil(blend(grunwaldWeights(order, cells), share(order)));
    addTerm(terms, weight / step ** order, coefficientOn(coefficient, direction, order), stencil);
  }
}

/** A coefficient k and its slope k′ at the nodes, for ∂(k D^α u) = k D^(α+1) u + k′ D^α u. */
interface FluxCoefficient {
  readonly value: Float64Array;
  readonly slope: Float64Array;
  /** False when they are the mean and the difference of k on the two faces of each node. */
  readonly smooth: boolean;
}

/** The product rule needs a slope that accounts for the change of k from face to face. At a jump it does not. */
function fluxCoefficient(f: ScalarFunction, direction: Direction, order: number): FluxCoefficient {
  const { cells, step } = direction.along;
  const value = coefficientOn(f, direction, order);
  if (!dependsOn(f, direction.axis)) return { value, slope: Float64Array.of(0), smooth: true };
  const faces = coefficientOn(f, direction, order, 'faces');
  const slope = slopeOn(f, direction, order, faces.length / cells);
  const face = (node: number, side: 0 | 1): number => faces[node + Math.floor(node / (cells - 1)) + side];
  const allowed = (4 * largestMagnitude(faces)) / cells ** 2;
  const isSmoothAt = (each: number, i: number): boolean => Math.abs(face(i, 1) - face(i, 0) - step * each) <= allowed;
  if (slope.every(isSmoothAt)) return { value, slope, smooth: true };
  return {
    value: slope.map((_, i) => (face(i, 1) + face(i, 0)) / 2),
    slope: slope.map((_, i) => (face(i, 1) - face(i, 0)) / step),
    smooth: false,
  };
}

/**
 * ∂(left D₊^α u − right D₋^α u) = left D₊^(α+1) u + left′ D₊^α u + right D₋^(α+1) u − right′ D₋^α u (Wang, Huang and Li 2023).
 * Where a coefficient is not smooth, D^α u is the mean of the two fluxes whose difference is D^(α+1) u. The sum is then
 * exactly a difference of fluxes, and conserves mass across a jump.
 */
function addTwoSided(
  terms: LineTerm[],
  { order: orders, left, right }: Operator<'two-sided'>,
  direction: Direction,
  share: ShiftedShare,
  context: SolveContext,
): void {
  const { cells, step } = direction.along;
  for (const [f, sign] of [
    [left, 1],
    [right, -1],
  ] as const) {
    const stencil = (weights: Float64Array): Stencil =>
      sign > 0 ? shiftedStencil(weights) : mirrored(shiftedStencil(weights));
    let coefficient: FluxCoefficient | undefined;
    for (const { order, weight } of ordersFor(orders, f, direction, context)) {
      context.checkpoint();
      if (!coefficient || dependsOn(f, 'alpha')) coefficient = fluxCoefficient(f, direction, order);
      const outer = blend(grunwaldWeights(order + 1, cells), share(order + 1));
      const series = grunwaldWeights(order, cells);
      const inner = coefficient.smooth ? blend(series, share(order)) : blend(blend(series, share(order + 1)), 1 / 2);
      addTerm(terms, weight / step ** (order + 1), coefficient.value, stencil(outer));
      addTerm(terms, (sign * weight) / step ** order, coefficient.slope, stencil(inner));
    }
  }
}

function grunwaldScheme(
  name: string,
  summary: string,
  order: number,
  share: ShiftedShare,
): SpaceScheme<FractionalDifferenceOptions> {
  return lineScheme<Operator<'one-sided' | 'two-sided'>>({
    name,
    summary,
    family: 'grunwald',
    order,
    kinds: ['one-sided', 'two-sided'],
    add(terms, operator, direction, context) {
      if (operator.kind === 'one-sided') addOneSided(terms, operator, direction, share, context);
      else addTwoSided(terms, operator, direction, share, context);
    },
  });
}

/** D₊^α u_i ≈ h^(−α) Σ g_k u_(i+1−k), with g_k the coefficients of (1 − z)^α (Zhang, Shen and Chen 2023). */
export const shiftedGrunwald = /* @__PURE__ */ grunwaldScheme(
  'shifted-grunwald',
  'First-order shifted Grünwald differences, which keep a one-sided solution positive',
  1,
  () => 1,
);

/** D₊^α u_i ≈ h^(−α) Σ w_k u_(i+1−k), with w_k = (α/2) g_k + (1 − α/2) g_(k−1) (Wang, Huang and Li 2023). */
export const weightedShiftedGrunwald = /* @__PURE__ */ grunwaldScheme(
  'weighted-shifted-grunwald',
  'Second-order weighted and shifted Grünwald differences',
  2,
  (order) => order / 2,
);
