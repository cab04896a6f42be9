import type { Interval, TimeFunction } from '@fracsolve/core';
import { checkDelay, excerpt } from '@fracsolve/core/internal';
import { formatTree } from '../compile/describe.js';
import { toTimeFunction } from '../compile/time-function.js';
import { constantLag } from '../lowering/delays.js';
import type { Scope, Source } from '../names/resolve.js';
import type { Span, Syntax } from '../syntax/syntax.js';
import { operate, type Place } from '../tree/operators.js';
import type { Tree } from '../tree/tree.js';
import { timeScope, type Vocabulary } from './scopes.js';

export function placeOf(source: Source, span: Span): Place {
  return { path: source.path, refuse: (reason) => source.fail(reason, span) };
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
    return operate({ kind: 'delay', readTime, time, place }, value);
  }
}
