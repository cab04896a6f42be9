import type { Point, Points, ScalarFunction, Seam, SeparatedFunction, Variable } from '@fracsolve/core';
import { toArrayEvaluator, type ArrayEvaluator } from './arrays.js';
import type { Evaluator } from './closures.js';
import { explainTree, formatTree } from './describe.js';
import { differentiate } from '../algebra/differentiate.js';
import { compileTree, divisorsOf } from '../singularities/gaps.js';
import { isLinearIn } from '../algebra/linear.js';
import { separate } from '../algebra/separate.js';
import { compileSlope } from './slope.js';
import { seamsOf } from '../singularities/seams.js';
import { switchesOf } from '../singularities/switches.js';
import { isConstant, TIME_SLOT, type Tree } from '../tree/tree.js';

const X = 2;
const Y = 3;
const U = 4;
const ALPHA = 5;

export const POINT_SLOTS: Readonly<Record<Variable, number>> = { x: X, y: Y, t: TIME_SLOT, u: U, alpha: ALPHA };

const isUnknown = (slot: number): boolean => slot === U;
const isSpace = (slot: number): boolean => slot === X || slot === Y;

function load(slots: Float64Array, point: Readonly<Point>): Float64Array {
  slots[TIME_SLOT] = point.t;
  slots[X] = point.x;
  slots[Y] = point.y;
  slots[U] = point.u;
  slots[ALPHA] = point.alpha;
  return slots;
}

/** Nothing for a tree that may have a gap in x, y or t, since the values beside one need care too. */
function overArrays(tree: Tree, evaluate: Evaluator): ScalarFunction['tabulate'] {
  if (!divisorsOf(tree).every((divisor) => [...divisor.slots].every(isUnknown))) return undefined;
  const slots = new Float64Array(ALPHA + 1);
  let compiled: ArrayEvaluator | undefined;
  return ({ t, x, y, u }: Points, out) => {
    compiled ??= toArrayEvaluator(tree, (slot) => isSpace(slot) || isUnknown(slot), evaluate);
    slots[TIME_SLOT] = t;
    compiled(slots, [undefined, undefined, x, y, u], out);
  };
}

/** A tree in x, y, t, u and alpha as a function of a point, with all that the tree can tell about it. */
export function toScalarFunction(
  tree: Tree,
  text?: string,
  evaluate: Evaluator = compileTree(tree, isUnknown),
): ScalarFunction {
  const slots = new Float64Array(ALPHA + 1);
  const derivatives = new Map<Variable, ScalarFunction | undefined>();
  let separated: SeparatedFunction | undefined;
  let seams: Seam[] | undefined;

  function derive(variable: Variable): ScalarFunction | undefined {
    const derivative = differentiate(tree, POINT_SLOTS[variable]);
    if (!derivative || variable !== 'u') return derivative && toScalarFunction(derivative);
    return toScalarFunction(derivative, undefined, compileSlope(tree, evaluate, U, isUnknown));
  }

  function split(): SeparatedFunction {
    const { products, rest } = separate(tree, isSpace);
    return {
      products: products.map(({ space, time }) => ({ space: toScalarFunction(space), time: toScalarFunction(time) })),
      rest: isConstant(rest, 0) ? undefined : toScalarFunction(rest),
    };
  }

  return Object.assign((point: Readonly<Point>) => evaluate(load(slots, point)), {
    text: text ?? formatTree(tree),
    variables: (Object.keys(POINT_SLOTS) as Variable[]).filter((variable) => tree.slots.has(POINT_SLOTS[variable])),
    switches: switchesOf([tree], () => false),
    seams: () =>
      (seams ??= seamsOf(tree, isSpace, isUnknown).map(({ kind, argument }) => ({
        kind,
        argument: toScalarFunction(argument),
      }))),
    derivative(variable: Variable) {
      if (!derivatives.has(variable)) derivatives.set(variable, derive(variable));
      return derivatives.get(variable);
    },
    tabulate: overArrays(tree, evaluate),
    linearInU: isLinearIn(tree, U),
    separate: () => (separated ??= split()),
    explain: (point: Readonly<Point>) => explainTree(tree, load(slots, point)),
  });
}
