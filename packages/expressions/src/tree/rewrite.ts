import { operate } from './operators.js';
import { add, apply, choose, divide, multiply, negate, power, subtract, type Application, type Tree } from './tree.js';

const BUILDERS: Readonly<Record<string, (...args: Tree[]) => Tree>> = {
  '+': add,
  '-': subtract,
  '*': multiply,
  '/': divide,
  '^': power,
  negate,
  if: choose,
};

/** The same operation on other arguments, simplified as it was at first. */
export function withArguments({ operation, operator }: Application, args: readonly Tree[]): Tree {
  if (operator) return operate(operator, args[0]);
  return BUILDERS[operation]?.(...args) ?? apply(operation, ...args);
}

/**
 * Replaces nodes, from the leaves up. `replace` gives nothing for a node that stays. With `keepsMeaning`, a node whose
 * arguments change still shows the user's text in messages.
 */
export function rewrite(tree: Tree, replace: (node: Tree) => Tree | undefined, keepsMeaning = true): Tree {
  let node = tree;
  if (tree.kind === 'apply') {
    const args = tree.args.map((arg) => rewrite(arg, replace, keepsMeaning));
    if (args.some((arg, i) => arg !== tree.args[i])) {
      node = withArguments(tree, args);
      // What simplifies to one of its arguments has been through `replace` already.
      if (args.includes(node)) return node;
      if (keepsMeaning && node.kind === 'apply' && node.operation === tree.operation)
        node = { ...node, text: tree.text };
    }
  }
  return replace(node) ?? node;
}

/** The tree with other trees in the place of some slots. */
export function substitute(tree: Tree, values: ReadonlyMap<number, Tree>, keepsMeaning = true): Tree {
  if (![...tree.slots].some((index) => values.has(index))) return tree;
  return rewrite(tree, (node) => (node.kind === 'slot' ? values.get(node.slot) : undefined), keepsMeaning);
}
