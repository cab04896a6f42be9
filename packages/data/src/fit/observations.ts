import type { Domain, Interval, Solution } from '@fracsolve/core';
import { formatNumber, listWords, suggest } from '@fracsolve/core/internal';
import { readHeading } from '../table/header.js';
import { Columns, folded, isLike, matchColumns } from '../table/match-columns.js';
import { cellError, checkFilled, checkRising, placeIn, quoted, tableError } from '../table/table.js';
import type { Table, TableColumn } from '../table/table.js';

/** The measurements of one unknown. */
export interface Measured {
  readonly name: string;
  readonly column: TableColumn;
  /** The entries that count: they are not empty, and have some weight. */
  readonly entries: readonly number[];
  /** For each of them, the square root of its weight. */
  readonly factors: Float64Array;
  /** True when the factors are the reciprocals of stated standard deviations. */
  readonly calibrated: boolean;
  /** The share of the values that is not a baseline. It is 1 unless they vary by far less than their size. */
  readonly signalShare: number;
}

/** A table, matched to the unknowns and the axes of a problem. */
export interface Observations {
  readonly t: Float64Array;
  readonly x?: Float64Array;
  readonly y?: Float64Array;
  /** The distinct times, rising. */
  readonly times: readonly number[];
  readonly measured: readonly Measured[];
  readonly warnings: readonly string[];
}

export interface Target {
  readonly names: readonly string[];
  readonly time: Interval;
  readonly domain?: Domain;
  /** The columns that the problem reads as inputs. They often share a table with the data. */
  readonly inputColumns: readonly string[];
}

export interface Weighting {
  /** For an unknown, a factor on its squared residuals. */
  readonly weights?: Readonly<Record<string, number>>;
  /** For an unknown, the standard deviation of its measurements. This is the weight 1/sigma². */
  readonly sigma?: Readonly<Record<string, number>>;
}

/** Data that vary by less than this share of their size stand on a baseline. */
const BASELINE = 0.1;
/** Data that vary by less than this share of their size are constant but for rounding. */
const CONSTANT = 1e-12;

const SIGMA_WORDS = ['sigma', 'σ', 'sd', 'std', 'err', 'error'];

/** The values of a column, which must lie in a span. Those outside by the rounding of a printed number are moved in. */
function within(table: Table, column: TableColumn, [start, end]: Interval, key: string): Float64Array {
  checkFilled(table, column);
  const slack = 1e-9 * (end - start);
  return column.values.map((value, i) => {
    if (value >= start - slack && value <= end + slack) return Math.min(end, Math.max(start, value));
    const reason = `${value} is outside the problem's ${key}, [${formatNumber(start)}, ${formatNumber(end)}].`;
    const unit = table.origin && key === 'time' ? ' Timestamps are counted in the unit of --time-unit.' : '';
    throw cellError(placeIn(table, column, i), `${reason} Widen that, or remove the row.${unit}`);
  });
}

/** A column such as y_sigma or sigma_y. */
function companion(columns: Columns, name: string, words: readonly string[]): TableColumn | undefined {
  const spellings = words.flatMap((word) => [`${name}_${word}`, `${word}_${name}`]);
  return (
    columns.take((column) => spellings.includes(column.name)) ??
    columns.take((column) => spellings.map(folded).includes(folded(column.name)))
  );
}

function signalShareOf(values: readonly number[]): number {
  const least = values.reduce((a, b) => Math.min(a, b), Infinity);
  const most = values.reduce((a, b) => Math.max(a, b), -Infinity);
  const variation = (most - least) / Math.max(most, -least);
  return variation > CONSTANT ? Math.min(1, variation / BASELINE) : 1;
}

function weigh(
  table: Table,
  name: string,
  column: TableColumn,
  { sigma, weight, constant }: { sigma?: TableColumn; weight?: TableColumn; constant: number },
): Omit<Measured, 'calibrated'> {
  const entries: number[] = [];
  const factors: number[] = [];
  column.values.forEach((value, i) => {
    if (Number.isNaN(value)) return;
    if (sigma && !(sigma.values[i] > 0)) {
      throw cellError(placeIn(table, sigma, i), `${name} needs a standard deviation above 0 here. Give one.`);
    }
    if (weight && !(weight.values[i] >= 0)) {
      throw cellError(placeIn(table, weight, i), `${name} needs a weight of at least 0 here. Give one.`);
    }
    const factor = (constant * Math.sqrt(weight?.values[i] ?? 1)) / (sigma?.values[i] ?? 1);
    if (factor === 0) return;
    entries.push(i);
    factors.push(factor);
  });
  const signalShare = signalShareOf(entries.map((i) => column.values[i]));
  return { name, column, entries, factors: Float64Array.from(factors), signalShare };
}

