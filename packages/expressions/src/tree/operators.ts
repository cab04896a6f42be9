// The nodes of a tree that are no function of their arguments' present values. Lowering removes all but the inputs.
import type { Axis, DerivativeSpec, KeyPath, Offset, TimeFunction } from '@fracsolve/core';
import type { Signal } from '../inputs/signal.js';
import { apply, slot, TIME_SLOT, type Application, type Tree } from './tree.js';

/** Where something stands in the user's text. */
export interface Place {
  readonly path: KeyPath;
  refuse(reason: string): never;
}

interface Convolution {
  /** As it is written before its operand, such as `D[0.5]`. */
  readonly label: string;
  /** An integral has the derivative that undoes it. */
  readonly spec: DerivativeSpec;
  readonly place: Place;
}

/** What a node does in space. Lowering turns `grad` and `div` into derivatives along the axes. */
export type SpaceOperation =
  | { readonly kind: 'grad' | 'div' }
  | { readonly kind: 'partial'; readonly axis: Axis }
  | { readonly kind: 'left' | 'right' | 'riesz'; readonly axis: Axis; readonly order: number }
  | { readonly kind: 'spectral'; readonly power: number };

export type Operator =
  /** `label` tells it from every other, as `dx` or `riesz[1.5, x]` do. */
  | { readonly kind: 'space'; readonly label: string; readonly operation: SpaceOperation; readonly place: Place }
  /** Of a known function of time, it also has that function as an `offset`. */
  | (Convolution & { readonly kind: 'derivative'; readonly offset?: Offset })
  | (Convolution & { readonly kind: 'integral' })
  /** The operand at an earlier time. */
  | { readonly kind: 'delay'; readonly readTime: TimeFunction; readonly time: Tree; readonly place: Place }
  /** The operand at one fixed time, in a condition. */
  | { readonly kind: 'sample'; readonly time: Tree }
  /** A measured signal, at the time that the operand gives. */
  | { readonly kind: 'input'; readonly signal: Signal; readonly place: Place }
  /** The three functions of a complex number that are not analytic. */
  | { readonly kind: 'part'; readonly part: 're' | 'im' | 'conj' };

export type OperatorNode<Kind extends Operator['kind'] = Operator['kind']> = Application & {
  readonly operator: Extract<Operator, { kind: Kind }>;
};

export const TIME = /* @__PURE__ */ slot(TIME_SLOT, 't');

/** The time is a second argument, which keeps the integral of a constant from being folded into a constant. */
export function operate(operator: Operator, operand: Tree): Tree {
  if (operator.kind === 'input' && operand.kind === 'constant')
    return { ...operand, value: operator.signal.at(operand.value) };
  return { ...(apply('operator', operand, TIME) as Application), operator };
}

export function isOperator<Kind extends Operator['kind']>(tree: Tree, kind: Kind): tree is OperatorNode<Kind> {
  return tree.kind === 'apply' && tree.operator?.kind === kind;
}

/** The first node, from the root down, that passes a test. */
export function findNode(tree: Tree, test: (node: Tree) => boolean): Tree | undefined {
  if (test(tree)) return tree;
  for (const arg of tree.kind === 'apply' ? tree.args : []) {
    const found = findNode(arg, test);
    if (found) return found;
  }
  return undefined;
}

export function holds(tree: Tree, ...kinds: Operator['kind'][]): boolean {
  return findNode(tree, (node) => kinds.some((kind) => isOperator(node, kind))) !== undefined;
}
