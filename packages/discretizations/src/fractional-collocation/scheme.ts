import { barycentricInterpolant, chebyshevCoefficients, chebyshevPoints } from '@fracsolve/bases';
import {
  checkLimit,
  createPoint,
  dependsOn,
  evenPoints,
  LIMITS,
  schema,
  type FieldEquation,
  type FieldLayout,
  type Schema,
  type SolveContext,
  type SpaceScheme,
} from '@fracsolve/core';
import { largestMagnitude } from '@fracsolve/core/internal';
import { guessPoints } from '../common/guess-points.js';
import { applyOnGrid, denseLineMap, type LineMap } from '../common/line-map.js';
import { missedDataWarning } from '../common/missed-data.js';
import { noiseFloor } from '../common/noise-floor.js';
import { polynomialInterpolation, spectralRoughness } from '../common/spectrum.js';
import { coarseGridWarning } from '../common/uniform-grid.js';
import { collocationAdviser } from './adviser.js';
import { collocationBasis, type CollocationBasis } from './basis.js';
import { naturalExponent, unstableExponentWarning } from './exponent.js';
import { collocationSystem } from './system.js';
import { NUMBER_BYTES } from '../common/footprint.js';

export interface FractionalCollocationOptions {
  readonly points: number;
  readonly exponent?: number;
  /** The Legendre nodes between the two ends. The default is `lobatto`. */
  readonly nodes?: 'lobatto' | 'gauss';
}

declare module '@fracsolve/core' {
  interface SpaceSchemes {
    'fractional-collocation': Partial<FractionalCollocationOptions>;
  }
}

/** The range of points that are suggested for the data. */
const SUGGESTED = { least: 32, most: 128 };

/** For each entry of a full matrix: the operators, the Jacobian and the expansions that make them. Measured. */
const ENTRY_NUMBERS = 55;

function checkPoints(points: number): void {
  checkLimit(points, LIMITS.collocationPoints, 'collocation points', 'Use fewer points.', [
    'solver',
    'space',
    'points',
  ]);
}

function collocationOptions(): Schema<FractionalCollocationOptions> {
  return schema.object({
    points: schema.withDefault(schema.integer({ min: 3 }), 32, 'The number of nodes, with both ends.'),
    exponent: schema.optional(
      schema.number({ above: -1, max: 1 }),
      'The basis starts as (x - a)^(1 + exponent). The default is the order of the diffusion less 2.',
    ),
    nodes: schema.optional(
      schema.choice(['lobatto', 'gauss']),
      'The Legendre nodes between the ends. The default is lobatto; Zayernouri and Matzavinos (2016) take gauss.',
    ),
  });
}

function decline({ domain, time, boundary, terms, operators }: FieldEquation): string | undefined {
  if (domain.y) return 'it works on an interval, not on a rectangle';
  const plain = terms.every(
    ({ operators: [only, ...more] }) => only?.kind === 'identity' && only.coefficient === 1 && !more.length,
  );
  if (!plain) return 'it takes time derivatives of u alone';
  const other = operators.find(({ kind }) => !['identity', 'one-sided', 'chemotaxis'].includes(kind));
  if (other) return `it takes left derivatives and chemotaxis, but not the ${other.kind} operator`;
  if (operators.filter(({ kind }) => kind === 'chemotaxis').length > 1) return 'it takes one attractant';
  if (operators.some((each) => each.kind === 'one-sided' && dependsOn(each.coefficient, 't'))) {
    return 'it needs coefficients that are constant in time';
  }
  const vanishes =
    boundary.x !== 'periodic' &&
    [boundary.x.lower, boundary.x.upper].every(
      ({ gradientWeight, data }, end) =>
        gradientWeight === 0 &&
        evenPoints(time, 98).every((t) => Math.abs(data(createPoint({ x: domain.x[end], t }))) <= 1e-14),
    );
  return vanishes ? undefined : 'its basis vanishes at both ends, so it needs the boundary value 0';
}

function collocationLayout(
  equation: FieldEquation,
  basis: CollocationBasis,
  exponent: number,
  context: SolveContext,
): FieldLayout {
  const { nodes } = basis;
  const chemotaxis = equation.operators.find((each) => each.kind === 'chemotaxis');
  // A result is read at the same points at every time.
  const readers = new Map<string, { points: Float64Array; map: LineMap }>();

  function reader(name: string, at: ArrayLike<number>): LineMap {
    const known = readers.get(name);
    if (known?.points.length === at.length && known.points.every((x, i) => x === at[i])) return known.map;
    const attractant = name === 'attractant' ? chemotaxis : undefined;
    const matrix = basis.matrix(attractant ? -attractant.orders.attractant : 0, exponent, at);
    const scale = attractant ? -1 / attractant.attractantDiffusion : 1;
    const size = nodes.length - 2;
    const map = denseLineMap(at.length, size, (i, j) =>
      !attractant && at[i] === nodes[size + 1] ? 0 : scale * matrix[i * size + j],
    );
    readers.set(name, { points: Float64Array.from(at), map });
    return map;
  }

  return {
    names: chemotaxis ? ['u', 'attractant'] : ['u'],
    nodes: { x: nodes },
    sample: (name, _t, state, { x }) => applyOnGrid([reader(name, x)], state),
    inspect(_t, state, peak) {
      const polynomial = barycentricInterpolant(nodes, [0, ...state, 0]);
      const coefficients = chebyshevCoefficients(chebyshevPoints(nodes.length, equation.domain.x).map(polynomial));
      if (spectralRoughness(coefficients) > Math.max(largestMagnitude(state), noiseFloor(context, peak)))
        return coarseGridWarning(0, 'points');
      return missedDataWarning(
        equation,
        { x: nodes },
        (_axis, points) => polynomialInterpolation(nodes, points),
        'points',
      );
    },
  };
}

/** Collocation on Jacobi poly-fractionomials, for left Riemann–Liouville derivatives (Zayernouri and Matzavinos 2016). */
export const fractionalCollocation: SpaceScheme<FractionalCollocationOptions> = {
  contract: 1,
  kind: 'space',
  name: 'fractional-collocation',
  family: 'fractional-spectral',
  summary: 'Spectral collocation on Jacobi poly-fractionomials',
  options: /* @__PURE__ */ collocationOptions(),
  supports: ['weighted-point-mass'],
  choosesGrid: true,
  decline,
  suggest(equation, context) {
    const wanted = Math.ceil(guessPoints(equation, 'x', context));
    return { scheme: 'fractional-collocation', points: Math.max(SUGGESTED.least, Math.min(SUGGESTED.most, wanted)) };
  },
  resolution: ({ points }) => points,
  refine: (options) => ({ ...options, points: Math.ceil(1.5 * options.points) }),
  footprint(_equation, { points }) {
    checkPoints(points);
    const factorBytes = NUMBER_BYTES * points ** 2;
    return { unknowns: points - 2, bytes: ENTRY_NUMBERS * factorBytes, factorBytes, remedy: 'Use fewer points.' };
  },
  discretize(equation, { points, exponent = naturalExponent(equation), nodes = 'lobatto' }, context) {
    checkPoints(points);
    const warning = unstableExponentWarning(equation, exponent, nodes);
    if (warning) context.warn(warning);
    const basis = collocationBasis(equation.domain.x, points, nodes);
    return {
      system: collocationSystem(equation, basis, exponent, context),
      layout: collocationLayout(equation, basis, exponent, context),
      adviser: collocationAdviser(equation, points, context),
    };
  },
};
