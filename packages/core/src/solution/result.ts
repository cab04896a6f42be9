import type { EventRecord, Output, Statistics, Verification } from '../contracts/problem.js';
import type { FieldLayout } from '../contracts/system.js';
import { checkLimit, LIMITS } from '../limits.js';

/** A solution at its output points, as plain data. This is the format of a result file. */
export interface Result {
  readonly format: 1;
  readonly t: readonly number[];
  readonly x?: readonly number[];
  readonly y?: readonly number[];
  /** For each name: values by [time], by [time][x], or by [time][x][y]. */
  readonly values: Readonly<Record<string, readonly number[] | readonly number[][] | readonly number[][][]>>;
  readonly stats: Readonly<Statistics>;
  /** Present, and false, when the solve failed or was cancelled before the end. */
  readonly complete?: false;
  readonly events?: readonly EventRecord[];
  readonly warnings?: readonly string[];
  /** The largest absolute error at these points, where the problem gives `exact`. */
  readonly error?: number;
  readonly errorEstimate?: number;
  readonly verification?: Verification;
}

/** Refuses a result that would be too large, for a field or for a number of unknowns. */
export function checkResultSize(
  { times = [], x, y }: Output,
  content: Pick<FieldLayout, 'names' | 'nodes'> | number,
): void {
  const perTime =
    typeof content === 'number'
      ? content
      : content.names.length * (x ?? content.nodes.x).length * ((y ?? content.nodes.y)?.length ?? 1);
  const remedy = 'Name fewer times or places under output.';
  checkLimit(times.length * perTime, LIMITS.outputValues, 'values in the result', remedy, ['output']);
}

/** Splits the values of a field on a rectangle into one row for each x. */
export function nestField(values: Float64Array, ny?: number): number[] | number[][] {
  if (ny === undefined) return Array.from(values);
  return Array.from({ length: values.length / ny }, (_, i) => Array.from(values.subarray(i * ny, (i + 1) * ny)));
}
