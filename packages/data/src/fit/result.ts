import type { Solution } from '@fracsolve/core';
import { edgeWarnings, estimate, judge, parameterWarnings } from './diagnose.js';
import type { FittedTrial } from './least-squares.js';
import type { Measured } from './observations.js';
import { startsWarnings, type Searches, type StartsReport } from './starts.js';

export interface FittedParameter {
  readonly value: number;
  /** Infinity where the data determine only a combination of this parameter with others. */
  readonly standardError: number;
  /** Present where a bound, or the end of the legal range, holds the value back. */
  readonly bound?: 'lower' | 'upper';
}

export type ByName<T> = Readonly<Record<string, T>>;

export interface FitResult {
  readonly format: 1;
  readonly parameters: ByName<FittedParameter>;
  readonly correlations: ByName<ByName<number>>;
  /** The time of each row of the data and, where a field is measured, its place. A steady problem has the time 0. */
  readonly t: readonly number[];
  readonly x?: readonly number[];
  readonly y?: readonly number[];
  /** For each unknown, field or series that was measured, a value for each row. An empty cell is NaN. */
  readonly data: ByName<readonly number[]>;
  readonly fitted: ByName<readonly number[]>;
  /** Data minus fit, without weights. */
  readonly residuals: ByName<readonly number[]>;
  /** For `t`, `x`, `y` and each name in `data`, the unit of its column, where the table has one. */
  readonly units?: ByName<string>;
  /** Of the weighted residuals. */
  readonly sumOfSquares: number;
  readonly degreesOfFreedom: number;
  /** Present where the search had several starts. */
  readonly starts?: StartsReport;
  readonly warnings: readonly string[];
  readonly stats: { readonly solves: number; readonly iterations: number; readonly seconds: number };
  /** The solution at the fitted values. It is checked, as by `verify: 'auto'`, unless the options give `verify`. */
  readonly solution: Solution;
}

/** What the results of a fit in time and of one to a spectrum have alike. */
export type FitSummary = Omit<FitResult, 't' | 'x' | 'y' | 'solution'>;

/**
 * The estimates at the best minimum, and the warnings about it.
 *
 * @throws SolveError for a minimum that is no fit.
 */
export function summarize(
  names: readonly string[],
  searches: Searches<FittedTrial>,
  measured: readonly Measured[],
): Omit<FitSummary, 'stats'> {
  const { minimum, report } = searches;
  const { best, stops } = minimum;
  const residualWarnings = judge(names, minimum, measured);
  const estimates = estimate(minimum);
  const byParameter = <T>(value: (j: number) => T): ByName<T> =>
    Object.fromEntries(names.map((name, j) => [name, value(j)]));
  const byUnknown = (value: (data: number, fitted: number) => number): ByName<number[]> =>
    Object.fromEntries(
      measured.map(({ name, column }, m) => [
        name,
        Array.from(column.values, (data, i) => value(data, best.fitted[m][i])),
      ]),
    );
  return {
    format: 1,
    parameters: byParameter((j) => ({
      value: best.values[j],
      standardError: estimates.standardErrors[j],
      ...(stops[j] && { bound: stops[j].side }),
    })),
    correlations: byParameter((j) => byParameter((k) => estimates.correlations[j][k])),
    data: byUnknown((data) => data),
    fitted: byUnknown((_, fitted) => fitted),
    residuals: byUnknown((data, fitted) => data - fitted),
    sumOfSquares: best.sumOfSquares,
    degreesOfFreedom: best.residuals.length - names.length,
    ...(report.count > 1 && { starts: report }),
    warnings: [
      ...edgeWarnings(names, minimum),
      ...parameterWarnings(names, best.values, estimates),
      ...residualWarnings,
      ...startsWarnings(names, searches),
    ],
  };
}
