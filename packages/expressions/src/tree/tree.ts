import { isComparison, OPERATIONS, type Operation } from './operations.js';
import type { Operator } from './operators.js';
import type { Span } from '../syntax/syntax.js';

/** Variables are numbered slots of one array. Slot 0 always holds zero, and slot 1 the time. */
export const ZERO_SLOT = 0;
export const TIME_SLOT = 1;

interface TreeBase {
  /** The slots that the value depends on. */
  readonly slots: ReadonlySet<number>;
  /** The nodes in the tree, with a shared part counted each time. */
  readonly size: number;
}

export interface Constant extends TreeBase {
  readonly kind: 'constant';
  readonly value: number;
  /** True for the outcome of a comparison. */
  readonly isCondition?: boolean;
  /** For a value that is not finite: the innermost text that made it so. */
  readonly fault?: Span & { readonly value: number };
}

export interface Slot extends TreeBase {
  readonly kind: 'slot';
  readonly slot: number;
  readonly name: string;
}

export interface Application extends TreeBase {
  readonly kind: 'apply';
  readonly operation: Operation;
  readonly args: readonly Tree[];
  /** As the user wrote it. */
  readonly text?: string;
  /** For the operation `hold`: the value that stands in for its argument, or NaN while there is none. */
  readonly held?: () => number;
  /** For the operation `operator`. */
  readonly operator?: Operator;
}

/** An expression whose names are resolved. The functions below build trees, and fold what is constant. */
export type Tree = Constant | Slot | Application;

const NO_SLOTS: ReadonlySet<number> = /* @__PURE__ */ new Set();

export function constant(value: number): Constant {
  return { kind: 'constant', value, slots: NO_SLOTS, size: 1 };
}

export function slot(index: number, name: string): Slot {
  return { kind: 'slot', slot: index, name, slots: new Set([index]), size: 1 };
}

export function isConstant(tree: Tree, value: number): boolean {
  return tree.kind === 'constant' && tree.value === value;
}

export function applies<Name extends Operation>(
  tree: Tree,
  operation: Name,
): tree is Application & { operation: Name } {
  return tree.kind === 'apply' && tree.operation === operation;
}

/** Whether the tree depends on this slot and on no other. */
export function dependsOnlyOn(tree: Tree, index: number): boolean {
  return tree.slots.size === 1 && tree.slots.has(index);
}

/** Calls `visit` on every node. */
export function visitTree(tree: Tree, visit: (node: Tree) => void): void {
  visit(tree);
  if (tree.kind === 'apply') for (const arg of tree.args) visitTree(arg, visit);
}

function union(a: ReadonlySet<number>, b: ReadonlySet<number>): ReadonlySet<number> {
  if (a.size < b.size) return union(b, a);
  for (const index of b) if (!a.has(index)) return new Set([...a, ...b]);
  return a;
}

/** An operation with no simplification but the folding of constants. */
export function apply(operation: Operation, ...args: Tree[]): Tree {
  if (!args.every((arg) => arg.kind === 'constant')) {
    const size = args.reduce((total, arg) => total + arg.size, 1);
    return { kind: 'apply', operation, args, slots: args.map((arg) => arg.slots).reduce(union), size };
  }
  const value = OPERATIONS[operation](...args.map((arg) => arg.value));
  const fault = Number.isFinite(value) ? undefined : args.find((arg) => arg.fault)?.fault;
  const keepsCondition = (operation === '*' || operation === 'negate') && args.some((arg) => arg.isCondition);
  return { ...constant(value), isCondition: isComparison(operation) || keepsCondition, fault };
}

export function choose(condition: Tree, a: Tree, b: Tree): Tree {
  if (condition.kind === 'constant' && !Number.isNaN(condition.value)) return condition.value ? a : b;
  return isConstant(a, 0) && isConstant(b, 0) ? a : apply('if', condition, a, b);
}

/** A tree that is `value` where `condition` holds and zero elsewhere, taken apart. */
export function guardOf(tree: Tree): { condition: Tree; value: Tree } | undefined {
  if (tree.kind !== 'apply') return undefined;
  if (isComparison(tree.operation)) return { condition: tree, value: constant(1) };
  return tree.operation === 'if' && isConstant(tree.args[2], 0)
    ? { condition: tree.args[0], value: tree.args[1] }
    : undefined;
}

function isOff(tree: Tree): boolean {
  return tree.kind === 'constant' && tree.value === 0 && tree.isCondition === true;
}

export function add(a: Tree, b: Tree): Tree {
  return isConstant(a, 0) ? b : isConstant(b, 0) ? a : apply('+', a, b);
}

export function subtract(a: Tree, b: Tree): Tree {
  return isConstant(b, 0) ? a : isConstant(a, 0) ? negate(b) : apply('-', a, b);
}

export function negate(a: Tree): Tree {
  if (applies(a, 'negate')) return a.args[0];
  return guardOf(a) ? multiply(constant(-1), a) : apply('negate', a);
}

/** A condition among the factors guards the others: (t > 1)*sqrt(t − 1) is 0 before 1, and not 0 · NaN. */
export function multiply(a: Tree, b: Tree): Tree {
  if (isOff(a) || isOff(b)) return isOff(a) ? a : b;
  if (a.kind === 'constant' && b.kind === 'constant') return apply('*', a, b);
  if (isConstant(a, 0) || isConstant(b, 0)) return constant(0);
  if (isConstant(a, 1) || isConstant(b, 1)) return isConstant(a, 1) ? b : a;
  const left = guardOf(a);
  if (left) return choose(left.condition, multiply(left.value, b), constant(0));
  const right = guardOf(b);
  return right ? choose(right.condition, multiply(a, right.value), constant(0)) : apply('*', a, b);
}

export function divide(a: Tree, b: Tree): Tree {
  if (isOff(a) || isConstant(b, 1)) return a;
  if (isConstant(b, 0)) return apply('/', a.kind === 'constant' ? a : constant(1), b);
  if (isConstant(a, 0) && b.kind !== 'constant') return a;
  const guard = guardOf(a);
  return guard ? choose(guard.condition, divide(guard.value, b), constant(0)) : apply('/', a, b);
}

export function power(base: Tree, exponent: Tree): Tree {
  if (isConstant(exponent, 1)) return base;
  if (isConstant(exponent, 0) && base.kind !== 'constant') return constant(1);
  return isConstant(base, Math.E) ? apply('exp', exponent) : apply('^', base, exponent);
}

export const square = (base: Tree): Tree => power(base, constant(2));

const LONGEST_CHAIN = 16;

/** Σ sign · term from left to right. A long sum is split in halves, which keeps its tree shallow. */
export function sum(terms: readonly Tree[], signs: readonly number[] = terms.map(() => 1)): Tree {
  if (terms.length > LONGEST_CHAIN) {
    const half = terms.length >> 1;
    return add(sum(terms.slice(0, half), signs.slice(0, half)), sum(terms.slice(half), signs.slice(half)));
  }
  return terms.reduce((total, term, i) => (signs[i] > 0 ? add(total, term) : subtract(total, term)), constant(0));
}
