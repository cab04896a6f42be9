// A delay of an expression, which a named quantity brings, becomes delays of the unknowns and the inputs in it.
import type { Interval } from '@fracsolve/core';
import { firstBelow, formatNumber } from '@fracsolve/core/internal';
import { splitLinear } from '../algebra/linear.js';
import { toTimeFunction } from '../compile/time-function.js';
import { reachesBack } from '../inputs/read-input.js';
import { holds, isOperator, operate, TIME, type OperatorNode } from '../tree/operators.js';
import { substitute, withArguments } from '../tree/rewrite.js';
import { TIME_SLOT, type Tree } from '../tree/tree.js';
import type { Draft } from './draft.js';

type Delay = OperatorNode<'delay'>['operator'];

/** The length of a delay that is constant: 2 for the time t − 2. */
export function constantLag(time: Tree): number | undefined {
  const { coefficients, rest } = splitLinear(time, (slot) => slot === TIME_SLOT);
  return coefficients.get(TIME_SLOT) === 1 && rest.kind === 'constant' ? 0 - rest.value : undefined;
}

/** Before the start, an input has its value `before`. Without that, its samples must reach back. */
function delayInput({ operator }: OperatorNode<'input'>, time: Tree, span: Interval): Tree {
  const { signal: measured, place } = operator;
  const { name, times, before } = measured;
  const readTime = toTimeFunction(time);
  const early = before === undefined ? firstBelow(readTime, span, times[0]) : undefined;
  if (early !== undefined && !reachesBack(times[0], readTime(early), span)) {
    const fault = `a delay reads ${name} at t = ${formatNumber(readTime(early))}, which its samples do not cover.`;
    place.refuse(`${fault} Add earlier samples, or its value before the start, as in before: 0.`);
  }
  const signal = before === undefined ? measured : measured.restingUntil(span[0], before);
  const lag = constantLag(time);
  return lag === undefined
    ? operate({ ...operator, signal }, time)
    : operate({ ...operator, signal: signal.delayed(lag, span[0]) }, TIME);
}

/** The tree at the time that a delay reads, or with no delay at the present time. */
function shifted(tree: Tree, span: Interval, delay?: Delay): Tree {
  const earlier = (time: Tree): Tree => (delay ? substitute(time, new Map([[TIME_SLOT, delay.time]]), false) : time);
  if (isOperator(tree, 'delay')) {
    const time = earlier(tree.operator.time);
    return shifted(tree.args[0], span, delay ? { ...delay, time, readTime: toTimeFunction(time) } : tree.operator);
  }
  if (tree === TIME) return earlier(tree);
  if (tree.kind !== 'apply') return delay && tree.kind === 'slot' ? operate(delay, tree) : tree;
  if (delay && isOperator(tree, 'input')) return delayInput(tree, earlier(tree.args[0]), span);
  // The memory of a derivative starts at the start, so it is the derivative itself that is delayed.
  if (delay && isOperator(tree, 'derivative')) return operate(delay, shifted(tree, span));
  if (!delay && !holds(tree, 'delay')) return tree;
  return withArguments(
    tree,
    tree.args.map((arg) => shifted(arg, span, delay)),
  );
}

export function distributeDelays(draft: Draft): void {
  draft.map((tree) => shifted(tree, draft.time));
}
