import type { TimeFunction } from '@fracsolve/core';
import { toTimeFunction } from '../compile/time-function.js';
import type { Draft, Equation } from '../lowering/draft.js';
import type { Row } from '../lowering/rows.js';
import { givenInitial, missingInitial, nearStart } from '../lowering/start.js';
import { findNode, isOperator } from '../tree/operators.js';
import type { Tree } from '../tree/tree.js';

/** Where a constraint starts its search: at its right side if the unknown stands alone on the left, and else at 0. */
function guessFor(draft: Draft, { unknown, left, right }: Equation): number {
  if (left !== unknown) return 0;
  const guess = toTimeFunction(nearStart(draft, right, (other) => givenInitial(draft, other, 1) ?? [0]))(draft.time[0]);
  return Number.isFinite(guess) ? guess : 0;
}

/** `levels` is how many values the unknown's own derivatives need. */
export function initialOf(draft: Draft, equation: Equation, levels: number, isRequired: boolean): number[] {
  const count = Math.max(1, levels);
  const given = givenInitial(draft, equation, count);
  if (equation.auxiliary && given && given.length < count)
    equation.place.refuse(
      'a derivative of this integral has the higher order, so it needs initial values. Write the two as one derivative.',
    );
  if (given) return given.length <= (equation.initialUsed ?? 0) ? given.slice(0, count) : given;
  if (levels > 0 && isRequired) throw missingInitial(equation);
  return [guessFor(draft, equation)];
}

/**
 * The value that is given for an algebraic unknown is a guess, and its past is the value that is found. But one that needs no
 * guess, or that follows from its own past as in y = y(t - 1)/2, has the given value before the start.
 */
export function historyOf({ equation, rightSide }: Row, levels: number): TimeFunction | undefined {
  const { unknown, left, history, initial, auxiliary } = equation;
  const readsItself = (node: Tree): boolean => isOperator(node, 'delay') && node.slots.has(unknown.slot);
  const isOwnPast = levels === 0 && !auxiliary && (left === unknown || findNode(rightSide, readsItself));
  const past = history ?? (isOwnPast ? initial?.[0] : undefined);
  return past && toTimeFunction(past);
}
