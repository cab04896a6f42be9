import type { ScalarFunction, Variable } from './functions.js';
import type { TextForm } from './text-form.js';

/** The keys and list positions that lead to a value in a problem, such as `['solver', 'time', 'steps']`. */
export type KeyPath = readonly (string | number)[];

/** What a problem file lends to a schema, so that text may stand for a number or a function. */
export interface Reader {
  /** Evaluates an expression of the file's parameters. */
  constant(text: string, path: KeyPath): number;
  compile(text: string, variables: readonly Variable[], path: KeyPath): ScalarFunction;
  /** The schema of a derivative type's options. It throws for an unknown type. */
  derivativeOptions(type: string, path: KeyPath): Schema<unknown>;
}

export type JsonSchema = Readonly<Record<string, unknown>>;

/**
 * Validates one value of a problem or of a scheme's options. One schema serves the library, problem files, editors and
 * `fracsolve list`.
 */
export interface Schema<T> {
  /** What is wanted, as in "a whole number from 1 to 3". */
  readonly expected: string;
  readonly description?: string;
  /** True when the key may be left out. */
  readonly optional?: boolean;
  /** What a key that is left out stands for. */
  readonly fallback?: unknown;
  /** The keys of an object. */
  readonly keys?: Readonly<Record<string, Schema<unknown>>>;
  /** On the schema of a model: how files state the problem, if not by this schema's own keys. */
  readonly text?: TextForm;
  /** Whether the value has the right outer form. It picks the branch of a union, and is no validation. */
  matches(value: unknown): boolean;
  /** Returns the clean value, or throws an `InputError` that carries the path. */
  parse(value: unknown, path?: KeyPath, reader?: Reader): T;
  json(): JsonSchema;
}

export type Parsed<S> = S extends Schema<infer T> ? T : never;
