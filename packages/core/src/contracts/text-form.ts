// How a model takes its equations as text. The model names the keys, and a reader gives the text its meaning.
import type { DerivativeSpec } from './derivatives.js';
import type { RightHandSide } from './functions.js';
import type { EventSpec } from './problem.js';
import type { KeyPath, Reader, Schema } from './schema.js';

/** One term coefficient · D y on the left of an equation. Equations and unknowns are counted from 0. */
export interface EquationTerm {
  readonly equation: number;
  readonly unknown: number;
  readonly derivative: DerivativeSpec;
  readonly coefficient: number;
}

/** An event as text. `when` is an expression that crosses zero, an equation, or a comparison that becomes true. */
export interface EventText extends Partial<Omit<EventSpec, 'when'>> {
  readonly when: string;
}

/** What stands beside the equations. Messages look for each under a key of its name, beside that of the equations. */
export interface EquationOptions {
  /** Derivatives that the equations use as `D[name]`. */
  readonly derivatives?: ReadonlyMap<string, DerivativeSpec>;
  readonly events?: readonly EventText[];
}

/** Equations in time, rearranged to Σ coefficient · D y = rhs(t, y). */
export interface EquationSystem {
  /** The unknowns, which are the names under a derivative, in the order of the state. */
  readonly names: readonly string[];
  readonly terms: readonly EquationTerm[];
  readonly rhs: RightHandSide;
  readonly events: readonly (Partial<EventSpec> & Pick<EventSpec, 'when'>)[];
  /** The unknown that the key at `path` names, in any spelling. It throws an `InputError` if there is none. */
  indexOf(name: string, path: KeyPath): number;
  /** Parts a key such as `y''` into the name and the count of its primes. */
  splitPrimes(key: string): { readonly name: string; readonly primes: number };
}

/** An input that a problem takes from a table. */
export interface TableRequest {
  /** As the problem spells it. */
  readonly file: string;
  /** The column that was asked for. Without it, that of the input's name is meant, or the only one. */
  readonly column?: string;
  /** The input's name. */
  readonly name: string;
}

/** A measured signal. The times rise, and no value is missing. */
export interface Samples {
  readonly times: ArrayLike<number>;
  readonly values: ArrayLike<number>;
  /** What was doubtful in the table. A solve passes it on. */
  readonly warnings?: readonly string[];
}

export interface TextReader extends Reader {
  /** Reads the list of equations at `path`. Its errors carry the place of the fault in the text. */
  equations(texts: readonly string[], path: KeyPath, options?: EquationOptions): EquationSystem;
}

export interface Translation {
  /** What the model's schema parses. */
  readonly input: unknown;
  /** Where a value of `input` stands among the keys of the text, so that an error points at its line. */
  toTextPath?(path: KeyPath): KeyPath;
}

/** The form of a problem in a file, for a model whose own input holds functions that no single expression can give. */
export interface TextForm<Keys = unknown> {
  readonly keys: Schema<Keys>;
  translate(keys: Keys, reader: TextReader): Translation;
}
