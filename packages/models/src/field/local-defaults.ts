import {
  constantValue,
  createPoint,
  dependsOn,
  type Axis,
  type Interval,
  type Model,
  type Point,
  type ScalarFunction,
} from '@fracsolve/core';
import { briefTimes } from '@fracsolve/core/internal';
import { resolveBoundary } from './boundary.js';
import { along, type PerAxis } from './coefficients.js';
import type { FieldProblem } from './field-model.js';
import { axesOf, innerPoints } from './sampling.js';

/** The coefficients of a model whose space operators are ordinary derivatives. */
export interface Transport {
  /** Everything that spreads u. */
  readonly diffusions: readonly PerAxis<ScalarFunction>[];
  readonly velocity?: PerAxis<ScalarFunction>;
}

/** On an interval and on a rectangle: the range of spectral grids, what they may leave out, and the grid beyond them. */
const BUDGETS = [
  { least: 48, most: 160, tolerance: 1e-8, samples: 256, fallback: { scheme: 'ldg', cells: 200, degree: 3 } },
  { least: 24, most: 64, tolerance: 1e-5, samples: 128, fallback: { scheme: 'ldg', cells: 20, degree: 2 } },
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

/** The points along one axis that the data and the thinnest layers call for. */
export function pointsWanted(problem: FieldProblem, { diffusions, velocity }: Transport, axis: Axis): number {
  const { domain, time, source, initial } = problem;
  if (typeof initial !== 'function') return Infinity;
  const { samples, tolerance, most } = BUDGETS[domain.y ? 1 : 0];
  const boundary = resolveBoundary(problem.boundary, domain);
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

  const spreading = diffusions.map((diffusion) => along(diffusion, axis));
  const flow = velocity ? [along(velocity, axis)] : [];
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
  const firstOutput = (problem.output?.times?.find((t) => t > time[0]) ?? time[1]) - time[0];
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
  // Half the points still give a few digits, which is more than the cells would.
  return Math.max(
    1.25 * (periodic ? 2 * wave : wave) + 4,
    forSolution > 2 * most ? Infinity : Math.min(forSolution, most),
  );
}

/**
 * Spectral collocation where the data are smooth, with as many points as they and the thinnest layers need.
 * A point mass, a jump, a kink or a layer too thin for that gets discontinuous Galerkin cells, which keep the harm local.
 */
export function localDefaults(problem: FieldProblem, transport: Transport): ReturnType<Model['defaults']> {
  const { domain } = problem;
  const { least, most, fallback } = BUDGETS[domain.y ? 1 : 0];
  const wanted = axesOf(domain).map((axis) => pointsWanted(problem, transport, axis));
  const points = 2 * Math.ceil(Math.max(least, ...wanted) / 2) + 1;
  return { time: { scheme: 'adaptive' }, space: points <= most + 1 ? { scheme: 'chebyshev', points } : fallback };
}
