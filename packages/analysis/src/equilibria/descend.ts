// From one start to a root of the equations of rest, which need not be simple or isolated.
import { allFinite, dot, isNumericalFailure, largestMagnitude } from '@fracsolve/core/internal';
import { factorDense, symmetricEigen } from '@fracsolve/linalg';
import type { RestEquations } from './rest.js';

/** A triple root gains a third of a step each time, and takes about 90 to reach the last digits. */
const MOST_ITERATIONS = 150;
const MOST_HALVINGS = 12;
/** A start whose residual falls by less than a hundredth in so many steps in a row is at a minimum that is no root. */
const STALLED = { factor: 0.99, steps: 5 };
/** A step below this share of each unknown ends the iteration. An unknown that tends to 0 counts with its square. */
const CONVERGED = 1e-13;
/** The damping is the first number times the residual, and at least the second, which is above the rounding of a slope. */
const DAMPING = { share: 1e-3, least: 1e-13 };
/** At a root, each residual is below `share` of what it changes by within `distance` of the unknowns' sizes. */
const ROOT = { distance: 1e-5, share: 1e-4, roundings: 4 };
/** A line of equilibria is followed for this share of the unknowns' sizes. */
const ALONG_LINE = 1e-3;

/** The Jacobian in units of the unknowns' sizes, with each row's largest entry 1, and the factor that each row took. */
function scaledJacobian(
  equations: RestEquations,
  state: Float64Array,
): { matrix: Float64Array; weights: Float64Array } {
  const { length: size } = state;
  const matrix = equations
    .jacobian(state)
    .map((value, k) => (Number.isFinite(value) ? value * equations.sizes[k % size] : 0));
  const weights = state.map((_, i) => 1 / (largestMagnitude(matrix.subarray(i * size, (i + 1) * size)) || 1));
  return { matrix: matrix.map((value, k) => value * weights[Math.floor(k / size)]), weights };
}

/**
 * The step δ that minimises |J δ + f|² + damping² |δ|², from [damping·I, Jᵀ; J, −damping·I], whose condition is that of
 * J and not its square. With the damping in proportion to |f|, it converges as fast as Newton's step, also to the
 * nearest point of a line of roots (Yamashita and Fukushima, 2001).
 */
function dampedStep(matrix: Float64Array, residual: Float64Array): Float64Array | undefined {
  const { length: size } = residual;
  const damping = Math.max(DAMPING.least, DAMPING.share * Math.min(1, largestMagnitude(residual)));
  const system = new Float64Array(4 * size * size);
  const right = new Float64Array(2 * size);
  for (let i = 0, row = size; i < size; i++, row++) {
    system[i * (2 * size + 1)] = damping;
    system[row * (2 * size + 1)] = -damping;
    right[row] = -residual[i];
    for (let j = 0; j < size; j++) system[row * 2 * size + j] = system[j * 2 * size + row] = matrix[i * size + j];
  }
  try {
    factorDense(2 * size, system).solve(right);
  } catch (error) {
    if (isNumericalFailure(error)) return undefined;
    throw error;
  }
  return right.subarray(0, size);
}

/** How much each equation changes near a state. */
function variation(equations: RestEquations, state: Float64Array, residual: Float64Array): Float64Array {
  const sum = new Float64Array(state.length);
  state.forEach((value, j) => {
    for (const side of [-1, 1]) {
      const near = equations.residual(
        state.with(j, value + side * ROOT.distance * Math.max(Math.abs(value), equations.sizes[j])),
      );
      near.forEach((each, i) => Number.isFinite(each) && (sum[i] += Math.abs(each - residual[i])));
    }
  });
  return sum;
}

/** A small step proves nothing beside a pole, a jump or a minimum. A residual far below those around it does. */
export function isRoot(equations: RestEquations, state: Float64Array): boolean {
  const residual = equations.residual(state);
  if (!allFinite(residual)) return false;
  const [around, rounding] = [variation(equations, state, residual), equations.rounding(state)];
  return residual.every(
    (value, i) => Math.abs(value) <= Math.max(ROOT.share * around[i], ROOT.roundings * rounding[i] || 0),
  );
}