/** For each entry, the last one before it at the same place. */
function earlierAtPlace(x: Float64Array, y?: Float64Array): (index: number) => number {
  const last = new Map<string, number>();
  return (index) => {
    const place = `${x[index]},${y?.[index]}`;
    const before = last.get(place) ?? -1;
    last.set(place, index);
    return before;
  };
}

export function observe(table: Table, target: Target, { weights = {}, sigma = {} }: Weighting): Observations {
  const { names, domain } = target;
  const axes = domain ? (domain.y ? (['x', 'y'] as const) : (['x'] as const)) : [];
  const columns = new Columns(table);
  const [time, ...matched] = matchColumns(columns, [...axes, ...names]);
  const found = `The columns are ${listWords(
    table.columns.slice(0, 12).map(({ name }) => quoted(name)),
    'and',
  )}.`;
  if (!time) throw tableError(table.file, `no column holds the time. ${found} Add one named t.`);
  const [x, y] = axes.map((axis, i) => {
    const column = matched[i];
    if (column) return within(table, column, domain?.[axis] as Interval, `domain.${axis}`);
    const form = ['t', ...axes, names[0]].join(',');
    throw tableError(
      table.file,
      `the data of a field need a column ${axis}. ${found} Give a row ${form} for each value.`,
    );
  });
  checkRising(table, time, x && earlierAtPlace(x, y));
  const t = within(table, time, target.time, 'time');

  const present = names.flatMap((name, i) => {
    const column = matched[axes.length + i];
    return column ? [{ name, column }] : [];
  });
  if (present.length === 0) {
    const remedy = `Name one ${listWords(names.slice(0, 12))}, in the file or with --columns.`;
    throw tableError(table.file, `no column is named for an unknown. ${found} ${remedy}`);
  }
  const presentNames = present.map(({ name }) => name);
  for (const name of Object.keys({ ...weights, ...sigma })) {
    if (presentNames.includes(name)) continue;
    throw tableError(table.file, `there are no data for ${quoted(name)} to weigh. ${suggest(name, presentNames)}`);
  }
  const forAll = { sigma: columns.takeLike('sigma'), weight: columns.takeLike('weight') };
  const own = (given: Readonly<Record<string, number>>, name: string): number =>
    Object.hasOwn(given, name) ? given[name] : 1;
  const measured = present.map(({ name, column }): Measured => {
    const byRow = {
      sigma: companion(columns, name, SIGMA_WORDS) ?? forAll.sigma,
      weight: companion(columns, name, ['weight']) ?? forAll.weight,
    };
    const constant = Math.sqrt(own(weights, name)) / own(sigma, name);
    const calibrated = Boolean(byRow.sigma) !== Object.hasOwn(sigma, name) && !byRow.weight && own(weights, name) === 1;
    return { ...weigh(table, name, column, { ...byRow, constant }), calibrated };
  });
  const isInput = (heading: string): boolean =>
    target.inputColumns.some((name) => heading === name || isLike(heading, readHeading(name).name));
  const unused = [...columns.free]
    .filter(({ name }) => !isInput(name))
    .map(({ name }) => `the column ${quoted(name)} matches no unknown, and is not used.`);
  const times = [...new Set(t)].sort((a, b) => a - b);
  return { t, x, y, times, measured, warnings: [...table.warnings, ...unused] };
}

/** What a solution gives for each measured unknown, in every row of the table. */
export function predict(solution: Solution, { t, x, y, measured }: Observations): Float64Array[] {
  const out = measured.map(() => new Float64Array(t.length));
  if (!x) {
    const indices = measured.map(({ name }) => solution.names.indexOf(name));
    t.forEach((time, i) => {
      const state = solution.at(time);
      for (let k = 0; k < indices.length; k++) out[k][i] = state[indices[k]];
    });
    return out;
  }
  // Neighbouring rows of one time, and of one y, are a line of the field, which is read at once.
  for (let first = 0, end = 1; first < t.length; first = end++) {
    while (end < t.length && t[end] === t[first] && y?.[end] === y?.[first] && x[end] > x[end - 1]) end++;
    const line = { x: x.subarray(first, end), y: y?.subarray(first, first + 1) };
    measured.forEach(({ name }, k) => out[k].set(solution.field(t[first], line, name), first));
  }
  return out;
}
