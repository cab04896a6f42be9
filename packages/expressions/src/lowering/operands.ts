// A derivative of an expression becomes derivatives of unknowns and of known functions of time.
import { highestOrder, type Interval, type Offset } from '@fracsolve/core';
import { excerpt, firstBelow } from '@fracsolve/core/internal';
import { splitLinear } from '../algebra/linear.js';
import { formatTree } from '../compile/describe.js';
import { isSolution } from '../compile/state-slots.js';
import { toTimeFunction } from '../compile/time-function.js';
import { divisorsOf } from '../singularities/gaps.js';
import { hazardOf, isJump } from '../singularities/hazards.js';
import { findNode, holds, isOperator, operate, type OperatorNode } from '../tree/operators.js';
import { rewrite } from '../tree/rewrite.js';
import { apply, constant, isConstant, multiply, sum, type Tree } from '../tree/tree.js';
import type { Draft, Equation } from './draft.js';
import { beforeStart, givenInitial, levelsOf, missingInitial, nearStart, startValues } from './start.js';

type Derivative = OperatorNode<'derivative'>['operator'];

const levelCount = ({ spec }: Derivative): number => Math.ceil(highestOrder(spec.order));

/** A divisor that comes this near 0, as a share of its size at the ends of the span, is taken to reach it. */
const REACHES_ZERO = 1e-9;

/** Whether a tree in the time may jump after the start: by a step of its own, or as (t − 1)/abs(t − 1) does. */
export function mayJump(tree: Tree, [start, end]: Interval): boolean {
  const steps = (node: Tree): boolean =>
    isOperator(node, 'input') ? node.operator.signal.smoothness < 1 : node.kind === 'apply' && isJump(node);
  const isCorner = (node: Tree): boolean => node.kind === 'apply' && hazardOf(node)?.kind === 'kink';
  function reachesZero(divisor: Tree): boolean {
    const size = toTimeFunction(apply('abs', divisor));
    const from = start + REACHES_ZERO * (end - start);
    return firstBelow(size, [from, end], REACHES_ZERO * Math.min(size(from), size(end))) !== undefined;
  }
  return (
    findNode(tree, steps) !== undefined ||
    divisorsOf(tree).some((divisor) => findNode(divisor, isCorner) && reachesZero(divisor))
  );
}

/** The derivative of a tree in the time alone. */
function ofKnown(draft: Draft, derivative: Derivative, known: Tree): Tree {
  const { spec, place } = derivative;
  const count = levelCount(derivative);
  const levels = levelsOf(known, count, place);
  const first = startValues(draft, known, count, place);
  const before = startValues(draft, beforeStart(draft, known), count, place);
  const jumping = levels.findIndex((level, k) => first[k] !== before[k] || mayJump(level, draft.time));
  if (jumping >= 0 && jumping < count - 1) {
    const what = `${jumping ? 'a rate of ' : ''}${excerpt(formatTree(known))}`;
    const remedy = 'Give it a ramp in the place of the step, and write corners with min and max.';
    place.refuse(`${what} jumps, so its derivative of an order above ${jumping + 1} has no value. ${remedy}`);
  }
  const isPlain = spec.type === 'caputo' && jumping < 0;
  if (isPlain && known.kind === 'constant') return constant(0);
  if (isPlain && spec.order === count && !spec.orderAt) return levelsOf(known, count + 1, place)[count];
  // A derivative of the Riemann–Liouville kind sees its operand start from 0.
  const mayStepFromZero = spec.type !== 'caputo' && first.some(Boolean);
  const offset: Offset = { levels: levels.map(toTimeFunction), before, jumps: jumping >= 0 || mayStepFromZero };
  return operate({ ...derivative, offset }, known);
}

/** An operand that is not linear becomes an auxiliary unknown, which a constraint ties to it. */
function ofNonlinear(draft: Draft, derivative: Derivative, operand: Tree): Tree {
  const { place } = derivative;
  const count = levelCount(derivative);
  function initialOf(equation: Equation): number[] {
    const values = givenInitial(draft, equation, count);
    const { name } = equation.unknown;
    if (!values) throw missingInitial(equation);
    if (values.length < count)
      place.refuse(
        `this derivative needs ${count} initial values of ${name}. Write: ${name}: [${name}(0), ${name}'(0)${count > 2 ? ', …' : ''}]`,
      );
    equation.initialUsed = Math.max(equation.initialUsed ?? 0, count);
    return values;
  }
  const initial = startValues(draft, beforeStart(draft, nearStart(draft, operand, initialOf)), count, place);
  const name = `(${formatTree(operand)})${count > 1 ? ` of order ${count}` : ''}`;
  const unknown = draft.auxiliary(name, (own) => {
    draft.operands.push({ unknown: own, operand, order: count });
    return { left: own, right: operand, place, initial: initial.map(constant) };
  });
  return operate(derivative, unknown);
}

function lowerOperand(draft: Draft, derivative: Derivative, operand: Tree): Tree {
  if (holds(operand, 'derivative')) {
    const remedy = 'Name the inner one, as in v = D[0.5] y, and give v an initial value.';
    derivative.place.refuse(`a derivative of a derivative needs an initial value of its own. ${remedy}`);
  }
  const { coefficients, rest } = splitLinear(operand, isSolution);
  if ([...rest.slots].some(isSolution)) return ofNonlinear(draft, derivative, operand);
  const terms = [...coefficients].map(([index, coefficient]) =>
    multiply(constant(coefficient), operate(derivative, (draft.equationOf(index) as Equation).unknown)),
  );
  return sum([...terms, isConstant(rest, 0) ? rest : ofKnown(draft, derivative, rest)]);
}

export function lowerOperands(draft: Draft): void {
  function lowerNode(node: Tree): Tree | undefined {
    if (!isOperator(node, 'derivative')) return undefined;
    const [operand] = node.args;
    return operand.kind === 'slot' && isSolution(operand.slot)
      ? undefined
      : lowerOperand(draft, node.operator, operand);
  }
  draft.map((tree) => rewrite(tree, lowerNode));
}
