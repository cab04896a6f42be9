// What an expression is worth at the start, from the initial values, the history and the inputs.
import { InputError } from '@fracsolve/core';
import { excerpt, formatNumber, wholeName } from '@fracsolve/core/internal';
import { differentiate } from '../algebra/differentiate.js';
import { formatTree } from '../compile/describe.js';
import { toTimeFunction } from '../compile/time-function.js';
import { isJump } from '../singularities/hazards.js';
import { findNode, isOperator, TIME, type Place } from '../tree/operators.js';
import { rewrite, substitute } from '../tree/rewrite.js';
import { add, constant, divide, multiply, subtract, TIME_SLOT, type Constant, type Tree } from '../tree/tree.js';
import type { Draft, Equation } from './draft.js';

/** A rate that changes by this share from one double to the next has jumped. */
const CORNER = 1e-9;

/** Each derivative of a product is several times as long as the last, so a tree of more nodes is not differentiated again. */
const LARGEST_DIFFERENTIATED = 5000;

const isStep = (node: Tree): boolean => node.kind === 'apply' && isJump(node);

/** A tree in the time and its derivatives, `count` in all. */
export function levelsOf(tree: Tree, count: number, { refuse }: Place): Tree[] {
  const levels = [tree];
  while (levels.length < count) {
    if (levels[levels.length - 1].size > LARGEST_DIFFERENTIATED)
      refuse(
        `the derivatives of ${excerpt(formatTree(tree))} grow too long for this order. Write out the one that you need.`,
      );
    const fault = `an order above 1 needs the rate of ${excerpt(formatTree(tree))}, which has no closed form here.`;
    levels.push(differentiate(levels[levels.length - 1], TIME_SLOT) ?? refuse(`${fault} Give it as a measured input.`));
  }
  return levels;
}

/** The value of a tree in the time, and of its derivatives, at the start. */
export function startValues(draft: Draft, tree: Tree, count: number, place: Place): number[] {
  return levelsOf(tree, count, place).map((level, k) => {
    const [at, [start]] = [toTimeFunction(level), draft.time];
    const value = at(start);
    // Where the start is a corner, as it is of max(0, t), the rate on its far side counts.
    const beyond = k ? at(start + Math.max(Number.MIN_VALUE, Number.EPSILON * Math.abs(start))) : value;
    if (Number.isFinite(value))
      return Math.abs(beyond - value) > CORNER * Math.abs(beyond) && findNode(level, isStep) ? beyond : value;
    const what = `${k ? 'a rate of ' : ''}${excerpt(formatTree(tree))}`;
    return place.refuse(
      `${what} is ${formatNumber(value)} at the start, where its derivative needs a finite value. Change it.`,
    );
  });
}

/** The initial values that the user gave or, failing that, `count` of them from the history. */
export function givenInitial(draft: Draft, { initial, history, place }: Equation, count: number): number[] | undefined {
  return initial?.map((tree) => (tree as Constant).value) ?? (history && startValues(draft, history, count, place));
}

export function missingInitial({ unknown: { name } }: Pick<Equation, 'unknown'>): InputError {
  const written = wholeName(name);
  return new InputError(`${written} has no initial value. Add one, as in ${written}: 0`, { path: ['initial'] });
}

/** The tree as a function of the time near the start. `initialOf` gives the Taylor polynomial of each unknown. */
export function nearStart(draft: Draft, tree: Tree, initialOf: (equation: Equation) => readonly number[]): Tree {
  const since = subtract(TIME, constant(draft.time[0]));
  function pastOf(node: Tree): Tree | undefined {
    if (!isOperator(node, 'delay') || node.args[0].kind !== 'slot') return undefined;
    const equation = draft.equationOf(node.args[0].slot);
    // A delayed derivative has no equation yet. It stays in the tree, which then has no value.
    if (!equation) return undefined;
    const { readTime, time } = node.operator;
    const atTime = (past: Tree): Tree => substitute(past, new Map([[TIME_SLOT, time]]), false);
    if (readTime(draft.time[0]) >= draft.time[0]) return atTime(present(equation));
    return equation.history ? atTime(equation.history) : constant(initialOf(equation)[0]);
  }
  function present(equation: Equation): Tree {
    const horner = (higher: Tree, value: number, k: number): Tree =>
      add(constant(value), divide(multiply(higher, since), constant(k + 1)));
    return initialOf(equation).reduceRight(horner, constant(0));
  }
  const withPast = rewrite(tree, pastOf);
  const equations = [...withPast.slots].flatMap((index) => draft.equationOf(index) ?? []);
  return substitute(withPast, new Map(equations.map((equation) => [equation.unknown.slot, present(equation)])));
}

/** The tree with each input at its value before the start. One that starts off 0 must say what that is. */
export function beforeStart(draft: Draft, tree: Tree): Tree {
  return rewrite(tree, (node) => {
    if (!isOperator(node, 'input') || toTimeFunction(node.args[0])(draft.time[0]) < draft.time[0]) return undefined;
    const { signal, place } = node.operator;
    const { name, before } = signal;
    const first = signal.at(draft.time[0]);
    if (before !== undefined || first === 0) return constant(before ?? 0);
    const choices = `before: 0 if it steps up at the start, or before: ${formatNumber(first)} if it was already there`;
    return place.refuse(
      `${name} stands under a derivative and starts off 0, so its value before the start matters. Add ${choices}.`,
    );
  });
}
