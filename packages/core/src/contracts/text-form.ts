// How a model takes its equations as text. The model names the keys, and a reader gives the text its meaning.
import type { DerivativeSpec } from './derivatives.js';
import type { Axis, PointMass } from './equation.js';
import type { FieldSet } from './fields.js';
import type { Interval, RightHandSide, ScalarFunction, TimeFunction } from './functions.js';
import type { Conditions, EventSpec } from './problem.js';
import type { KeyPath, Reader, Schema } from './schema.js';
import type { Readout } from './system.js';
import type { Transfer } from './transfer.js';

/** A known function of time under a derivative, such as a measured input. */
export interface Offset {
  /** The function and, where the order is above 1, 2, …, its first, second, … derivative. */
  readonly levels: readonly TimeFunction[];
  /** Each level just before the start. The derivative sees the step from there. */
  readonly before: readonly number[];
  /** True where the highest level may jump, at the start or later. The others are continuous. */
  readonly jumps: boolean;
}

/** One term D[coefficient · y + offset] on the left of an equation. Equations and unknowns are counted from 0. */
export interface EquationTerm {
  readonly equation: number;
  readonly unknown: number;
  readonly derivative: DerivativeSpec;
  readonly coefficient: number;
  readonly offset?: Offset;
}

/** An event as text. `when` is an expression that crosses zero, an equation, or a comparison that becomes true. */
export interface EventText extends Partial<Omit<EventSpec, 'when' | 'set'>> {
  readonly when: string;
  /** The new value of each unknown that jumps at a crossing. A key such as `x'` sets a rate. */
  readonly set?: Readonly<Record<string, string | number>>;
}

/** A measured input: a column of a file, or its samples. */
export interface InputText extends TableKeys {
  readonly file?: string;
  readonly column?: string;
  readonly times?: ArrayLike<number>;
  readonly values?: ArrayLike<number>;
  /** How the samples are joined: by straight lines, by holding each until the next, or by a cubic spline. */
  readonly between?: 'linear' | 'hold' | 'smooth';
  /** Its value before the start. */
  readonly before?: number;
}

/** A value for each unknown, by name. That of a lone unknown needs no name. */
export type ByUnknown<Value> = Value | ReadonlyMap<string, Value>;

/** What stands beside the equations. Messages look for each under a key of its name, beside that of the equations. */
export interface EquationOptions {
  /** Derivatives that the equations use as `D[name]`. */
  readonly derivatives?: ReadonlyMap<string, DerivativeSpec>;
  readonly events?: readonly EventText[];
  /** Delays, varying orders and inputs are checked over this span, and are refused without it. */
  readonly time?: Interval;
  readonly inputs?: ReadonlyMap<string, InputText>;
  readonly complex?: boolean;
  /** Where this is given, an unknown that lacks an initial value is refused. */
  readonly initial?: ByUnknown<string | readonly string[]>;
  readonly history?: ByUnknown<string>;
  readonly exact?: ByUnknown<string>;
  /** For each parameter that is sought, the equation that fixes it. */
  readonly conditions?: ReadonlyMap<string, string>;
}

/** Equations in time, rearranged to Σ coefficient · D y = rhs(t, y). */
export interface EquationSystem {
  /** The unknowns in the order of the state. The auxiliary ones, such as the value of an integral, come last. */
  readonly names: readonly string[];
  readonly terms: readonly EquationTerm[];
  readonly rhs: RightHandSide;
  readonly events: readonly (Partial<EventSpec> & Pick<EventSpec, 'when'>)[];
  /** The unknown that the key at `path` names, in any spelling. It throws an `InputError` if there is none. */
  indexOf(name: string, path: KeyPath): number;
  /** Parts a key such as `y''` into the name and the count of its primes. */
  splitPrimes(key: string): { readonly name: string; readonly primes: number };
  /** What the model `ode` takes under the same keys, beside the members above. */
  readonly extras?: EquationExtras;
  /** Where an equation and the initial values of its unknown stand in the text. */
  pathsOf?(index: number): { readonly equation: KeyPath; readonly initial: KeyPath };
}

