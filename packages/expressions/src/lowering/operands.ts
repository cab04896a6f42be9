// A derivative of an expression becomes derivatives of unknowns and of known functions of time.
import { highestOrder, type Offset } from '@fracsolve/core';
import { excerpt } from '@fracsolve/core/internal';
import { splitLinear } from '../algebra/linear.js';
import { formatTree } from '../compile/describe.js';
import { isSolution } from '../compile/state-slots.js';
import { toTimeFunction } from '../compile/time-function.js';
import { isJump } from '../singularities/hazards.js';
import { findNode, holds, isOperator, operate, type OperatorNode } from '../tree/operators.js';
import { rewrite } from '../tree/rewrite.js';
import { add, constant, isConstant, multiply, sum, type Tree } from '../tree/tree.js';
import type { Draft, Equation } from './draft.js';
import { beforeStart, givenInitial, levelsOf, missingInitial, nearStart, startValues } from './start.js';

type Derivative = OperatorNode<'derivative'>['operator'];

const levelCount = ({ spec }: Derivative): number => Math.ceil(highestOrder(spec.order));

function mayJump(tree: Tree): boolean {
  const jumps = (node: Tree): boolean =>
    isOperator(node, 'input') ? node.operator.signal.smoothness < 1 : node.kind === 'apply' && isJump(node);
  return findNode(tree, jumps) !== undefined;
}

/** The derivative of a tree in the time that had the values `before` until the start. */
function ofKnown(draft: Draft, derivative: Derivative, known: Tree, before: readonly number[], name = known): Tree {
  const { spec, place } = derivative;
  const count = levelCount(derivative);
  const levels = levelsOf(known, count, place);
  const first = startValues(draft, known, count, place);
  const jumping = levels.findIndex((level, k) => first[k] !== before[k] || mayJump(level));
  if (jumping >= 0 && jumping < count - 1) {
    const what = `${jumping ? 'a rate of ' : ''}${excerpt(formatTree(name))}`;
    const remedy = 'Give it a ramp in the place of the step, and write corners with min and max.';
    place.refuse(`${what} jumps, so its derivative of an order above ${jumping + 1} has no value. ${remedy}`);
  }
  const isPlain = spec.type === 'caputo' && jumping < 0;
  if (isPlain && known.kind === 'constant') return constant(0);
  if (isPlain && spec.order === count && !spec.orderAt) return levelsOf(known, count + 1, place)[count];
  // A derivative of the Riemann–Liouville kind sees its operand start from 0.
  const mayStepFromZero = spec.type !== 'caputo' && first.some(Boolean);
  const offset: Offset = { levels: levels.map(toTimeFunction), before, jumps: jumping >= 0 || mayStepFromZero };
  return operate({ ...derivative, offset }, name);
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
  const near = nearStart(draft, operand, initialOf);
  const initial = startValues(draft, near, count, place);
  const name = `(${formatTree(operand)})${count > 1 ? ` of order ${count}` : ''}`;
  const unknown = draft.auxiliary(name, (own) => {
    draft.operands.push({ unknown: own, operand, order: count });
    return { left: own, right: operand, place, initial: initial.map(constant) };
  });
  // An input may step at the start. The unknown starts after that step, so the derivative is told of it apart.
  const step = startValues(draft, beforeStart(draft, near), count, place).map((value, k) => value - initial[k]);
  const ofUnknown = operate(derivative, unknown);
  return step.some(Boolean) ? add(ofUnknown, ofKnown(draft, derivative, constant(0), step, operand)) : ofUnknown;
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
  const before = startValues(draft, beforeStart(draft, rest), levelCount(derivative), derivative.place);
  return sum([...terms, isConstant(rest, 0) ? rest : ofKnown(draft, derivative, rest, before)]);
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
