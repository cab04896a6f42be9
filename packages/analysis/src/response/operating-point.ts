// The state at which a system is linearised for its response.
import { SolveError, type Interval } from '@fracsolve/core';
import { EVERYWHERE, isIn } from '../equilibria/box.js';
import { descend } from '../equilibria/descend.js';
import { isOnLine, settle } from '../equilibria/lines.js';
import { pathOf } from '../equilibria/path.js';
import type { RestEquations } from '../equilibria/rest.js';
import { hasFaded, holds } from '../equilibria/root-tests.js';
import { searchRoots } from '../equilibria/search.js';
import { askew } from '../system/extent.js';
import type { Driven } from './driven.js';

export interface OperatingPoint {
  readonly state: Float64Array;
  /** False for linear equations with no equilibrium, such as those of a capacitor under a steady current. */
  readonly rests: boolean;
  readonly isLinear?: boolean;
  /** True where the response differs along a line of equilibria, and this is the point at which the solution comes to rest. */
  readonly onLine?: boolean;
}

/** The search for an equilibrium reaches this many times the size of the initial values. */
const REACH = 10;
/** Slopes that agree to this share at two states far apart are those of linear equations. */
const LINEAR = 1e-8;
/** Once an equilibrium is known, only a nearer one matters, and this share of the usual starts looks for it. */
const EFFORT_FOR_NEARER = 0.05;

/** Whether the slopes are the same at the start and far from it. The driven name stays as it is. */
function isLinear(equations: RestEquations, held?: number): boolean {
  const { system, sizes } = equations.linearizer;
  if (!system.affine && system.watches?.some(({ unknowns }) => unknowns.some((j) => j !== held))) return false;
  const [start] = system.initial;
  const far = askew(start.length).map((share, j) => start[j] + (j === held ? 0 : share * sizes[j]));
  const [here, there] = [start, far].map((state) => equations.jacobian(state));
  return here.every((value, k) => Math.abs(value - there[k]) <= LINEAR * Math.abs(value));
}

/** The equilibrium nearest to the start, in the unknowns that the user wrote. */
function nearestRoot(equations: RestEquations, held: number | undefined, checkpoint: () => void): Float64Array {
  const { system, sizes } = equations.linearizer;
  const [start] = system.initial;
  if (holds(equations, start)) return start;
  const isOwn = (j: number): boolean => !system.blocks?.[j].auxiliary;
  const distance = (state: Float64Array): number =>
    Math.hypot(...state.map((value, j) => (isOwn(j) ? value - start[j] : 0)));
  const reached = descend(equations, start);
  const first = reached && !hasFaded(equations, reached) ? reached : undefined;
  const box = Array.from(start, (value, j): Interval => {
    const reach = j === held ? 0 : first && isOwn(j) ? distance(first) : REACH * sizes[j];
    return [value - reach, value + reach];
  });
  const { found } = searchRoots(equations, {
    box,
    bounds: box.map((range, j) => (first || j === held ? range : EVERYWHERE)),
    guesses: first ? [first] : [],
    counts: (state) => state.every((value, j) => j === held || isIn(value, box[j])),
    effort: first ? EFFORT_FOR_NEARER : 1,
    checkpoint,
  });
  if (found.length) return found.map(({ state }) => state).reduce((a, b) => (distance(b) < distance(a) ? b : a));
  const fault = 'no equilibrium was found near the initial values, so there is no state at which to linearise.';
  throw new SolveError('no-convergence', `${fault} There may still be one: start nearer to it.`);
}

export function operatingPoint(
  { subject, held }: Driven,
  equations: RestEquations,
  checkpoint: () => void,
): OperatingPoint {
  const [start] = subject.system.initial;
  // Linear equations have the same response at any state, so they need no equilibrium.
  if (isLinear(equations, held)) {
    const root = descend(equations, start);
    const state = root && isOnLine(equations, root) ? (settle(equations, start) ?? root) : root;
    return { state: state ?? start, rests: root !== undefined, isLinear: true };
  }
  const state = nearestRoot(equations, held, checkpoint);
  if (state === start || !isOnLine(equations, state)) return { state, rests: true };
  const { states } = pathOf(subject);
  return { state: settle(equations, states[states.length - 1]) ?? state, rests: true, onLine: true };
}
