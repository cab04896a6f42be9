// The parts of a tree in the place, the time and the fields: what is known beforehand, and what is not.
import type { Axis } from '@fracsolve/core';
import { POINT_SLOTS } from '../compile/scalar-function.js';
import { isJump } from '../singularities/hazards.js';
import { findNode, holds, isOperator, type OperatorNode, type SpaceOperation } from '../tree/operators.js';
import { withArguments } from '../tree/rewrite.js';
import {
  apply,
  choose,
  constant,
  divide,
  isConstant,
  multiply,
  negate,
  slot,
  sum,
  TIME_SLOT,
  type Slot,
  type Tree,
} from '../tree/tree.js';

/** The place has the slots of a point, so that a known tree compiles as any coefficient does. The fields follow. */
export const FIRST_FIELD = Math.max(...Object.values(POINT_SLOTS)) + 1;
export const PLACE: Readonly<Record<Axis, Slot>> = { x: slot(POINT_SLOTS.x, 'x'), y: slot(POINT_SLOTS.y, 'y') };

export const isField = (tree: Tree): tree is Slot => tree.kind === 'slot' && tree.slot >= FIRST_FIELD;
export const fieldsIn = (tree: Tree): number[] => [...tree.slots].filter((index) => index >= FIRST_FIELD);

/** A field, now or at an earlier time. */
export const isLeaf = (tree: Tree): boolean => isField(isOperator(tree, 'delay') ? tree.args[0] : tree);

/** Whether the tree is a plain function of the place and the time. */
export function isKnown(tree: Tree): boolean {
  return fieldsIn(tree).length === 0 && !holds(tree, 'derivative', 'integral', 'delay', 'space');
}

export const isFixed = (known: Tree): boolean => !known.slots.has(TIME_SLOT);

/** Whether a tree may jump along an axis, by itself or where a field passes a threshold. */
export function jumpsAlong(tree: Tree, axis: Axis): boolean {
  const moves = (node: Tree): boolean => node.slots.has(PLACE[axis].slot) || fieldsIn(node).length > 0;
  return findNode(tree, (node) => node.kind === 'apply' && isJump(node) && moves(node)) !== undefined;
}

export function operationOf(tree: Tree | undefined): SpaceOperation | undefined {
  return tree && isOperator(tree, 'space') ? tree.operator.operation : undefined;
}

export function isPartial(tree: Tree | undefined, axis: Axis): tree is OperatorNode<'space'> {
  const operation = operationOf(tree);
  return operation?.kind === 'partial' && operation.axis === axis;
}

/** A known factor times an atom, which is no sum and has no known factor. Without an atom the term is known. */
export interface Term {
  readonly factor: Tree;
  readonly atom?: Tree;
}

/** The tree as a sum of terms, with known factors multiplied into its brackets. */
export function termsOf(tree: Tree, factor: Tree = constant(1)): Term[] {
  if (isKnown(tree)) return [{ factor: multiply(factor, tree) }].filter((term) => !isConstant(term.factor, 0));
  if (isConstant(factor, 0)) return [];
  const [a, b, c] = tree.kind === 'apply' ? tree.args : [];
  switch (tree.kind === 'apply' && tree.operation) {
    case '+':
      return [...termsOf(a, factor), ...termsOf(b, factor)];
    case '-':
      return [...termsOf(a, factor), ...termsOf(b, negate(factor))];
    case 'negate':
      return termsOf(a, negate(factor));
    case '*':
      if (isKnown(a)) return termsOf(b, multiply(factor, a));
      if (isKnown(b)) return termsOf(a, multiply(factor, b));
      break;
    case '/':
      if (isKnown(b)) return termsOf(a, divide(factor, b));
      break;
    case 'if': {
      const where = (condition: Tree): Tree => choose(condition, factor, constant(0));
      if (isKnown(a)) return [...termsOf(b, where(a)), ...termsOf(c, where(apply('==', a, constant(0))))];
    }
  }
  return [{ factor, atom: tree }];
}

export function sumOf(terms: readonly Term[]): Tree {
  return sum(terms.map(({ factor, atom }) => (atom ? multiply(factor, atom) : factor)));
}

/** Whether a tree is linear in the present fields, with factors that do not vary in time. */
export function isLinear(tree: Tree): boolean {
  const isLinearAtom = (atom: Tree): boolean => isField(atom) || (isOperator(atom, 'space') && isLinear(atom.args[0]));
  return termsOf(tree).every(({ factor, atom }) => !atom || (isFixed(factor) && isLinearAtom(atom)));
}

/** Replaces nodes from the root down, and leaves what lies below a replaced one. */
export function replaceOuter(tree: Tree, replace: (node: Tree) => Tree | undefined): Tree {
  const replaced = replace(tree);
  if (replaced || tree.kind !== 'apply') return replaced ?? tree;
  const args = tree.args.map((arg, k) => (tree.operator && k ? arg : replaceOuter(arg, replace)));
  if (args.every((arg, k) => arg === tree.args[k])) return tree;
  const node = withArguments(tree, args);
  return node.kind === 'apply' && !args.includes(node) && node.operation === tree.operation
    ? { ...node, text: tree.text }
    : node;
}

/** The highest order in space under which a chosen field stands, where `orderOf` gives that of one operation. */
export function spaceOrder(
  tree: Tree,
  isChosen: (field: Slot) => boolean,
  orderOf: (operation: SpaceOperation) => number,
): number {
  if (tree.kind !== 'apply') return isField(tree) && isChosen(tree) ? 0 : -Infinity;
  const [inner, operation] = [
    Math.max(...tree.args.map((arg) => spaceOrder(arg, isChosen, orderOf))),
    operationOf(tree),
  ];
  return inner + (operation ? orderOf(operation) : 0);
}

/** The highest order of an equation in space. A higher one needs more conditions than a field has sides. */
export const HIGHEST_ORDER = 2;

/** The highest order of all. A power of the Laplacian brings its own conditions, and counts as no more than it. */
export function totalOrder(tree: Tree): number {
  const orderOf = (operation: SpaceOperation): number =>
    'order' in operation ? operation.order : 'power' in operation ? Math.min(HIGHEST_ORDER, 2 * operation.power) : 1;
  return spaceOrder(tree, () => true, orderOf);
}
