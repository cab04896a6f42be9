// What rounding lets one say of a state: whether it is a root, how well it is known, and whether another is the same.
import { allFinite } from '@fracsolve/core/internal';
import { askew, evenlySpread } from '../system/extent.js';
import { moved, reachOf, ScaledJacobian } from './newton-step.js';
import type { RestEquations } from './rest.js';

/** At a root, each residual is below `share` of what it changes by within `distance` of the unknowns' values. */
const ROOT = { distance: 1e-5, share: 1e-4 };
/** Rounding is sampled at so many states, which differ by up to this share, and may be `margin` times what they show. */
const NOISE = { samples: 4, share: 8 * Number.EPSILON, margin: 4 };
/** Two roots are one within the first share of their values. Multiple roots have few digits, and may differ by the second. */
const SAME = { simple: 1e-9, multiple: 1e-3 };
/**
 * Two roots are compared at this share of the way, since a third often lies in the middle. A step from there is damped so
 * that it leads across a valley and not along it, and may be this share of their distance.
 */
const BETWEEN = { share: 0.4, damping: 1e-9, step: 0.1 };

/** Whether each residual is within its bound. One that is not finite is not. */
function isWithin(residual: Float64Array, bounds: Float64Array): boolean {
  return residual.every((value, i) => Number.isFinite(value) && Math.abs(value) <= bounds[i]);
}

/** Raises each bound to a multiple of how far another residual is from this one. */
function raise(bounds: Float64Array, residual: Float64Array, other: Float64Array, multiple: number): void {
  other.forEach((value, i) => {
    if (Number.isFinite(value)) bounds[i] = Math.max(bounds[i], multiple * Math.abs(value - residual[i]));
  });
}

/** The size below which the residual of each equation cannot be told from 0. */
function noiseAt(equations: RestEquations, state: Float64Array): Float64Array {
  const residual = equations.residual(state);
  const noise = equations.rounding(state).map((bound) => NOISE.margin * bound || 0);
  for (let k = 0; k < NOISE.samples; k++) {
    const shift = evenlySpread(k, state.length).map((share, j) => (2 * share - 1) * state[j]);
    raise(noise, residual, equations.residual(moved(state, shift, NOISE.share)), NOISE.margin);
  }
  return noise;
}

/** Whether the equations hold as well as rounding lets them. */
export function holds(equations: RestEquations, state: Float64Array): boolean {
  return isWithin(equations.residual(state), noiseAt(equations, state));
}

/** A small step proves nothing beside a pole, a jump or a minimum. A residual far below those around it does. */
export function isRoot(equations: RestEquations, state: Float64Array): boolean {
  const residual = equations.residual(state);
  if (!allFinite(residual)) return false;
  const bounds = equations.rounding(state).map((bound) => NOISE.margin * bound || 0);
  if (isWithin(residual, bounds)) return true;
  state.forEach((value, j) => {
    for (const side of [-1, 1])
      raise(bounds, residual, equations.residual(state.with(j, value * (1 + side * ROOT.distance))), ROOT.share);
  });
  return isWithin(residual, bounds);
}

/** Whether two roots are one. Between two that are close but distinct, the equations hold less well than at either. */
export function isSame(equations: RestEquations, a: Float64Array, b: Float64Array): boolean {
  if (a.every((value, j) => Math.abs(value - b[j]) <= SAME.simple * Math.abs(value))) return true;
  const units = equations.unitsAt(a);
  if (a.some((value, j) => Math.abs(value - b[j]) > SAME.multiple * units[j])) return false;
  const gap = moved(b, a, -1);
  const between = moved(a, gap, BETWEEN.share);
  const [atA, atB] = [a, b].map((state) => equations.residual(state));
  const bounds = noiseAt(equations, between).map((noise, i) => noise + Math.abs(atA[i]) + Math.abs(atB[i]));
  const residual = equations.residual(between);
  if (isWithin(residual, bounds)) return true;
  // The valley of a multiple root may be curved. A short step then leads back into it.
  const step = new ScaledJacobian(equations, between).step(residual, BETWEEN.damping);
  if (!step || reachOf(step, units) > BETWEEN.step * reachOf(gap, units)) return false;
  return isWithin(equations.residual(moved(between, step)), bounds);
}

/**
 * How far a root may be from the true one: some times Newton's step for a residual as large as its own and the rounding
 * together. That is a few last digits of a simple root, and about half the digits of a double one.
 */
export function errorOf(equations: RestEquations, root: Float64Array): Float64Array {
  const [residual, shares] = [equations.residual(root), askew(root.length)];
  const doubt = noiseAt(equations, root).map((noise, i) => NOISE.margin * (noise * shares[i] + Math.abs(residual[i])));
  return new ScaledJacobian(equations, root).step(doubt) ?? new Float64Array(root.length);
}

/**
 * Whether a root is only a place where a term has faded below the rounding, as 1 + tanh(x) and exp(−x²) do far out. An
 * equation is then 0 all around it, though not at the start, or the root is so loosely fixed that it holds a long way off too.
 */
export function hasFaded(equations: RestEquations, root: Float64Array): boolean {
  const shares = askew(root.length);
  function isLevelAround(state: Float64Array): boolean[] {
    const direction = equations.unitsAt(state).map((unit, j) => unit * shares[j]);
    const [above, below] = [1, -1].map((side) => {
      const beside = moved(state, direction, side * SAME.multiple);
      const noise = noiseAt(equations, beside);
      return Array.from(
        equations.residual(beside),
        (value, i) => Number.isFinite(value) && Math.abs(value) <= noise[i],
      );
    });
    return above.map((isZero, i) => isZero && below[i]);
  }
  const [here, atStart] = [root, equations.linearizer.system.initial[0]].map(isLevelAround);
  if (here.some((isLevel, i) => isLevel && !atStart[i])) return true;
  const error = errorOf(equations, root);
  const isLoose = error.some(
    (each, j) => Math.abs(each) > SAME.multiple * (Math.abs(root[j]) + SAME.multiple * equations.sizes[j]),
  );
  if (!isLoose) return false;
  const bounds = noiseAt(equations, root).map((noise, i) => noise + Math.abs(equations.residual(root)[i]));
  return [1, -1].some((side) => isWithin(equations.residual(moved(root, error, side)), bounds));
}
