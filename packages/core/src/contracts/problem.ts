import type { Interval } from './functions.js';

/** Where results are wanted. Whatever is missing gets evenly spaced points. */
export interface Output {
  readonly times?: readonly number[];
  readonly x?: readonly number[];
  readonly y?: readonly number[];
}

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
}

export interface EventRecord {
  readonly name: string;
  readonly t: number;
  readonly direction: 'rising' | 'falling';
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
