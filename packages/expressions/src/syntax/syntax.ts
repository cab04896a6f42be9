import { InputError, type KeyPath } from '@fracsolve/core';

/** A stretch of an expression's text. `end` is past its last character. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface NameSyntax extends Span {
  readonly type: 'name';
  readonly name: string;
}

/** `D[order] y` or `I[order] y`, or `y'` with the count of primes as its order. */
export interface OperatorSyntax extends Span {
  readonly type: 'derivative' | 'integral';
  readonly args: readonly [operand: Syntax, order: Syntax];
  readonly form: 'primes' | 'name' | 'brackets';
}

/** A derivative or an integral at another time, as in `y'(t - 1)`. A name at another time is a call. */
export interface AtSyntax extends Span {
  readonly type: 'at';
  readonly args: readonly [operand: OperatorSyntax, time: Syntax];
}

export interface CallSyntax extends Span {
  readonly type: 'call';
  readonly name: string;
  readonly args: readonly Syntax[];
}

/** An expression as it is written, before its names mean anything. A sum is one node, however long it is. */
export type Syntax =
  | NameSyntax
  | OperatorSyntax
  | AtSyntax
  | CallSyntax
  | (Span & { readonly type: 'number'; readonly value: number })
  | (Span & { readonly type: 'operator'; readonly name: string; readonly args: readonly Syntax[] })
  | (Span & { readonly type: 'sum'; readonly args: readonly Syntax[]; readonly signs: readonly number[] });

/** A fault at a place inside an expression. */
export class ExpressionError extends InputError {
  /** Counted from 0 in the expression's text. */
  readonly offset: number;

  constructor(reason: string, path: KeyPath, offset: number) {
    super(reason, { path });
    this.offset = offset;
  }
}

/** Calls `visit` on every node, from left to right. */
export function walk(syntax: Syntax, visit: (node: Syntax) => void): void {
  visit(syntax);
  if ('args' in syntax) for (const arg of syntax.args) walk(arg, visit);
}

interface Extent {
  readonly height: number;
  /** The nodes that a walk visits. */
  readonly size: number;
}

const LEAF_EXTENT: Extent = { height: 0, size: 1 };
const extents = /* @__PURE__ */ new WeakMap<Syntax, Extent>();

export function extentOf(syntax: Syntax): Extent {
  if (!('args' in syntax)) return LEAF_EXTENT;
  const join = (whole: Extent, part: Extent): Extent => ({
    height: Math.max(whole.height, part.height + 1),
    size: whole.size + part.size,
  });
  const extent = extents.get(syntax) ?? syntax.args.map(extentOf).reduce(join, LEAF_EXTENT);
  extents.set(syntax, extent);
  return extent;
}
