import type { Interval } from './functions.js';

/** Where results are wanted. Whatever is missing gets evenly spaced points. */
export interface Output {
  readonly times?: readonly number[];
  readonly x?: readonly number[];
  readonly y?: readonly number[];
}

/** Points as a list, or as a count that is spread over the span or over a part of it. */
export type PointsInput =
  | readonly number[]
  | { readonly count: number; readonly from?: number; readonly to?: number; readonly spacing?: 'linear' | 'log' };

/** The `output` key of a problem, as a user gives it. */
export type OutputInput = { readonly [Key in keyof Output]?: PointsInput };

/** Plain, frozen data that a model has validated. */
export interface Problem {
  readonly model: string;
  readonly time: Interval;
  readonly output?: Output;
}

/** The moments at which a function of the solution crosses zero. */
export interface EventSpec {
  readonly name: string;
  readonly when: (t: number, state: Float64Array) => number;
  readonly direction: 'rising' | 'falling' | 'both';
  /** Ends the solve at the first crossing. */
  readonly stop: boolean;
  /** Makes unknowns jump at every crossing. The memory is kept, and does not see the jump. */
  readonly set?: Reset;
}

/** Changes the unknowns in place. `rates` are y′, y″, …, which count for unknowns whose order is above 1, 2, … */
export type Reset = (t: number, state: Float64Array, ...rates: Float64Array[]) => void;

export type ParameterSet = Readonly<Record<string, number>>;

/** Equations that fix some parameters of a problem. The driver solves them by shooting. */
export interface Conditions {
  /** The parameters, with the values to start from. */
  readonly guess: ParameterSet;
  /** The problem for other values. If it has conditions too, its own `residuals` count. */
  problem(values: ParameterSet): Problem;
  /** One number for each parameter. All are 0 where the conditions hold. The state of a field set is its series. */
  residuals(stateAt: (t: number) => Float64Array, values: ParameterSet): ArrayLike<number>;
}

export interface EventRecord {
  readonly name: string;
  readonly t: number;
  readonly direction: 'rising' | 'falling';
  /** The unknowns of a system, or the series of a field. */
  readonly state: readonly number[];
}

/** What came of `verify`. A result that was checked and misses its tolerance has a warning. */
export interface Verification {
  /** True when the error of every scheme was estimated. */
  readonly checked: boolean;
  /** The solves that were started, the first one included. */
  readonly solves: number;
  /** Why the result is not checked, as a clause such as "the solve is large". */
  readonly reason?: string;
}

/** The work that a solve took. The driver counts `steps` and `seconds`, and schemes add to the rest. */
export interface Statistics {
  steps: number;
  rejectedSteps: number;
  /** Evaluations of the right-hand side. */
  evaluations: number;
  jacobians: number;
  factorizations: number;
  /** Newton, Picard and other iterations. */
  iterations: number;
  seconds: number;
}
