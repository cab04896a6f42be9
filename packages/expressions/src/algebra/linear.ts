import { add, constant, divide, multiply, negate, subtract, type Tree } from '../tree/tree.js';

/** Σ coefficient · slot + rest. */
export interface LinearSplit {
  readonly coefficients: ReadonlyMap<number, number>;
  readonly rest: Tree;
}

/** Takes the terms out of a tree that are a constant times one of the chosen slots. */
export function splitLinear(tree: Tree, isChosen: (slot: number) => boolean): LinearSplit {
  const coefficients = new Map<number, number>();

  function strip(node: Tree, factor: number): Tree {
    if (node.kind === 'slot' && isChosen(node.slot)) {
      coefficients.set(node.slot, (coefficients.get(node.slot) ?? 0) + factor);
      return constant(0);
    }
    if (node.kind !== 'apply' || ![...node.slots].some(isChosen)) return node;
    const [a, b] = node.args;
    switch (node.operation) {
      case '+':
        return add(strip(a, factor), strip(b, factor));
      case '-':
        return subtract(strip(a, factor), strip(b, -factor));
      case 'negate':
        return negate(strip(a, -factor));
      case '*':
        if (a.kind === 'constant') return multiply(a, strip(b, factor * a.value));
        return b.kind === 'constant' ? multiply(strip(a, factor * b.value), b) : node;
      case '/':
        return b.kind === 'constant' ? divide(strip(a, factor / b.value), b) : node;
      default:
        return node;
    }
  }

  return { rest: strip(tree, 1), coefficients };
}

/** Whether the tree is a · slot + b, where a and b may depend on the other slots. */
export function isLinearIn(tree: Tree, slot: number): boolean {
  if (tree.kind !== 'apply' || !tree.slots.has(slot)) return true;
  const { operation, args } = tree;
  const holders = args.filter((arg) => arg.slots.has(slot));
  const scales = (operation === '*' && holders.length === 1) || (operation === '/' && !args[1].slots.has(slot));
  return (scales || ['+', '-', 'negate'].includes(operation)) && holders.every((arg) => isLinearIn(arg, slot));
}
