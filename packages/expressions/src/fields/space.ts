// Brings the derivatives in space to the two forms that a grid takes: the slope of a field, and the divergence of a flux
// that holds fields and slopes. Operators in time move to the outside, where they can be split off.
import type { Axis } from '@fracsolve/core';
import { excerpt } from '@fracsolve/core/internal';
import { differentiate } from '../algebra/differentiate.js';
import { formatTree } from '../compile/describe.js';
import type { Draft } from '../lowering/draft.js';
import { isOperator, operate, type OperatorNode, type Place } from '../tree/operators.js';
import { rewrite, substitute } from '../tree/rewrite.js';
import { constant, isConstant, multiply, sum, type Slot, type Tree } from '../tree/tree.js';
import type { Jumps } from './jumps.js';
import { inSpace } from './scope.js';
import {
  fieldsIn,
  HIGHEST_ORDER,
  isField,
  isFixed,
  isLeaf,
  operationOf,
  PLACE,
  replaceOuter,
  sumOf,
  termsOf,
  totalOrder,
  type Term,
} from './terms.js';

type Space = OperatorNode<'space'>['operator'];

/** What the rules of this file work on. */
interface Setting {
  readonly draft: Draft;
  readonly jumps: Jumps;
}

/** The derivative along an axis by the chain rule, in the slopes of the fields. Their conditions then hold in it. */
function chainRule(setting: Setting, tree: Tree, axis: Axis, place: Place): Tree {
  const atoms = new Map<string, readonly [Slot, Tree]>();
  const plain = replaceOuter(tree, (node) => {
    if (!isField(node) && (node.kind !== 'apply' || !node.operator || isOperator(node, 'input'))) return undefined;
    const name = formatTree(node);
    if (!atoms.has(name)) atoms.set(name, [setting.draft.newSlot(name), node]);
    return atoms.get(name)?.[0];
  });
  function partialBy(index: number): Tree {
    const slope = setting.jumps.along(tree, axis) ? undefined : differentiate(plain, index);
    const remedy = 'Write a corner with min, max or abs, and a layered material as div(k*grad(u)).';
    return (
      slope ??
      place.refuse(
        `${excerpt(formatTree(tree))} may jump or has no known slope, so it has no second derivative. ${remedy}`,
      )
    );
  }
  const slopeOf = (atom: Tree): Tree =>
    atom.kind === 'apply' && atom.operator && !isOperator(atom, 'space')
      ? operate(atom.operator, chainRule(setting, atom.args[0], axis, place))
      : inSpace({ kind: 'partial', axis }, atom, place);
  const terms = [...atoms.values()].map(([{ slot }, atom]) => multiply(partialBy(slot), slopeOf(atom)));
  const back = new Map([...atoms.values()].map(([{ slot }, atom]) => [slot, atom]));
  return substitute(sum([partialBy(PLACE[axis].slot), ...terms]), back);
}

/** The flux of such a term would jump as the field passes the corner, and no Newton's method could follow that. */
function checkCorners(operand: Tree, { refuse }: Place): void {
  const corner = termsOf(operand).find(
    ({ atom }) => atom?.kind === 'apply' && ['min', 'max', 'abs'].includes(atom.operation),
  )?.atom;
  if (!corner) return;
  const remedy = 'Name the whole operand, as in T = …, and give the boundary conditions for T by name.';
  refuse(`${excerpt(formatTree(corner))} has a corner in the field, and so no second derivative. ${remedy}`);
}

/** The operand of an operator, with every derivative in it written in slopes. */
function inSlopes(setting: Setting, operand: Tree): Tree {
  return rewrite(operand, (node) => {
    const operation = operationOf(node);
    if (operation?.kind !== 'partial' || !isOperator(node, 'space') || isLeaf(node.args[0])) return undefined;
    checkCorners(node.args[0], node.operator.place);
    return chainRule(setting, node.args[0], operation.axis, node.operator.place);
  });
}

function act(setting: Setting, space: Space, operand: Tree): Tree {
  const { operation, place } = space;
  const parts: Tree[] = [];
  const together: Term[] = [];
  for (const term of termsOf(inSlopes(setting, operand))) {
    const { factor, atom } = term;
    const slope = !atom && operation.kind === 'partial' && setting.jumps.slopeOf(factor, operation.axis);
    if (slope) parts.push(slope);
    else if (atom && isFixed(factor) && (isOperator(atom, 'derivative') || isOperator(atom, 'integral')))
      parts.push(operate(atom.operator, act(setting, space, multiply(factor, atom.args[0]))));
    else if (atom && factor.kind === 'constant' && (isLeaf(atom) || operation.kind === 'spectral'))
      parts.push(multiply(factor, operate(space, atom)));
    else together.push(term);
  }
  const rest = sumOf(together);
  if (operation.kind !== 'partial' && !isConstant(rest, 0) && fieldsIn(rest).length === 0)
    place.refuse(`this operator acts on fields, and ${excerpt(formatTree(rest))} holds none. Write out its value.`);
  return sum([...parts, isConstant(rest, 0) ? constant(0) : operate(space, rest)]);
}

export function lowerSpace(draft: Draft, jumps: Jumps): void {
  draft.map((tree) =>
    rewrite(tree, (node) => {
      if (!isOperator(node, 'space')) return undefined;
      if (totalOrder(node) > HIGHEST_ORDER)
        node.operator.place.refuse(
          'this is a third derivative in space, or a higher one, and an equation may hold those up to the second order. Add a field, as in w = u_xx, and write the rest in w.',
        );
      return act({ draft, jumps }, node.operator, node.args[0]);
    }),
  );
}
