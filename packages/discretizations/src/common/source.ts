import {
  createPoint,
  dependsOn,
  type FieldEquation,
  type Grid,
  type ScalarFunction,
  type StateFunction,
  type Switch,
} from '@fracsolve/core';
import { formatNumber, largestMagnitude } from '@fracsolve/core/internal';
import { describeNode, evaluateOnGrid, gridSize, nodeAt, tabulator } from './nodes.js';
import { overshootRepair } from './overshoot.js';

/** A source f(x, y, t, u) on the nodes of a grid. The `state` of each function is u on those nodes. */
export interface NodalSource {
  /** True when f is known not to depend on u. No finite number of probes can show that of a bare closure. */
  readonly affine: boolean;
  readonly switches: readonly Switch[];
  readonly evaluate: StateFunction;
  /** Writes ∂f/∂u at each node, which is the diagonal of the Jacobian. */
  readonly slope: StateFunction;
  /** ∂f/∂u, where it is known to depend on neither t nor u: f is then this times u, plus f at u = 0. */
  readonly fixedSlope?: Float64Array;
  readonly explain: (t: number, state: Float64Array) => string | undefined;
}

/** f on a grid, with each of its parts in space evaluated once. */
export function gridFunction(f: ScalarFunction, grid: Grid): (t: number, out: Float64Array, u?: Float64Array) => void {
  if (!dependsOn(f, 't') && !dependsOn(f, 'u')) {
    const values = evaluateOnGrid(f, grid, 0);
    return (_t, out) => out.set(values);
  }
  const { products, rest } = f.separate?.() ?? { products: [], rest: f };
  const parts = products.map(({ space, time }) => ({ values: evaluateOnGrid(space, grid, 0), time }));
  const magnitudes = parts.map(({ values }) => largestMagnitude(values));
  const writeRest = rest && tabulator(rest, grid);
  const size = gridSize(grid);
  const point = createPoint();
  return (t, out, u) => {
    if (writeRest) writeRest(t, out, u);
    else out.fill(0);
    point.t = t;
    let bound = 0;
    for (let k = 0; k < parts.length; k++) {
      const { values, time } = parts[k];
      const factor = time(point);
      for (let i = 0; i < values.length; i++) out[i] += factor * values[i];
      bound += Math.abs(factor) * magnitudes[k];
    }
    if (bound < Infinity) return;
    // The parts may be infinite where their sum or product is not, so the whole function has the last word.
    for (let i = 0; i < size; i++) {
      if (Number.isFinite(out[i])) continue;
      out[i] = f(Object.assign(nodeAt(grid, i, t), { u: u?.[i] ?? 0 }));
    }
  };
}

/** ∂f/∂u from its closed form, and from a forward difference where there is none or it is not finite. */
function slopeOf(f: ScalarFunction, closedForm: ScalarFunction | undefined, grid: Grid): StateFunction {
  const exact = closedForm && gridFunction(closedForm, grid);
  const { x, y } = grid;
  const columns = y?.length ?? 1;
  const point = createPoint();
  return (t, state, out) => {
    if (exact) exact(t, out, state);
    else out.fill(NaN);
    point.t = t;
    for (let at = 0; at < out.length; at++) {
      if (Number.isFinite(out[at])) continue;
      point.x = x[Math.floor(at / columns)];
      if (y) point.y = y[at % columns];
      point.u = state[at];
      const value = f(point);
      point.u += 2 ** -26 * Math.max(Math.abs(state[at]), 1e-3);
      const slope = (f(point) - value) / (point.u - state[at]);
      out[at] = Number.isFinite(slope) ? slope : 0;
    }
  };
}

/** `sizeOnSides` is the largest value that the field is given on the boundary. */
export function sourceOnNodes(f: ScalarFunction, grid: Grid, sizeOnSides?: (t: number) => number): NodalSource {
  const affine = !dependsOn(f, 'u');
  const values = gridFunction(f, grid);
  const derivative = affine ? undefined : f.derivative?.('u');
  const repair = overshootRepair(f, grid, sizeOnSides);
  return {
    affine,
    switches: f.switches ?? [],
    evaluate(t, state, out) {
      values(t, out, affine ? undefined : state);
      if (!affine) repair(t, state, out);
    },
    slope: affine ? (_t, _state, out) => void out.fill(0) : slopeOf(f, derivative, grid),
    fixedSlope: derivative && fixedSlopeOf(f, derivative, grid),
    explain(t, state) {
      const all = evaluateOnGrid(f, grid, t, undefined, state);
      if (!affine) repair(t, state, all);
      const bad = all.findIndex((value) => !Number.isFinite(value));
      if (bad < 0) return undefined;
      const cause = f.explain?.(Object.assign(nodeAt(grid, bad, t), { u: state[bad] })) ?? `the source is ${all[bad]}`;
      return `${cause} at ${describeNode(grid, bad)}${affine ? '' : `, where u = ${formatNumber(state[bad])}`}`;
    },
  };
}

function fixedSlopeOf(f: ScalarFunction, derivative: ScalarFunction, grid: Grid): Float64Array | undefined {
  if (!f.linearInU || dependsOn(derivative, 't')) return undefined;
  const slope = evaluateOnGrid(derivative, grid, 0);
  return slope.every(Number.isFinite) ? slope : undefined;
}

/** Whether the source and the boundary data are known not to vary in time. */
export function hasSteadySupply({ source, boundary }: FieldEquation): boolean {
  const sides = [boundary.x, boundary.y].flatMap((ends) =>
    !ends || ends === 'periodic' ? [] : [ends.lower, ends.upper],
  );
  return ![source, ...sides.map(({ data }) => data)].some((f) => dependsOn(f, 't'));
}