export interface EquationExtras {
  readonly initial: readonly (readonly number[])[];
  readonly history: readonly (TimeFunction | undefined)[];
  /** How many of the unknowns are auxiliary. */
  readonly auxiliary: number;
  readonly readout?: Readout;
  readonly exact?: (t: number, out: Float64Array) => void;
  readonly conditions?: Conditions;
  readonly warnings: readonly string[];
}

/** What settles the reading of an input's table, where the file leaves it open. */
export interface TableKeys {
  /** The column of the time: its name, or its number from 1. */
  readonly time?: string | number;
  /** The sheet of a workbook: its name, or its number from 1. */
  readonly sheet?: string | number;
  readonly decimal?: 'point' | 'comma';
  readonly dateOrder?: 'dmy' | 'mdy' | 'ymd';
  /** The unit in which timestamps are counted. */
  readonly timeUnit?: 'ms' | 's' | 'min' | 'h' | 'd';
  readonly encoding?: string;
}

/** An input that a problem takes from a table. */
export interface TableRequest extends TableKeys {
  /** As the problem spells it. */
  readonly file: string;
  /** The column that was asked for. Without it, that of the input's name is meant, or the only one. */
  readonly column?: string;
  /** The input's name. */
  readonly name: string;
}

/** A measured signal. The times rise, but for one that stands twice at a jump. No value is missing. */
export interface Samples {
  readonly times: ArrayLike<number>;
  readonly values: ArrayLike<number>;
  /** What was doubtful in the table. A solve passes it on. */
  readonly warnings?: readonly string[];
}

/** Gives an input that names a file its samples, or throws an `InputError`. */
export type TableReader = (request: TableRequest) => Samples;

/** An expression in a file. A program may give a function of the place and the time instead. */
export type DatumText = string | ScalarFunction;

/** valueWeight · u + gradientWeight · gradient = data. Where the gradient stands alone, its data may use the fields. */
export interface SideText {
  readonly valueWeight: number;
  readonly gradientWeight: number;
  readonly data: DatumText;
  readonly path: KeyPath;
  /** True where one value serves for the whole boundary, so that it does not ask for a condition on this very side. */
  readonly isImplied?: boolean;
}

/** The lower and the upper side of each axis, as far as they are given. */
export type BoundaryText = Readonly<Partial<Record<Axis, 'periodic' | readonly (SideText | undefined)[]>>>;

/** What stands beside the equations of fields. Without `time` they are steady. */
export interface FieldOptions
  extends
    Pick<EquationOptions, 'derivatives' | 'events' | 'time' | 'inputs' | 'complex' | 'conditions'>,
    Pick<FieldSet, 'domain' | 'breaks' | 'radialPower'> {
  readonly initial?: ByUnknown<DatumText | PointMass | readonly DatumText[]>;
  readonly boundary?: ByUnknown<BoundaryText>;
  readonly history?: ByUnknown<DatumText>;
  readonly exact?: ByUnknown<DatumText>;
  readonly series?: ReadonlyMap<string, string>;
}

export interface WrittenFields {
  readonly fieldSet: FieldSet;
  readonly conditions?: Conditions;
  readonly warnings: readonly string[];
}

/** What stands beside a transfer function. All but the blocks need `time`. */
export interface TransferOptions extends Pick<EquationOptions, 'time' | 'inputs'> {
  readonly blocks?: ReadonlyMap<string, string>;
  readonly input?: string;
  readonly exact?: string;
}

export interface WrittenTransfer {
  readonly transfer: Transfer;
  /** Present where there is a time span. */
  readonly inTime?: {
    /** Equations whose first quantity is the output. It throws an `InputError` where there are none. */
    system(): EquationSystem;
    /** The height of an input that is a step at the start. */
    readonly step?: number;
    readonly exact?: TimeFunction;
    readonly warnings: readonly string[];
  };
}

export interface TextReader extends Reader {
  /** Reads the expression in s at `path`. */
  transfer?(text: string, path: KeyPath, options: TransferOptions): WrittenTransfer;
  /** As `equations`, for partial differential ones. */
  fields?(texts: readonly string[], path: KeyPath, options: FieldOptions): WrittenFields;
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
