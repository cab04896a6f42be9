import type { OdeInput, OdeTextInput } from 'fracsolve';
import type { Random } from './random.js';

/** The keys of a problem file of the model `ode`. */
export interface FileKeys extends Pick<OdeTextInput, 'history' | 'inputs' | 'complex' | 'conditions' | 'events'> {
  readonly parameters?: Readonly<Record<string, number>>;
  readonly derivatives?: Readonly<Record<string, object>>;
  readonly equations: readonly string[];
  readonly initial?: Readonly<Record<string, number | readonly (number | string)[]>>;
}

/** The values of the unknowns at a time, in the order of `names` or, without those, of the equations. */
export type Truth = (t: number) => number[];

/** A problem, with an answer that owes nothing to the adaptive solver. */
export interface KnownProblem {
  /** Written as a problem file, or with a closure as a program would. */
  readonly input: FileKeys | Omit<OdeInput, 'time'>;
  readonly time: readonly [number, number];
  /** Left out by most, so that the solver must find the scale itself. */
  readonly atol?: number;
  /** What `exact` gives, as the solution calls it. */
  readonly names?: readonly string[];
  readonly exact: Truth;
  /** The true values of the parameters that conditions fix. */
  readonly parameters?: Readonly<Record<string, number>>;
  /** True for a time on a jump of the solution, or too near one to tell its side. Nothing is compared there. */
  readonly isOnJump?: (t: number) => boolean;
  /** A warning that describes the problem and not the accuracy, and so excuses no error. */
  readonly expectedWarning?: RegExp;
  /** Times that random ones would miss, such as those inside a short pulse. */
  readonly lookAt?: readonly number[];
  /** The share of its peak down to which an unknown that keeps its sign counts against its present size. */
  readonly floor?: number;
  readonly events?: {
    readonly times: readonly number[];
    /** The size of the unknown over its slope at a crossing, or at each. An error in time counts against this. */
    readonly timeScale: number | readonly number[];
  };
}

/** Draws one problem of a kind. */
export type Family = (random: Random, tolerance: number) => KnownProblem;

export type Families = Readonly<Record<string, Family>>;

/** The values of `floor`. */
export const FLOOR = {
  /** For pure growth or decay, where no terms cancel. */
  deep: 1e-14,
  /** Further down, a sum of terms that cancel is ill conditioned, and the references run out of digits. */
  usual: 1e-3,
  /** For an unknown that reaches 0 in a finite time, where any shift in time is an unbounded relative error. */
  peak: 1,
} as const;

/** The initial values of an unknown that starts with no speed. */
export function atRest(order: number, value = 0): number[] {
  return Array.from({ length: Math.ceil(order) }, (_, k) => (k ? 0 : value));
}

/** The first time and those that follow it at a period, up to the end. */
export function every(period: number, first: number, end: number): number[] {
  return Array.from({ length: Math.max(0, Math.ceil((end - first) / period)) }, (_, k) => first + k * period);
}
