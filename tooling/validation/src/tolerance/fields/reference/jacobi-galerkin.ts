// Diffusion by jumps on an interval, by a spectral Petrov–Galerkin method in the weighted polynomials of jumps.ts.
// They make the space operator diagonal, so the coefficients solve (K(s) · mass + 1) c = load in the Laplace domain.
import { erfc, gaussJacobi, gaussLegendre, jacobiValues, logGamma, type Interval, type Rule } from 'fracsolve';
import { over, real } from '../../reference/complex.js';
import type { Reference, Resolution, Transform } from '../known-field.js';
import { invertAll } from './bromwich.js';
import { decayRate, type Jumps } from './jumps.js';
import { combine, dot, shiftedSystems } from './krylov.js';
import type { PointMass } from './layers.js';

/** A smooth function, a box of some height, or a point mass. */
export type Shape = ((x: number) => number) | { readonly box: Interval; readonly height: number } | PointMass;

export interface JumpDiffusion {
  readonly interval: Interval;
  readonly symbol: Transform;
  readonly jumps: Jumps;
  /** Smooth and positive. */
  readonly diffusion: (x: number) => number;
  /** The shape is the initial data, or a steady source that acts on a field at rest. */
  readonly role: 'initial' | 'source';
  readonly shape: Shape;
}

const SIZES = { coarse: { modes: 600, directions: 120 }, fine: { modes: 900, directions: 160 } } as const;

/** The series is faded out around this share of its modes, or the singular ends would ring through the interval. */
const FADE = { middle: 0.6, width: 0.08 } as const;

/** A skewed operator of low order carries a front. This many radians of its spectrum in time are kept. */
const FRONT_RADIANS = 40;

/** Factors that give the weighted polynomials unit energy, so that the space operator is minus the identity. */
function unitFactors(jumps: Jumps, modes: number, length: number): Float64Array {
  const { order, upper, lower } = jumps;
  return Float64Array.from({ length: modes }, (_, n) => {
    const gammas = logGamma(n + upper + 1) + logGamma(n + lower + 1) - logGamma(n + order + 1) - logGamma(n + 1);
    const squaredNorm = (2 ** (order + 1) / (2 * n + order + 1)) * Math.exp(gammas);
    return 1 / Math.sqrt(squaredNorm * decayRate(jumps, n, length));
  });
}

function atResolution(problem: JumpDiffusion, resolution: Resolution): Reference {
  const { interval, symbol, jumps, diffusion, role, shape } = problem;
  const { order, upper, lower } = jumps;
  const { modes, directions } = SIZES[resolution];
  const [start, end] = interval;
  const half = (end - start) / 2;
  const toPlace = (xi: number): number => start + half * (1 + xi);
  const toStandard = (x: number): number => (2 * (x - start)) / (end - start) - 1;
  const factors = unitFactors(jumps, modes, end - start);
  const polynomials = (a: number, b: number, xi: number): Float64Array =>
    jacobiValues(modes - 1, a, b, xi).map((value, n) => value * factors[n]);
  const tests = (nodes: ArrayLike<number>): Float64Array[] => Array.from(nodes, (xi) => polynomials(lower, upper, xi));

  /** Nodes and weights that integrate the shape times the weight of the test functions times a polynomial. */
  function loadRule(): Pick<Rule, 'nodes' | 'weights'> {
    if (typeof shape === 'function') {
      const { nodes, weights } = gaussJacobi(modes, lower, upper);
      return { nodes, weights: weights.map((weight, q) => weight * shape(toPlace(nodes[q]))) };
    }
    const [{ nodes, weights }, size] =
      'box' in shape
        ? [gaussLegendre(modes, [toStandard(shape.box[0]), toStandard(shape.box[1])]), shape.height]
        : [{ nodes: Float64Array.of(toStandard(shape.point)), weights: Float64Array.of(1) }, shape.mass / half];
    return { nodes, weights: nodes.map((xi, q) => size * weights[q] * (1 - xi) ** lower * (1 + xi) ** upper) };
  }

  // The equation is divided by the diffusion, which leaves the space operator diagonal.
  const divided = ({ nodes, weights }: Pick<Rule, 'nodes' | 'weights'>): Float64Array =>
    weights.map((weight, q) => weight / diffusion(toPlace(nodes[q])));
  const [load, mass] = [loadRule(), gaussJacobi(modes, order, order)];
  const [massWeights, massTests] = [divided(mass), tests(mass.nodes)];
  const massTrials = Array.from(mass.nodes, (xi) => polynomials(upper, lower, xi));
  const timesMass = (vector: Float64Array): Float64Array =>
    combine(
      massTests,
      massWeights.map((weight, q) => weight * dot(massTrials[q], vector)),
    );
  const { basis, solve } = shiftedSystems(timesMass, combine(tests(load.nodes), divided(load)), directions);

  return (t, { x: xs }) => {
    const coordinates = invertAll(
      (s) => solve(symbol(s), over(role === 'initial' ? symbol(s) : real(1), s)),
      t,
      resolution,
      upper === lower ? 0 : FRONT_RADIANS,
    );
    const series = combine(basis, coordinates).map((c, n) => (c * erfc((n / modes - FADE.middle) / FADE.width)) / 2);
    return Float64Array.from(
      xs.map(toStandard),
      (xi) => (1 - xi) ** upper * (1 + xi) ** lower * dot(series, polynomials(upper, lower, xi)),
    );
  };
}

export function galerkinReference(problem: JumpDiffusion): Reference {
  const prepared: Partial<Record<Resolution, Reference>> = {};
  return (t, places, resolution) => (prepared[resolution] ??= atResolution(problem, resolution))(t, places, resolution);
}
