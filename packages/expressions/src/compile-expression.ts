import { InputError, type ScalarFunction, type Variable } from '@fracsolve/core';
import { POINT_SLOTS } from './compile/scalar-function.js';
import { Expressions } from './expressions.js';
import { parseText } from './syntax/parse.js';
import { ExpressionError } from './syntax/syntax.js';

export interface CompileOptions {
  /** The variables that the expression may use. The default is all: x, y, t, u and alpha. */
  readonly variables?: readonly Variable[];
  readonly parameters?: Readonly<Record<string, number>>;
}

/**
 * Compiles an expression of a problem file, such as `t^2*sin(pi*x)`, to a function of a point. The function also offers
 * its derivatives, its switches and its split into parts in space and in time.
 *
 * @throws InputError with the line and the column of the fault.
 */
export function compileExpression(text: string, { variables, parameters = {} }: CompileOptions = {}): ScalarFunction {
  if (typeof text !== 'string') throw new InputError('an expression must be text, as in "sin(pi*x)".');
  const allowed =
    variables ?? (Object.keys(POINT_SLOTS) as Variable[]).filter((name) => !Object.hasOwn(parameters, name));
  try {
    return new Expressions(new Map(Object.entries(parameters)), parseText).compile(text, allowed, []);
  } catch (error) {
    if (!(error instanceof ExpressionError)) throw error;
    const lines = text.slice(0, error.offset).split('\n');
    throw new InputError(error.reason, {
      location: { line: lines.length, column: lines[lines.length - 1].length + 1 },
    });
  }
}
