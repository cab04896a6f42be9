import type { RightHandSide, Watch } from '@fracsolve/core';
import type { Evaluator } from './closures.js';
import { explainTree } from './describe.js';
import { compileTree } from '../singularities/gaps.js';
import { isJump } from '../singularities/hazards.js';
import { estimate } from '../singularities/limit.js';
import { splitLinear } from '../algebra/linear.js';
import { compileSlope } from './slope.js';
import { switchesOf } from '../singularities/switches.js';
import { TIME_SLOT, type Tree } from '../tree/tree.js';
import { watchTrees } from '../singularities/watches.js';

/** Unknown number i of a system lies in slot FIRST_UNKNOWN + i. */
export const FIRST_UNKNOWN = TIME_SLOT + 1;

const isUnknown = (slot: number): boolean => slot >= FIRST_UNKNOWN;

function load(slots: Float64Array, t: number, state: Float64Array): Float64Array {
  slots[TIME_SLOT] = t;
  for (let i = FIRST_UNKNOWN; i < slots.length; i++) slots[i] = state[i - FIRST_UNKNOWN];
  return slots;
}

/** An event's jump does not act on the solution, so it is not held. A step only ends on it, as on a kink. */
function toLanding(watch: Watch): Watch[] {
  if (watch.kind === 'stairs') return [];
  return [watch.kind === 'jump' ? Object.assign(watch, { kind: 'kink', hold: undefined }) : watch];
}

/** A tree in the time and in `size` unknowns as a function. */
export function toStateFunction(tree: Tree, size: number): (t: number, state: Float64Array) => number {
  const slots = new Float64Array(FIRST_UNKNOWN + size);
  const evaluate = compileTree(tree, isUnknown);
  return (t, state) => evaluate(load(slots, t, state));
}

/**
 * One tree for each unknown as the right-hand side of a system, with all that the trees can tell about it. The steps must
 * also see the pulses, jumps and poles of the `events`, since no later search can find one that is flat at its samples.
 */
export function toRightHandSide(
  written: readonly Tree[],
  texts: readonly string[],
  events: readonly Tree[] = [],
): RightHandSide {
  const size = written.length;
  const { trees, watches: own } = watchTrees(written, FIRST_UNKNOWN, size);
  const watches = [...own, ...watchTrees(events, FIRST_UNKNOWN, size).watches.flatMap(toLanding)];
  const slots = new Float64Array(FIRST_UNKNOWN + size);
  const rows = trees.map((tree) => compileTree(tree, isUnknown));
  const splits = trees.map((tree) => splitLinear(tree, isUnknown));
  let entries: readonly { readonly at: number; readonly slope: Evaluator }[] | undefined;

  function rhs(t: number, state: Float64Array, out: Float64Array): void {
    load(slots, t, state);
    for (let i = 0; i < size; i++) out[i] = rows[i](slots);
  }

  function jacobian(t: number, state: Float64Array, out: Float64Array): void {
    entries ??= trees.flatMap((tree, i) =>
      [...tree.slots].filter(isUnknown).map((slot) => ({
        at: i * size + slot - FIRST_UNKNOWN,
        slope: compileSlope(tree, rows[i], slot, isUnknown),
      })),
    );
    load(slots, t, state);
    for (const { at, slope } of entries) out[at] = slope(slots);
  }

  function rounding(t: number, state: Float64Array, out: Float64Array): void {
    load(slots, t, state);
    written.forEach((tree, i) => (out[i] = estimate(tree, slots, isJump).error));
  }

  function linearPart(): Float64Array {
    const matrix = new Float64Array(size * size);
    splits.forEach(({ coefficients }, i) => {
      for (const [slot, coefficient] of coefficients) matrix[i * size + slot - FIRST_UNKNOWN] = coefficient;
    });
    return matrix;
  }

  function explain(t: number, state: Float64Array): string | undefined {
    load(slots, t, state);
    const failing = rows.findIndex((row) => !Number.isFinite(row(slots)));
    return failing < 0 ? undefined : explainTree(written[failing], slots);
  }

  const affine = splits.every(({ rest }) => ![...rest.slots].some(isUnknown));
  const switches = switchesOf([...written, ...events], isUnknown);
  return Object.assign(rhs, { texts, jacobian, linearPart, affine, switches, watches, rounding, explain });
}
