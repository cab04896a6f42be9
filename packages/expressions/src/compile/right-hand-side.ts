import type { Past, RightHandSide, SparseSlopes, Watch } from '@fracsolve/core';
import type { Evaluator } from './closures.js';
import { explainTree, formatTree } from './describe.js';
import { compileTree } from '../singularities/gaps.js';
import { isJump } from '../singularities/hazards.js';
import { estimate } from '../singularities/limit.js';
import { splitLinear, type LinearSplit } from '../algebra/linear.js';
import { compileSlope } from './slope.js';
import { switchesOf } from '../singularities/switches.js';
import { FIRST_UNKNOWN, isSolution, StateSlots, type Load } from './state-slots.js';
import { isOperator } from '../tree/operators.js';
import { rewrite } from '../tree/rewrite.js';
import { constant, type Tree } from '../tree/tree.js';
import { watchTrees } from '../singularities/watches.js';

/** An event's jump does not act on the solution, so it is not held. A step only ends on it, as on a kink. */
function toLanding(watch: Watch): Watch[] {
  if (watch.kind === 'stairs') return [];
  return [watch.kind === 'jump' ? Object.assign(watch, { kind: 'kink', hold: undefined }) : watch];
}

/** A tree in the time and the unknowns as a function. */
export function toStateFunction(tree: Tree, layout: StateSlots): (t: number, state: Float64Array) => number {
  const load = layout.loaderOf([tree]);
  const evaluate = compileTree(tree, isSolution);
  return (t, state) => evaluate(load(t, state));
}

/** An entry for each unknown that each tree reads. `compiled` and `splits` are those of the trees. */
function slopesOf(
  trees: readonly Tree[],
  compiled: readonly Evaluator[],
  splits: readonly LinearSplit[],
  layout: StateSlots,
  load: Load,
): SparseSlopes {
  const uses = trees.map((tree) => layout.unknownsOf(tree));
  const rows = new Int32Array(uses.flatMap((own, i) => own.map(() => i)));
  const columns = new Int32Array(uses.flat());
  let slopes: readonly Evaluator[] | undefined;
  return {
    rows,
    columns,
    jacobian(t, state, out) {
      slopes ??= Array.from(rows, (i, k) =>
        compileSlope(trees[i], compiled[i], FIRST_UNKNOWN + columns[k], isSolution),
      );
      const slots = load(t, state);
      for (let k = 0; k < slopes.length; k++) out[k] = slopes[k](slots);
    },
    linearPart: () => Float64Array.from(rows, (i, k) => splits[i].coefficients.get(FIRST_UNKNOWN + columns[k]) ?? 0),
  };
}

/** Nothing, where no input has a value before the start. */
function withInputsBefore(written: readonly Tree[], layout: StateSlots): RightHandSide | undefined {
  function valueBefore(node: Tree): Tree | undefined {
    const before = isOperator(node, 'input') ? node.operator.signal.before : undefined;
    return before === undefined ? undefined : constant(before);
  }
  const trees = written.map((tree) => rewrite(tree, valueBefore));
  return trees.every((tree, i) => tree === written[i]) ? undefined : toRightHandSide(trees, layout, []);
}

/**
 * One tree for each unknown as the right-hand side of a system, with all that the trees can tell about it. The steps must
 * also see the pulses, jumps and poles of the `events`, since no later search can find one that is flat at its samples.
 */
export function toRightHandSide(written: readonly Tree[], layout: StateSlots, events: readonly Tree[]): RightHandSide {
  const { size, delayed, isUnknown } = layout;
  const { trees, watches: own } = watchTrees(written, layout);
  const watches = [...own, ...watchTrees(events, layout).watches.flatMap(toLanding)];
  const load = layout.loaderOf(written);
  const rows = trees.map((tree) => compileTree(tree, isSolution));
  const splits = trees.map((tree) => splitLinear(tree, isUnknown));
  const sparse = slopesOf(trees, rows, splits, layout, load);

  function rhs(t: number, state: Float64Array, out: Float64Array): void {
    const slots = load(t, state);
    for (let i = 0; i < size; i++) out[i] = rows[i](slots);
  }

  /** Puts the values of the entries in their places in a dense matrix. */
  function spread(values: Float64Array, matrix: Float64Array): Float64Array {
    for (let k = 0; k < values.length; k++) matrix[sparse.rows[k] * size + sparse.columns[k]] = values[k];
    return matrix;
  }

  const slopes = new Float64Array(sparse.rows.length);
  function jacobian(t: number, state: Float64Array, out: Float64Array): void {
    sparse.jacobian(t, state, slopes);
    spread(slopes, out);
  }

  function rounding(t: number, state: Float64Array, out: Float64Array): void {
    const slots = load(t, state);
    written.forEach((tree, i) => (out[i] = estimate(tree, slots, isJump).error));
  }

  function explain(t: number, state: Float64Array): string | undefined {
    const slots = load(t, state);
    const failing = rows.findIndex((row) => !Number.isFinite(row(slots)));
    return failing < 0 ? undefined : explainTree(written[failing], slots);
  }

  const affine = splits.every(({ rest }) => ![...rest.slots].some(isUnknown));
  const switches = switchesOf([...written, ...events], isSolution);
  const texts = written.map(formatTree);
  const known = Object.assign(rhs, {
    texts,
    jacobian,
    linearPart: () => spread(sparse.linearPart(), new Float64Array(size * size)),
    sparse,
    affine,
    switches,
    watches,
    rounding,
    explain,
    before: withInputsBefore(written, layout),
  });
  if (delayed.length === 0) return known;
  return Object.assign(known, {
    readTimes: [...new Set(delayed.map(({ readTime }) => readTime))],
    withPast: (past: Past) => toRightHandSide(written, new StateSlots(size, delayed, past), events),
  });
}