/** Whether the equations are 0 all around a state: in a dead zone, or where a term such as exp(−x²) has underflowed. */
export function isFlat(equations: RestEquations, state: Float64Array): boolean {
  return !variation(equations, state, equations.residual(state)).some(Boolean);
}

/** The root with 0 in the place of each unknown that is 0 but for the error of the iteration. */
function withExactZeros(equations: RestEquations, root: Float64Array): Float64Array {
  const isTiny = (value: number, j: number): boolean => Math.abs(value) < ROOT.distance ** 2 * equations.sizes[j];
  const size = (state: Float64Array): Float64Array => equations.residual(state).map(Math.abs);
  const [before, rounding] = [size(root), equations.rounding(root)];
  const isAsGood = (state: Float64Array): boolean =>
    size(state).every((value, i) => value <= Math.max(before[i], rounding[i] || 0));
  const all = root.map((value, j) => (isTiny(value, j) ? 0 : value));
  if (isAsGood(all)) return all;
  return root.reduce(
    (state, value, j) => (isTiny(value, j) && isAsGood(state.with(j, 0)) ? state.with(j, 0) : state),
    root,
  );
}

/** The root that the Levenberg–Marquardt method reaches from a start, if it reaches one. */
export function descend(equations: RestEquations, start: Float64Array): Float64Array | undefined {
  const { sizes } = equations;
  let [state, residual] = [start, equations.residual(start)];
  if (!allFinite(residual)) return undefined;
  for (let iteration = 0, slowSteps = 0; iteration < MOST_ITERATIONS && slowSteps < STALLED.steps; iteration++) {
    const { matrix, weights } = scaledJacobian(equations, state);
    const weighted = (values: Float64Array): Float64Array => values.map((value, i) => value * weights[i]);
    const lengthOf = (values: Float64Array): number => Math.hypot(...weighted(values));
    const [step, length, from] = [dampedStep(matrix, weighted(residual)), lengthOf(residual), state];
    if (!step || length === 0) break;
    for (let halvings = 0; halvings <= MOST_HALVINGS && state === from; halvings++) {
      const trial = from.map((value, j) => value + (step[j] * sizes[j]) / 2 ** halvings);
      const values = equations.residual(trial);
      if (lengthOf(values) < length) [state, residual] = [trial, values];
    }
    if (state.every((value, j) => Math.abs(value - from[j]) <= CONVERGED * (Math.abs(value) + CONVERGED * sizes[j])))
      break;
    slowSteps = lengthOf(residual) > STALLED.factor * length ? slowSteps + 1 : 0;
  }
  const root = withExactZeros(equations, state);
  return isRoot(equations, root) ? root : undefined;
}

/** Whether a root lies on a line or a surface of others: a start beside it, where the equations change least, stays away. */
export function isOnLine(equations: RestEquations, root: Float64Array): boolean {
  const { sizes } = equations;
  const { length: size } = root;
  const { matrix } = scaledJacobian(equations, root);
  const columns = Array.from(root, (_, j) => root.map((_, i) => matrix[i * size + j]));
  const { values, vectors } = symmetricEigen(
    size,
    Float64Array.from(columns.flatMap((a) => columns.map((b) => dot(a, b)))),
  );
  const singular = [...values.keys()].filter((k) => values[k] < ROOT.distance ** 2);
  return singular.some((k) =>
    [ALONG_LINE, -ALONG_LINE].some((reach) => {
      const other = descend(
        equations,
        root.map((value, j) => value + reach * sizes[j] * vectors[k * size + j]),
      );
      const distance = other ? Math.hypot(...other.map((value, j) => (value - root[j]) / sizes[j])) : 0;
      return distance > ALONG_LINE / 2 && distance < 2 * ALONG_LINE;
    }),
  );
}
