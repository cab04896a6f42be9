import { InputError } from '@fracsolve/core';
import { suggest } from '@fracsolve/core/internal';

export type Row = ArrayLike<number>;

/** What `solution.toResult()` returns, and `fracsolve solve --out r.json` writes, as far as charts and tables read it. */
export interface ResultData {
  readonly t: Row;
  readonly x?: Row;
  readonly y?: Row;
  /** By name: `[time]` for an unknown of a system, and `[time][x]` or `[time][x][y]` for a field. */
  readonly values: Readonly<Record<string, Row | readonly Row[] | readonly (readonly Row[])[]>>;
  /** By name, the numbers that follow the fields in time. */
  readonly series?: Readonly<Record<string, Row>>;
  /** The times of `series`, where it has more than the fields have. Each of `t` is among them. */
  readonly seriesTimes?: Row;
}

/** A steady result has the one time 0, which is not worth naming. */
export function isSteady({ t }: Pick<ResultData, 't'>): boolean {
  return t.length === 1 && t[0] === 0;
}

/** The series of a field, in the form of a system's result. */
export function seriesData({ t, series = {}, seriesTimes = t }: ResultData): ResultData {
  // A file has null for a number that is not finite, as a quotient of two measures may be at the start.
  const courses = Object.entries(series).map(([name, course]) => [
    name,
    Float64Array.from(course, (value) => value ?? NaN),
  ]);
  return { t: seriesTimes, values: Object.fromEntries(courses) };
}

/** The names asked for, or else all of them. */
export function chosenNames({ values }: Pick<ResultData, 'values'>, names?: readonly string[]): readonly string[] {
  const known = Object.keys(values);
  for (const name of names ?? []) {
    if (!known.includes(name)) throw new InputError(`the result has no "${name}". ${suggest(name, known)}`);
  }
  return names ?? known;
}

/** Rows, one after the other. */
export function flatten(rows: readonly Row[]): Float64Array {
  const length = rows[0]?.length ?? 0;
  const flat = new Float64Array(rows.length * length);
  rows.forEach((row, i) => flat.set(row, i * length));
  return flat;
}

/** A field at the time of this index, with the value at (x_i, y_j) at i · ny + j. */
export function fieldAt(result: ResultData, name: string, index: number): Row {
  const values = result.values[name][index];
  return result.y ? flatten(values as readonly Row[]) : (values as Row);
}

/** At most `count` of the indices below `length`, evenly spread, with the last among them. */
export function spreadIndices(length: number, count: number): number[] {
  const taken = Math.min(length, count);
  return Array.from({ length: taken }, (_, k) =>
    taken === 1 ? length - 1 : Math.round((k * (length - 1)) / (taken - 1)),
  );
}
