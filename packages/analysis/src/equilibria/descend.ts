// From one start to a root of the equations of rest, which need not be simple or isolated.
import { allFinite } from '@fracsolve/core/internal';
import { moved, reachOf, ScaledJacobian } from './newton-step.js';
import type { RestEquations } from './rest.js';
import { holds, isRoot, isSame } from './root-tests.js';

/** A triple root gains a third of a step each time, and takes about 90 to reach the last digits. */
const MOST_ITERATIONS = 150;
const MOST_HALVINGS = 12;
/** A start whose residual falls by less than a hundredth in so many steps in a row is at a minimum that is no root. */
const STALLED = { factor: 0.99, steps: 5 };
/** A step that must be halved so often, at a residual this small, is in the curved valley of a multiple root. */
const VALLEY = { halvings: 3, residual: 1e-6 };
/** A step below this share of each unknown ends the iteration. An unknown that tends to 0 counts with its square. */
const CONVERGED = 1e-13;
/**
 * The damping as a share of the residual. In proportion to that, it converges as fast as Newton's step, also to the
 * nearest point of a line of roots (Yamashita and Fukushima, 2001).
 */
const DAMPING = 1e-3;
/** Whole steps may take a state this share of its units away. One that goes further was not beside a root. */
const POLISH_REACH = 0.1;
/** An unknown below this share of its size may be 0 but for the error of the iteration. */
const NEAR_ZERO = 1e-4;

function hasConverged(state: Float64Array, before: Float64Array, sizes: Float64Array): boolean {
  return state.every((value, j) => Math.abs(value - before[j]) <= CONVERGED * (Math.abs(value) + CONVERGED * sizes[j]));
}

/** The Levenberg–Marquardt method, in which every step lowers the residual. `length` is the last residual's. */
function lowerResidual(equations: RestEquations, start: Float64Array): { state: Float64Array; length: number } {
  let [state, residual, length] = [start, equations.residual(start), Infinity];
  if (!allFinite(residual)) return { state, length };
  for (let iteration = 0, slowSteps = 0; iteration < MOST_ITERATIONS && slowSteps < STALLED.steps; iteration++) {
    const [jacobian, from] = [new ScaledJacobian(equations, state), state];
    length = jacobian.lengthOf(residual);
    const step = length > 0 && jacobian.step(residual, DAMPING * Math.min(1, length));
    if (!step) break;
    let halvings = 0;
    for (; halvings <= MOST_HALVINGS && state === from; halvings++) {
      const trial = moved(from, step, 2 ** -halvings);
      const values = equations.residual(trial);
      if (jacobian.lengthOf(values) < length) [state, residual] = [trial, values];
    }
    if (hasConverged(state, from, equations.sizes) || (halvings > VALLEY.halvings && length < VALLEY.residual)) break;
    slowSteps = jacobian.lengthOf(residual) > STALLED.factor * length ? slowSteps + 1 : 0;
  }
  return { state, length };
}

/**
 * Whole Newton steps, for as long as they get shorter. They leave a curved valley and come back further down, where steps
 * that must lower the residual only creep.
 */
function polish(equations: RestEquations, start: Float64Array): Float64Array {
  let [best, shortest] = [start, POLISH_REACH];
  for (
    let state = start, iteration = 0, longer = 0;
    iteration < MOST_ITERATIONS && longer < STALLED.steps;
    iteration++
  ) {
    if (holds(equations, state)) return state;
    const jacobian = new ScaledJacobian(equations, state);
    const step = jacobian.step(equations.residual(state));
    const reach = step ? reachOf(step, jacobian.units) : NaN;
    if (!step || !(reach < POLISH_REACH)) break;
    longer = reach < STALLED.factor * shortest ? 0 : longer + 1;
    if (reach < shortest) [best, shortest] = [state, reach];
    const from = state;
    state = moved(from, step);
    if (hasConverged(state, from, equations.sizes)) break;
  }
  return best;
}

/** The root with 0 in the place of each unknown that is 0 but for the error of the iteration. */
function withExactZeros(equations: RestEquations, root: Float64Array): Float64Array {
  const isTiny = (value: number, j: number): boolean => value !== 0 && Math.abs(value) < NEAR_ZERO * equations.sizes[j];
  if (!root.some(isTiny)) return root;
  const isAsGood = (state: Float64Array): boolean => isRoot(equations, state) && isSame(equations, root, state);
  const all = root.map((value, j) => (isTiny(value, j) ? 0 : value));
  if (isAsGood(all)) return all;
  return root.reduce(
    (state, value, j) => (isTiny(value, j) && isAsGood(state.with(j, 0)) ? state.with(j, 0) : state),
    root,
  );
}

/** The root that is reached from a start, if one is. */
export function descend(equations: RestEquations, start: Float64Array): Float64Array | undefined {
  const { state, length } = lowerResidual(equations, start);
  const root = withExactZeros(equations, length < VALLEY.residual ? polish(equations, state) : state);
  return isRoot(equations, root) ? root : undefined;
}
