import type { Interval } from './functions.js';
import type { SolverOptions } from './options.js';
import type { SchemeChoice } from './plugins.js';
import type { EventRecord, Output, OutputInput, ParameterSet, Problem, Statistics, Verification } from './problem.js';
import type { Grid } from './system.js';

/** The usual measures of the answer to a step. Each that the span does not show is left out, and `note` says why. */
export interface StepResponse {
  /** The height of the step times the transfer function at s = 0. */
  readonly finalValue?: number;
  /** From 10% to 90% of the final value. */
  readonly riseTime?: number;
  /** How far the peak is beyond the final value, in per cent of it. */
  readonly overshoot?: number;
  /** The time from the start to that peak, where there is an overshoot. */
  readonly peakTime?: number;
  /** The time from the start after which the output stays within 2% of the final value, up to the end of the span. */
  readonly settlingTime?: number;
  readonly note?: string;
}

/** The result of a solve, which can be read at any time and place. */
export interface Solution {
  readonly problem: Problem;
  /** The unknowns of a system, or the fields of an equation. */
  readonly names: readonly string[];
  /** The span that is covered. It ends early after a failure or at an event that stops. */
  readonly time: Interval;
  /** False for the part that a failed or cancelled solve had computed. */
  readonly complete: boolean;
  /** False when the solution was kept at its output times alone. */
  readonly dense: boolean;
  /** The points of the space scheme. A system of ordinary equations has none. */
  readonly nodes?: Grid;
  /** The space scheme with the grid that was chosen for the tolerance. As `solver.space`, it gives the same grid again. */
  readonly grid?: SchemeChoice & Extract<SolverOptions['space'], object>;
  /** The numbers that follow the fields in time, where the problem names any. `value({ t }, name)` reads one. */
  readonly seriesNames?: readonly string[];
  readonly events: readonly EventRecord[];
  /** The values that the problem's conditions have fixed. `problem` is the one with those values. */
  readonly parameters?: ParameterSet;
  /** For a transfer function under a step. It is found on the whole solution, and not on the output times. */
  readonly stepResponse?: StepResponse;
  readonly warnings: readonly string[];
  /** The work of the solve that is returned. Only `seconds` includes the solves on other grids, and those of `verify`. */
  readonly stats: Readonly<Statistics>;
  /** An estimate of the largest absolute error, from `verify`, from the choice of a grid, or from a scheme's own. */
  readonly errorEstimate?: number;
  /** Whether the result was checked. There is none where `verify` is off. */
  readonly verification?: Verification;
  /** The start and the end of every step or, where the steps were not kept, the output times. */
  readonly stepTimes: readonly number[];
  /** The output times, as in a result file: those that the problem names, or else evenly spaced ones. */
  readonly t: Float64Array;
  /**
   * One unknown or series, by default the first unknown, at each of the times `t`, which are by default the output times.
   * A field needs a place too.
   */
  values(name?: string, where?: { t?: ArrayLike<number>; x?: number; y?: number }): Float64Array;
  /** The unknowns at each of some times. */
  at(times: ArrayLike<number>): Float64Array[];
  /** The unknowns at a time. For a field this is the scheme's own state vector: use `field` or `value`. */
  at(t: number): Float64Array;
  /** A field on a grid, by default on `nodes`. The value at (x_i, y_j) is at i · ny + j. */
  field(t: number, grid?: Grid, name?: string): Float64Array;
  /** One unknown, field or series, by default the first, at one time and place. */
  value({ t, x, y }: { t: number; x?: number; y?: number }, name?: string): number;
  /** The largest absolute error at the output points. Nothing, where the problem gives no `exact`. */
  error(output?: OutputInput): number | undefined;
  // eslint-disable-next-line @typescript-eslint/unified-signatures -- Programs may take the type of the argument from here.
  error(output?: Output): number | undefined;
  /** The solution at the problem's output points, or at others, in the format of a result file. It takes what `output` takes. */
  toResult(output?: OutputInput): Result;
  // eslint-disable-next-line @typescript-eslint/unified-signatures -- Programs may take the type of the argument from here.
  toResult(output?: Output): Result;
}

/** A solution at its output points, as plain data. This is the format of a result file. */
export interface Result {
  readonly format: 1;
  readonly t: readonly number[];
  readonly x?: readonly number[];
  readonly y?: readonly number[];
  /** For each name: values by [time], by [time][x], or by [time][x][y]. */
  readonly values: Readonly<Record<string, readonly number[] | readonly number[][] | readonly number[][][]>>;
  /** For each series of a field: values by [time]. */
  readonly series?: Readonly<Record<string, readonly number[]>>;
  readonly stats: Readonly<Statistics>;
  /** Present, and false, when the solve failed or was cancelled before the end. */
  readonly complete?: false;
  readonly events?: readonly EventRecord[];
  readonly warnings?: readonly string[];
  /** The largest absolute error at these points, where the problem gives `exact`. */
  readonly error?: number;
  readonly errorEstimate?: number;
  readonly verification?: Verification;
  readonly grid?: Solution['grid'];
  /** The values that conditions have fixed. */
  readonly parameters?: ParameterSet;
  readonly stepResponse?: StepResponse;
}
