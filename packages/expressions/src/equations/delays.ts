import type { Interval, TimeFunction } from '@fracsolve/core';
import { checkDelay, excerpt, firstBelow, formatNumber } from '@fracsolve/core/internal';
import { splitLinear } from '../algebra/linear.js';
import { formatTree } from '../compile/describe.js';
import { toTimeFunction } from '../compile/time-function.js';
import { reachesBack } from '../inputs/read-input.js';
import type { Scope, Source } from '../names/resolve.js';
import type { Span, Syntax } from '../syntax/syntax.js';
import { isOperator, operate, TIME, type OperatorNode, type Place } from '../tree/operators.js';
import { TIME_SLOT, type Tree } from '../tree/tree.js';
import { timeScope, type Vocabulary } from './scopes.js';

export function placeOf(source: Source, span: Span): Place {
  return { path: source.path, refuse: (reason) => source.fail(reason, span) };
}

/** The length of a delay that is constant: 2 for the time t − 2. */
export function constantLag(time: Tree): number | undefined {
  const { coefficients, rest } = splitLinear(time, (slot) => slot === TIME_SLOT);
  return coefficients.get(TIME_SLOT) === 1 && rest.kind === 'constant' ? 0 - rest.value : undefined;
}

/** Gives a value at an earlier time, such as `y(t - 1)`, its meaning. Equal times give the very same function. */
export class Delays {
  private readonly scope: Scope;
  private readonly readTimes = new Map<string, TimeFunction>();

  constructor(
    vocabulary: Vocabulary,
    private readonly span: (refuse: (reason: string) => never) => Interval,
  ) {
    const remedy = 'Write it in t and parameters. For a product, put * before the bracket.';
    this.scope = timeScope(
      vocabulary,
      (name) => `a delay may vary in time, but cannot depend on the unknown ${name}. ${remedy}`,
    );
  }

  timeOf(syntax: Syntax, source: Source): Tree {
    return source.resolve(syntax, this.scope);
  }

  /** An unknown, its rate or an input at another time. `whole` is the text of it all. */
  delay(value: Tree, time: Tree, source: Source, whole: Span): Tree {
    if (constantLag(time) === 0) return value;
    const place = placeOf(source, whole);
    const span = this.span(place.refuse);
    const key = formatTree(time);
    const readTime = this.readTimes.get(key) ?? toTimeFunction(time);
    if (!this.readTimes.has(key))
      checkDelay(readTime, span, excerpt(source.textOf(whole)), (reason) =>
        place.refuse(`${reason} For a product, put * before the bracket.`),
      );
    this.readTimes.set(key, readTime);
    return isOperator(value, 'input')
      ? delayInput(value, time, readTime, span)
      : operate({ kind: 'delay', readTime, time, place }, value);
  }
}

/** Before the start, an input has its value `before`. Without that, its samples must reach back. */
function delayInput({ operator }: OperatorNode<'input'>, time: Tree, readTime: TimeFunction, span: Interval): Tree {
  const { signal: measured, place } = operator;
  const { name, times, before } = measured;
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
