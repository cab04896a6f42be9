/* eslint-disable @typescript-eslint/unified-signatures -- A released signature keeps its text, so later types get overloads. */
import { InputError, SolveError, type Result } from '@fracsolve/core';
import {
  sampledDerivative,
  sampledIntegral,
  type BoundedKernelChoice,
  type SampledDerivativeOptions,
  type SampledIntegralOptions,
} from '@fracsolve/fractional-operators';
import { bare } from './table/headings.js';
import { asTable, describePlace, placeIn, quoted, type TableColumn, type TableInput } from './table/table.js';
import { timeSeries } from './table/time-series.js';

export type DeriveOptions = SampledDerivativeOptions | (SampledIntegralOptions & { readonly type: 'integral' });

type BoundedDeriveOptions = BoundedKernelChoice & Pick<SampledDerivativeOptions, 'degree'>;

/** A result in the format of a solve. A value is NaN where its cell was empty. */
export interface Derived extends Result {
  /** The name of the column that was taken as the time. */
  readonly timeColumn?: string;
  /** By the name of its column, the unit of the time and of each result, where the table has one. */
  readonly units?: Readonly<Record<string, string>>;
  readonly values: Readonly<Record<string, readonly number[]>>;
}

function apply(values: Float64Array, times: Float64Array, options: DeriveOptions | BoundedDeriveOptions): Float64Array {
  if (options?.type !== 'integral') return sampledDerivative(values, times, options as SampledDerivativeOptions);
  const { type: _type, ...rest } = options;
  return sampledIntegral(values, times, rest);
}

function applyAcrossGaps(
  values: Float64Array,
  times: Float64Array,
  options: DeriveOptions | BoundedDeriveOptions,
): Float64Array {
  const isFilled = (_: number, i: number): boolean => !Number.isNaN(values[i]);
  const filled = apply(values.filter(isFilled), times.filter(isFilled), options);
  let next = 0;
  return values.map((value) => (Number.isNaN(value) ? NaN : filled[next++]));
}

/** A derivative of order α divides a unit by that of the time to the power α. A sum of orders has no one unit. */
function unitsOf(
  time: TableColumn,
  columns: readonly TableColumn[],
  { type, order }: DeriveOptions | BoundedDeriveOptions,
): Record<string, string> {
  const { unit: timeUnit } = bare(time);
  // "Ewe/V" is a name and a unit only in a table that also writes "time/s".
  const unitOf = (column: TableColumn): string | undefined => (time.unit === timeUnit ? column : bare(column)).unit;
  const units = timeUnit ? [[time.name, timeUnit]] : [];
  for (const column of columns) {
    const unit = unitOf(column);
    if (!unit || typeof order !== 'number') continue;
    const power = type === 'integral' ? order : -order;
    units.push([column.name, `${unit} ${timeUnit ?? `[${time.name}]`}${power === 1 ? '' : `^${power}`}`]);
  }
  return Object.fromEntries(units);
}

/**
 * The fractional derivative or integral of every column against the time, evenly spaced or not. The memory of a column
 * starts at its first value, and its empty cells are bridged.
 */
export function derive(data: TableInput, options: BoundedDeriveOptions): Derived;
export function derive(data: TableInput, options: DeriveOptions): Derived;
export function derive(data: TableInput, options: DeriveOptions | BoundedDeriveOptions): Derived {
  const started = performance.now();
  const { table, time, columns } = timeSeries(asTable(data));
  const warnings = [...table.warnings];

  const entries = columns.map((column): [string, number[]] => {
    const { name, values } = column;
    const gap = values.findIndex(Number.isNaN);
    if (gap >= 0) {
      const effect = gap === 0 ? 'The memory starts at the first value' : 'Gaps are bridged';
      warnings.push(`${describePlace(placeIn(table, column, gap))} is empty. ${effect}, and gaps stay empty.`);
    }
    try {
      const result = (gap < 0 ? apply : applyAcrossGaps)(values, time.values, options);
      if (result.some((value) => Math.abs(value) === Infinity)) {
        warnings.push(`this derivative of ${quoted(name)} is infinite at the start, as the data do not start from 0.`);
      }
      return [name, toList(result)];
    } catch (error) {
      if (error instanceof SolveError) throw new SolveError(error.code, `${quoted(name)}: ${error.message}`);
      const aboutData = error instanceof InputError && error.path.length === 0 && /samples|times/.test(error.reason);
      throw aboutData ? new InputError(`${quoted(name)}: ${error.reason}`) : error;
    }
  });
  const units = unitsOf(time, columns, options);
  const work = { rejectedSteps: 0, evaluations: 0, jacobians: 0, factorizations: 0, iterations: 0 };
  return {
    format: 1,
    t: toList(time.values),
    timeColumn: time.name,
    values: Object.fromEntries(entries),
    ...(Object.keys(units).length ? { units } : {}),
    stats: { steps: time.values.length - 1, ...work, seconds: (performance.now() - started) / 1000 },
    ...(warnings.length ? { warnings } : {}),
  };
}

/** Several times as fast as `Array.from`, which goes through an iterator. */
function toList(values: Float64Array): number[] {
  const list = new Array<number>(values.length);
  for (let i = 0; i < values.length; i++) list[i] = values[i];
  return list;
}
