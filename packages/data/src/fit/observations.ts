import type { Interval, Solution } from '@fracsolve/core';
import { formatNumber, isSteady, suggest } from '@fracsolve/core/internal';
import { bare, readHeading } from '../table/headings.js';
import { Columns, folded, isLike } from '../table/match-columns.js';
import { cellError, checkFilled, fallError, placeIn, quoted, tableError } from '../table/table.js';
import type { Table, TableColumn } from '../table/table.js';
import { describeChoice, directionOf, isRowCounter, reversed } from '../table/time-column.js';
import { assignColumns, type Target } from './assign-columns.js';

/** The measurements of one unknown, field or series. */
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
  /** Only where a field is measured. A row that holds series alone may have NaN. */
  readonly x?: Float64Array;
  readonly y?: Float64Array;
  /** The distinct times, rising. */
  readonly times: readonly number[];
  readonly measured: readonly Measured[];
  /** For t, the axes and what is measured, the unit of its column, where that has one. */
  readonly units: Readonly<Record<string, string>>;
  readonly warnings: readonly string[];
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
  const slack = 1e-9 * (end - start);
  return column.values.map((value, i) => {
    if (Number.isNaN(value) || (value >= start - slack && value <= end + slack))
      return Math.min(end, Math.max(start, value));
    const reason = `${value} is outside the problem's ${key}, [${formatNumber(start)}, ${formatNumber(end)}].`;
    const unit = column.origin && key === 'time' ? ' Timestamps are counted in the unit of --time-unit.' : '';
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
  isRepeat?: (index: number) => boolean,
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
    if (factor === 0 || isRepeat?.(i)) return;
    entries.push(i);
    factors.push(factor);
  });
  const signalShare = signalShareOf(entries.map((i) => column.values[i]));
  return { name, column, entries, factors: Float64Array.from(factors), signalShare };
}

/**
 * Refuses a time that falls to one not seen before at its place, which is a slip or a clock that was reset. One that
 * repeats is a replicate. Where whole runs repeat, the rows might also be steps of one test, so that gets a warning.
 */
function checkOrder(table: Table, time: TableColumn, x?: Float64Array, y?: Float64Array): string[] {
  checkFilled(table, time);
  const { values } = time;
  const earlier = new Map<string, number[]>();
  const warnings: string[] = [];
  for (let i = 0; i < values.length; i++) {
    const place = `${x?.[i]},${y?.[i]}`;
    const entries = earlier.get(place) ?? [];
    earlier.set(place, entries);
    const latest = entries.at(-1);
    if (latest === undefined || values[i] > values[latest]) entries.push(i);
    else if (values[i] < values[latest] && warnings.length === 0) {
      if (!entries.some((each) => values[each] === values[i])) throw fallError(table, time, i, latest);
      warnings.push(`the time starts again in row ${table.rows[i]}. The runs are fitted as replicates.`);
    }
  }
  return warnings;
}

/** A table of fields may give one value of a series again at each place, as a result file does. It counts once. */
function repeatsIn(t: Float64Array, { values }: TableColumn): (index: number) => boolean {
  const seen = new Set<string>();
  return (index) => seen.size === seen.add(`${t[index]},${values[index]}`).size;
}

export function observe(table: Table, target: Target, weighting: Weighting): Observations {
  const { weights = {}, sigma = {} } = weighting;
  const columns = new Columns(table);
  const { time, places, measured: present } = assignColumns(columns, target);
  if (time && directionOf(time.values) < 0) return observe(reversed(table), target, weighting);
  const isSeries = (name: string): boolean => target.seriesNames.includes(name);
  const holdsField = (i: number): boolean =>
    present.some(({ name, column }) => !isSeries(name) && !Number.isNaN(column.values[i]));
  const [x, y] = places.map(({ axis, column }) => {
    checkFilled(table, column, holdsField);
    return within(table, column, target.domain?.[axis] as Interval, `domain.${axis}`);
  });
  const notes = time && !isSteady(target.time) ? checkOrder(table, time, x, y) : [];
  if (columns.passedOver) notes.push(describeChoice(...columns.passedOver));
  const t = time ? within(table, time, target.time, 'time') : new Float64Array(table.rows.length).fill(target.time[0]);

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
    return {
      ...weigh(table, name, column, { ...byRow, constant }, x && isSeries(name) ? repeatsIn(t, column) : undefined),
      calibrated,
    };
  });
  const isInput = (heading: string): boolean =>
    target.inputColumns.some((name) => heading === name || isLike(heading, readHeading(name).name));
  const unused = [...columns.free]
    .filter((column) => !isInput(column.name) && !isRowCounter(column))
    .map(({ name }) => `the column ${quoted(name)} matches no unknown, and is not used.`);
  const times = [...new Set(t)].sort((a, b) => a - b);
  const used = [
    ...(time ? [{ name: 't', column: time }] : []),
    ...places.map(({ axis, column }) => ({ name: axis, column })),
    ...present,
  ];
  const units = Object.fromEntries(
    used.map(({ name, column }) => [name, bare(column).unit]).filter(([, unit]) => unit),
  );
  return { t, x, y, times, measured, units, warnings: [...table.warnings, ...notes, ...unused] };
}

/** A field in each row. Neighbouring rows of one time, and of one y, are a line of it, which is read at once. */
function fieldInRows(
  solution: Solution,
  name: string,
  t: Float64Array,
  x: Float64Array,
  y?: Float64Array,
): Float64Array {
  const out = new Float64Array(t.length).fill(NaN);
  for (let first = 0, end = 1; first < t.length; first = end++) {
    if (Number.isNaN(x[first] + (y?.[first] ?? 0))) continue;
    while (end < t.length && t[end] === t[first] && y?.[end] === y?.[first] && x[end] > x[end - 1]) end++;
    out.set(solution.field(t[first], { x: x.subarray(first, end), y: y?.subarray(first, first + 1) }, name), first);
  }
  return out;
}

/** What a solution gives for each measured unknown, in every row of the table. */
export function predict(solution: Solution, { t, x, y, times, measured }: Observations): Float64Array[] {
  if (solution.nodes) {
    return measured.map(({ name }) => {
      if (x && solution.names.includes(name)) return fieldInRows(solution, name, t, x, y);
      const course = new Map(times.map((time) => [time, solution.value({ t: time }, name)]));
      return t.map((time) => course.get(time) as number);
    });
  }
  const out = measured.map(() => new Float64Array(t.length));
  const indices = measured.map(({ name }) => solution.names.indexOf(name));
  t.forEach((time, i) => {
    const state = solution.at(time);
    for (let k = 0; k < indices.length; k++) out[k][i] = state[indices[k]];
  });
  return out;
}
