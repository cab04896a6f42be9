import type { KeyPath, ParameterSet, Problem, TableReader } from '@fracsolve/core';
import type { Parse } from '../names/parameters.js';
import { resolve, type Scope } from '../names/resolve.js';
import type { ParsedText } from '../syntax/parse.js';
import { ExpressionError, type Span, type Syntax } from '../syntax/syntax.js';
import type { Place } from '../tree/operators.js';
import type { Tree } from '../tree/tree.js';

/** What the reader of a whole file lends to its equations. */
export interface FileAccess {
  readonly tables?: TableReader;
  /** The file's problem with other values for some parameters. */
  readonly problemWith?: (values: ParameterSet) => Problem;
  /** Makes a parameter or an input an unknown of the equations. `definitions` has the text or the value of each parameter. */
  readonly driven?: { readonly name: string; readonly definitions: ReadonlyMap<string, string | number> };
}

/** What gives a text its meaning: the parser, and the scope of the parameters. */
export interface TextContext extends FileAccess {
  readonly parse: Parse;
  readonly constants: Scope;
}

/** One parsed text, with the key that it stands under. As a place, it is the start of the text. */
export class Statement implements Place {
  readonly sides: readonly Syntax[];

  constructor(
    private readonly parsed: ParsedText,
    readonly path: KeyPath,
  ) {
    this.sides = parsed.sides;
  }

  readonly refuse = (reason: string, span?: Span): never => {
    throw new ExpressionError(reason, this.path, span ? this.parsed.origin(span.start) : 0);
  };

  textOf({ start, end }: Span): string {
    return this.parsed.text.slice(start, end);
  }

  resolve(scope: Scope, syntax: Syntax = this.sides[0]): Tree {
    return resolve(this.parsed, syntax, scope, this.path);
  }
}
