import { barycentricWeights, chebyshevCoefficients, chebyshevPoints, differentiationMatrix } from '@fracsolve/bases';
import {
  checkLimit,
  InputError,
  LIMITS,
  schema,
  type AxisBoundary,
  type Domain,
  type Interval,
  type SpaceScheme,
} from '@fracsolve/core';
import { axesOf } from '@fracsolve/core/internal';
import { countsOn, countsSchema, largestCount, refineCounts, type AxisCounts } from '../common/cells.js';
import { GUESS, guessPoints } from '../common/guess-points.js';
import { compose, denseLineMap, lineMap, type LineMap } from '../common/line-map.js';
import { legendreMass, polynomialInterpolation, spectralRoughness } from '../common/spectrum.js';
import { assemble, declineNonlocal } from './assemble.js';
import type { AxisScheme } from './axis-scheme.js';
import { fourierAxis } from './fourier.js';
import { localFootprint } from './footprint.js';

export interface ChebyshevOptions {
  readonly points: AxisCounts;
}

declare module '@fracsolve/core' {
  interface SpaceSchemes {
    chebyshev: Partial<ChebyshevOptions>;
  }
}

type Ends = Exclude<AxisBoundary, 'periodic'>;

/** Solves the two conditions a·u + b·(D u) = data for the two end values, which leaves the interior as the unknowns. */
function eliminateEnds({ lower, upper }: Ends, derivative: (i: number, j: number) => number, count: number): LineMap {
  const last = count - 1;
  const condition = ({ valueWeight, gradientWeight }: Ends['lower'], node: number): Float64Array =>
    Float64Array.from(
      { length: count },
      (_, j) => gradientWeight * derivative(node, j) + (j === node ? valueWeight : 0),
    );
  const below = condition(lower, 0);
  const above = condition(upper, last);
  const determinant = below[0] * above[last] - below[last] * above[0];
  if (!(Math.abs(determinant) > 1e-10 * Math.abs(below[last] * above[0]))) {
    throw new InputError('The boundary conditions do not fix the end values on this grid. Use more points.', {
      path: ['solver', 'space', 'points'],
    });
  }
  return lineMap(count, count, (node, add) => {
    if (node > 0 && node < last) return add(node, 1);
    const [ofLower, ofUpper] = node ? [-above[0], below[0]] : [above[last], -below[last]];
    add(0, ofLower / determinant);
    add(last, ofUpper / determinant);
    for (let j = 1; j < last; j++) add(j, -(ofLower * below[j] + ofUpper * above[j]) / determinant);
  });
}

/** Collocation at the interior Chebyshev–Lobatto points: diffusion is D · diag(k) · D, with D the differentiation matrix. */
function chebyshevAxis(interval: Interval, ends: Ends, count: number): AxisScheme {
  const nodes = chebyshevPoints(count, interval);
  const unknowns = nodes.subarray(1, -1);
  const length = interval[1] - interval[0];
  const weights = barycentricWeights(nodes);
  // Differences of the nodes themselves would lose digits on a short interval far from 0.
  const matrix = differentiationMatrix(chebyshevPoints(count)).mul(2 / length);
  const extension = eliminateEnds(ends, (i, j) => matrix.get(i, j), count);
  const atNodes = denseLineMap(count, count, (i, j) => matrix.get(i, j));
  const atUnknowns = denseLineMap(count - 2, count, (i, j) => matrix.get(i + 1, j));
  const interpolation = (points: ArrayLike<number>): LineMap => polynomialInterpolation(nodes, points, weights);

  return {
    unknowns,
    nodes,
    extension,
    interpolation,
    diffusion: () => [{ points: nodes, inner: compose({ outer: atNodes, inner: extension }), outer: atUnknowns }],
    advection: () => [
      {
        points: unknowns,
        inner: compose({ outer: atUnknowns, inner: extension }),
        outer: lineMap(count - 2, count - 2, (i, add) => add(i, -1)),
      },
    ],
    unitMass: (place) => legendreMass(unknowns, interval, place),
    roughness: (values) => spectralRoughness(chebyshevCoefficients(values)),
  };
}

/**
 * On an interval and on a rectangle: the fewest points that are suggested, and the cells for data that no spectral grid
 * resolves. Discontinuous cells keep the harm of a point mass, a jump or a thin layer local.
 */
const SUGGESTED = [
  { least: 48, otherwise: { scheme: 'ldg', cells: 200, degree: 3 } },
  { least: 24, otherwise: { scheme: 'ldg', cells: 20, degree: 2 } },
];

/** The points on each axis, within the limits. */
function pointsOn(domain: Domain, points: AxisCounts): number[] {
  const remedy = 'Use fewer points, or ldg or central-difference for a finer grid.';
  checkLimit(largestCount(points), LIMITS.spectralPoints, 'points on an axis', remedy, ['solver', 'space', 'points']);
  return countsOn(domain, points, 'points', (count) => count);
}

export const chebyshev: SpaceScheme<ChebyshevOptions> = {
  contract: 1,
  kind: 'space',
  name: 'chebyshev',
  family: 'local',
  summary: 'Spectral collocation at Chebyshev points, or at Fourier points on a periodic axis',
  options: /* @__PURE__ */ schema.object({
    points: /* @__PURE__ */ schema.withDefault(/* @__PURE__ */ countsSchema(3), 32, 'Points along each axis.'),
  }),
  supports: ['weighted-point-mass', 'initial-rates', 'steady'],
  decline: declineNonlocal,
  suggest(equation, context) {
    const axes = axesOf(equation.domain);
    const { least, otherwise } = SUGGESTED[axes.length - 1];
    const wanted = Math.max(least, ...axes.map((axis) => guessPoints(equation, axis, context)));
    const points = 2 * Math.ceil(wanted / 2) + 1;
    return points <= GUESS[axes.length - 1].most + 1 ? { scheme: 'chebyshev', points } : otherwise;
  },
  resolution: ({ points }) => largestCount(points),
  refine: ({ points }) => ({ points: refineCounts(points, (count) => Math.ceil(1.5 * count)) }),
  footprint(equation, { points }) {
    const axes = pointsOn(equation.domain, points).map((count) => ({ unknowns: count - 2, reach: count }));
    return localFootprint(equation, axes, 'points');
  },
  discretize(equation, { points }, context) {
    const counts = pointsOn(equation.domain, points);
    const axisScheme = (interval: Interval, ends: AxisBoundary, axis: number): AxisScheme =>
      ends === 'periodic' ? fourierAxis(interval, counts[axis]) : chebyshevAxis(interval, ends, counts[axis]);
    return assemble(equation, axisScheme, 'points', context);
  },
};
