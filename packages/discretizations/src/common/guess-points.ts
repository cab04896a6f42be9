// A guess at the points that a spectral scheme needs, for a solve whose grid is not chosen by the tolerance.
import {
  constantValue,
  createPoint,
  dependsOn,
  type Axis,
  type FieldEquation,
  type Interval,
  type Point,
  type ScalarFunction,
  type SolveContext,
} from '@fracsolve/core';
import { briefTimes, innerPoints } from '@fracsolve/core/internal';

/** On an interval and on a rectangle: the most points, the share of the data that they may leave out, and its samples. */
export const GUESS = [
  { most: 160, tolerance: 1e-8, samples: 256 },
  { most: 64, tolerance: 1e-5, samples: 128 },
];

/** The highest wave number that matters in samples of one period, beside the size of the function. */
function highestWave(values: Float64Array, threshold: number): number {
  const count = values.length;
  if (!values.every(Number.isFinite)) return Infinity;
  const cosines = values.map((_, m) => Math.cos((2 * Math.PI * m) / count));
  for (let wave = count / 2; wave > 0; wave--) {
    let re = 0;
    let im = 0;
    // The count is a power of two.
    for (let j = 0, mask = count - 1; j < count; j++) {
      re += values[j] * cosines[(wave * j) & mask];
      im += values[j] * cosines[(wave * j + (count >> 2)) & mask];
    }
    if (Math.hypot(re, im) > threshold * count) return wave > 0.45 * count ? Infinity : wave;
  }
  return 0;
}

/** The points along one axis that the data and the thinnest layers call for. A jump or a point mass calls for Infinity. */
export function guessPoints(equation: FieldEquation, axis: Axis, { outputTimes }: SolveContext): number {
  const { domain, time, source, initial, boundary, terms, operators } = equation;
  if (typeof initial !== 'function') return Infinity;
  const { samples, tolerance, most } = GUESS[domain.y ? 1 : 0];
  const periodic = boundary[axis] === 'periodic';
  const [start, end] = domain[axis] as Interval;
  const length = end - start;
  const across = axis === 'x' ? 'y' : 'x';
  const others = domain.y ? innerPoints(domain[across] as Interval, 7) : [0];
  // A Chebyshev series is a Fourier series in the angle whose cosine is the place.
  const places = Float64Array.from({ length: samples }, (_, j) =>
    periodic ? start + (length * j) / samples : start + (length * (1 + Math.cos((2 * Math.PI * j) / samples))) / 2,
  );

  /** A function along lines of this axis, at a few times, or also at `brief` ones, with u at its initial value. */
  const lines = (f: ScalarFunction, brief = false): Float64Array[] => {
    const needsU = dependsOn(f, 'u');
    return [...innerPoints(time, dependsOn(f, 't') ? 3 : 1), ...(brief ? briefTimes(f, time) : [])].flatMap((t) =>
      others.slice(0, dependsOn(f, across) || needsU ? undefined : 1).map((other) => {
        const point = createPoint({ t, [across]: other });
        return places.map((place) => {
          point[axis] = place;
          if (needsU) point.u = initial(point);
          return f(point);
        });
      }),
    );
  };
  const largest = (values: readonly Float64Array[]): number =>
    Math.max(
      ...values.map((line) => line.reduce((most, value) => (Math.abs(value) > most ? Math.abs(value) : most), 0)),
    );
  function waves(f: ScalarFunction): number {
    if (constantValue(f) !== undefined) return 0;
    const values = lines(f, true);
    const threshold = tolerance * largest(values) + 1e-14;
    return Math.max(...values.map((line) => highestWave(line, threshold)));
  }
  const growth = (point: Readonly<Point>): number => 1e3 * (source({ ...point, u: point.u + 1e-3 }) - source(point));
  const bend = (point: Readonly<Point>): number => growth({ ...point, u: point.u + 0.1 }) - growth(point);

  const own = [...operators, ...terms.flatMap((term) => term.operators)].filter((o) => 'axis' in o && o.axis === axis);
  const spreading = own.flatMap((o) => (o.kind === 'diffusion' || o.kind === 'one-sided' ? [o.coefficient] : []));
  const flow = own.flatMap((o) => (o.kind === 'advection' ? [o.velocity] : []));
  const ends = boundary[across] ?? 'periodic';
  const onSides = (ends === 'periodic' ? [] : [ends.lower, ends.upper]).map(({ data }, end) =>
    Object.assign((point: Readonly<Point>) => data({ ...point, [across]: domain[across]?.[end] }), {
      switches: data.switches,
      variables: data.variables?.filter((variable) => variable !== across),
    }),
  );
  const wave = Math.max(...[initial, source, ...onSides, ...spreading, ...flow].map(waves));
  const diffusivity = spreading.reduce((sum, f) => sum + largest(lines(f)), 0);
  const rate = dependsOn(source, 'u') ? largest(lines(growth)) : 0;
  const span = time[1] - time[0];
  const firstOutput = (outputTimes.find((t) => t > time[0]) ?? time[1]) - time[0];
  const early = Math.min(span / 100, Math.sqrt(span) / 100, Math.max(firstOutput, 1e-5 * span));
  const layer = Math.min(
    Math.sqrt(diffusivity / Math.max(1 / early, rate)),
    ...flow.map((f) => diffusivity / largest(lines(f))),
  );
  // The coefficients of a layer of width δ at an end fall as exp(−n² δ / length). A front inside needs even spacing.
  const forLayers = periodic ? 0 : Math.sqrt((-Math.log(tolerance) * length) / layer);
  const nonlinear = rate > 0 && largest(lines(bend)) > 1e-6 * rate;
  const forFronts = nonlinear ? 2 * length * Math.sqrt(rate / diffusivity) : 0;
  const forSolution = Math.max(forLayers, forFronts);
  // Stay spectral up to twice the point budget: a half-resolved layer is still more accurate than the fallback grid.
  return Math.max(
    1.25 * (periodic ? 2 * wave : wave) + 4,
    forSolution > 2 * most ? Infinity : Math.min(forSolution, most),
  );
}
