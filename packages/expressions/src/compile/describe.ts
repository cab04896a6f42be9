import { excerpt, formatNumber } from '@fracsolve/core/internal';
import { compileTree } from '../singularities/gaps.js';
import { isComparison } from '../tree/operations.js';
import { TIME, type Operator } from '../tree/operators.js';
import type { Tree } from '../tree/tree.js';

function precedenceOf(tree: Tree): number {
  if (tree.kind !== 'apply') return tree.kind === 'constant' && tree.value < 0 ? 1 : 4;
  if (isComparison(tree.operation)) return 0;
  return { '+': 1, '-': 1, negate: 1, '*': 2, '/': 2, '^': 3 }[tree.operation as string] ?? 4;
}

function formatOperator(operator: Operator, operand: Tree): string {
  const inner = formatTree(operand);
  switch (operator.kind) {
    case 'input':
      return operand === TIME ? operator.signal.name : `${operator.signal.name}(${inner})`;
    case 'delay':
    case 'sample':
      return `${operand.kind === 'slot' ? inner : `(${inner})`}(${formatTree(operator.time)})`;
    case 'part':
      return `${operator.part}(${inner})`;
    case 'space':
      return `${operator.label}(${inner})`;
    default:
      if (operator.label.startsWith("'"))
        return operand.kind === 'slot' ? inner + operator.label : `(${inner})${operator.label}`;
      return operand.kind === 'slot' ? `${operator.label} ${inner}` : `${operator.label}(${inner})`;
  }
}

/** The tree as an expression: the user's own text where there is one. */
export function formatTree(tree: Tree): string {
  if (tree.kind !== 'apply') return tree.kind === 'slot' ? tree.name : String(tree.value);
  const { operation, args, text } = tree;
  if (text) return text;
  if (tree.operator) return formatOperator(tree.operator, args[0]);
  const precedence = precedenceOf(tree);
  if (precedence === 4) return `${operation}(${args.map(formatTree).join(', ')})`;
  const operand = (arg: Tree, least: number): string =>
    precedenceOf(arg) < least ? `(${formatTree(arg)})` : formatTree(arg);
  if (operation === 'negate') return `-${operand(args[0], 2)}`;
  const left = operand(args[0], precedence === 1 || precedence === 2 ? precedence : precedence + 1);
  return [left, operation, operand(args[1], precedence + 1)].join(precedence < 2 ? ' ' : '');
}

/** The innermost part of a tree that is not finite, as in "sqrt(1 - t) is NaN". Nothing, when the tree is finite. */
export function explainTree(tree: Tree, slots: Float64Array): string | undefined {
  const valueOf = (node: Tree): number => compileTree(node, () => true)(slots);
  const value = valueOf(tree);
  if (Number.isFinite(value)) return undefined;
  let args = tree.kind === 'apply' ? tree.args : [];
  if (tree.kind === 'apply' && tree.operation === 'if') args = [args[0], args[valueOf(args[0]) ? 1 : 2]];
  for (const arg of args) {
    const inner = explainTree(arg, slots);
    if (inner) return inner;
  }
  return `${excerpt(formatTree(tree), 120)} is ${formatNumber(value)}`;
}
