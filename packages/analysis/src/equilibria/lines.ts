// Lines and surfaces of equilibria, as where a total is conserved.
import { allFinite, dot } from '@fracsolve/core/internal';
import { symmetricEigen } from '@fracsolve/linalg';
import { Characteristic } from '../stability/characteristic.js';
import { askew } from '../system/extent.js';
import { descend } from './descend.js';
import { moved, reachOf, ScaledJacobian } from './newton-step.js';
import type { RestEquations } from './rest.js';
import { holds } from './root-tests.js';

/** Along a direction in which the scaled slopes are below this, the equations may not change at all. */
const LEVEL = 1e-5;
/** A line of equilibria is followed for this share of the unknowns' units. */
const ALONG_LINE = 1e-3;
/** The end of a dead zone has its level slopes on one side only. They are looked for this share of the units away. */
const ASIDE = 1e-9;
/** Each step towards rest weighs the derivatives this much less than the last, until it is Newton's step. */
const SETTLING = { factor: 0.3, steps: 60 };

/**
 * The directions in which the equations hardly change at a state. An equation whose slopes all vanish there has only
 * rounding in them, so each is measured by its slopes `nearby` where those are larger.
 */
function levelDirections(equations: RestEquations, state: Float64Array, nearby: ScaledJacobian): Float64Array[] {
  const { length: size } = state;
  const { matrix, units, weights } = new ScaledJacobian(equations, state);
  const shares = weights.map((weight, i) => Math.min(1, nearby.weights[i] / weight));
  const columns = Array.from(state, (_, j) => shares.map((share, i) => share * matrix[i * size + j]));
  const products = Float64Array.from(columns.flatMap((a) => columns.map((b) => dot(a, b))));
  const { values, vectors } = symmetricEigen(size, products);
  const level = [...values.keys()].filter((k) => values[k] < LEVEL ** 2);
  return level.map((k) => units.map((unit, j) => unit * vectors[k * size + j]));
}

/** Whether a root lies on a line or a surface of others: a start beside it, where the equations change least, stays away. */
export function isOnLine(equations: RestEquations, root: Float64Array): boolean {
  const [units, shares] = [equations.unitsAt(root), askew(root.length)];
  const aside = units.map((unit, j) => unit * shares[j]);
  function staysAway(start: Float64Array): boolean {
    const other = descend(equations, start);
    const distance = other ? reachOf(moved(other, root, -1), units) : 0;
    return distance > ALONG_LINE / 2 && distance < 2 * ALONG_LINE;
  }
  const nearby = new ScaledJacobian(equations, moved(root, aside, ALONG_LINE));
  const isSmooth = equations.linearizer.system.watches?.length === 0;
  return (isSmooth ? [0] : [0, ASIDE, -ASIDE])
    .flatMap((distance) => levelDirections(equations, moved(root, aside, distance), nearby))
    .some((direction) => [ALONG_LINE, -ALONG_LINE].some((reach) => staysAway(moved(root, direction, reach))));
}

/**
 * The root at which a solution from this state comes to rest, if one is found. It takes implicit steps in time that grow
 * ever longer (pseudo-transient continuation). They keep every conserved sum of unknowns, which Newton's steps do not.
 */
export function settle(equations: RestEquations, start: Float64Array): Float64Array | undefined {
  const { linearizer } = equations;
  const { system } = linearizer;
  const lowestOrder = Math.min(1, ...system.terms.map(({ derivative }) => derivative.order));
  let [state, log] = [start, -Math.log(system.time[1] - system.time[0])];
  for (let k = 0; k < SETTLING.steps && !holds(equations, state); k++) {
    const matrix = Characteristic.ofSystem(system, linearizer.slopes(state));
    const step = Float64Array.from(matrix.solve({ log, angle: 0 }, equations.residual(state)), ({ re }) => re);
    if (!allFinite(step)) break;
    state = moved(state, step);
    log += Math.log(SETTLING.factor) / lowestOrder;
  }
  return descend(equations, state);
}
