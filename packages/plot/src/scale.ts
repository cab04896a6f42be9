import type { Interval } from '@fracsolve/core';
import { bandEdges, type Chart, type ChartAxis, type HeatMap, type LineChart } from './chart.js';
import { powerOfTen } from './typeset.js';

export interface Tick {
  /** From 0 at the lower end of the axis to 1 at the upper end. */
  readonly position: number;
  readonly text: string;
}

/** An axis with its ends settled. Renderers see positions only, so they need not mind the size of the numbers. */
export interface Scale {
  readonly range: Interval;
  readonly ticks: readonly Tick[];
  /** The positions of marks that have no number. */
  readonly minorTicks: readonly number[];
  /** The ticks for up to about this many intervals. */
  ticksFor(intervals: number): readonly Tick[];
  /** Not finite for a value that the axis cannot show. */
  position(value: number): number;
  valueAt(position: number): number;
}

/** The least and the greatest of the finite values above `floor`. The least is Infinity when there are none. */
export function extent(lists: readonly ArrayLike<number>[], floor = -Infinity): Interval {
  let [low, high] = [Infinity, -Infinity];
  for (const list of lists) {
    for (let i = 0; i < list.length; i++) {
      const value = list[i];
      if (!(value > floor && value < Infinity)) continue;
      if (value < low) low = value;
      if (value > high) high = value;
    }
  }
  return [low, high];
}

/** A number in few characters, such as 0.25, 1200 or 3e-5. */
export function shortNumber(value: number, digits = 4): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-3 || size >= 1e5) ? rounded.toExponential().replace('e+', 'e') : String(rounded);
}

/** The least of 1, 2 and 5 times a power of ten that is at least `rough`. */
function roundStep(rough: number): number {
  const power = Number(`1e${Math.floor(Math.log10(rough))}`);
  return ([1, 2, 5].find((factor) => factor * power >= rough * (1 - 1e-9)) ?? 10) * power;
}

function evenTicks([low, high]: Interval, count: number): number[] {
  const step = roundStep(high / count - low / count);
  const first = Math.ceil(low / step - 1e-6);
  const length = Math.floor(high / step + 1e-6) - first + 1;
  return Array.from({ length }, (_, k) => (first + k) * step);
}

/** An axis of fewer decades has too few powers of ten, and is numbered at 2 and 5 times them too. */
const FEW_DECADES = 2.9;

function logTicks([low, high]: Interval, count: number): number[] {
  const [first, last] = [Math.floor(Math.log10(low)), Math.ceil(Math.log10(high))];
  const inside = (factors: number[], stride: number): number[] =>
    Array.from({ length: last - first + 1 }, (_, k) => first + k)
      .filter((exponent) => exponent % stride === 0)
      .flatMap((exponent) => factors.map((factor) => Number(`${factor}e${exponent}`)))
      .filter((value) => value >= low * (1 - 1e-9) && value <= high * (1 + 1e-9));
  const decades = Math.log10(high) - Math.log10(low);
  const ticks =
    decades < FEW_DECADES && decades * 3 <= count + 1 ? inside([1, 2, 5], 1) : inside([1], Math.ceil(decades / count));
  return ticks.length >= 2 ? ticks : evenTicks([low, high], count).filter((value) => value > 0);
}

/** Axes whose numbers are all smaller than this, or reach the other, are written with powers of ten. */
const PLAIN_SIZES = { least: 0.01, below: 1e5 };

/** Labels in one notation, with enough digits to tell neighbours apart. A linear axis keeps to one power of ten. */
function tickTexts(values: readonly number[], log: boolean): string[] {
  const parts = (value: number): number[] => value.toExponential(12).split('e').map(Number);
  const sizes = values.map((value) => Math.abs(Number(value.toPrecision(13))));
  const largest = Math.max(0, ...sizes);
  const isPlain = largest < PLAIN_SIZES.below && (log ? sizes[0] : largest) >= PLAIN_SIZES.least;
  return values.map((value) => {
    const [factor, exponent] = parts(value);
    if (isPlain || value === 0) return String(Number(`${factor}e${exponent}`));
    if (log && factor === 1) return powerOfTen('', exponent);
    if (log) return exponent ? powerOfTen(String(factor), exponent) : String(factor);
    const [, common] = parts(largest);
    return powerOfTen(String(Number(`${factor}e${exponent - common}`)), common);
  });
}

/** Beyond this many decades, the marks between powers of ten would run together. */
const MOST_DIVIDED_DECADES = 8;

/** The unnumbered marks of a log axis, by which the eye knows it for one. */
function minorValues([low, high]: Interval): number[] {
  const [first, last] = [Math.floor(Math.log10(low)), Math.floor(Math.log10(high))];
  if (last - first > MOST_DIVIDED_DECADES) return [];
  return Array.from(
    { length: 9 * (last - first + 1) },
    (_, k) => (1 + (k % 9)) * 10 ** (first + Math.floor(k / 9)),
  ).filter((value) => value >= low && value <= high);
}

const finite = (value: number): number => Math.max(-Number.MAX_VALUE, Math.min(Number.MAX_VALUE, value));

/** Opens an interval that is empty, or so narrow that it holds only rounding errors. */
function widened([low, high]: Interval, log: boolean): Interval {
  if (!(low <= high) || (log && low <= 0)) return log ? [1, 10] : [0, 1];
  const size = Math.max(Math.abs(low), Math.abs(high));
  if (size < 1e-300) return log ? [1e-301, 1e-299] : [-1, 1];
  if (high - low > 1e-11 * size) return [low, high];
  return log ? [low / 2, finite(high * 2)] : [finite(low - size / 10), finite(high + size / 10)];
}

/** The limits of an axis, and where it has none, the ends of its range or of its data. */
function endsOf({ scale, range, limits = {} }: ChartAxis, data: readonly ArrayLike<number>[]): Interval {
  const log = scale === 'log';
  const fitted = widened(range ?? extent(data, log ? 0 : -Infinity), log);
  const { min = Math.min(fitted[0], limits.max ?? Infinity), max = Math.max(fitted[1], min) } = limits;
  return widened([min, max], log);
}

/** Fits an axis to its data, with up to about `tickCount` intervals, and `margin` of its length free at each end. */
export function createScale(axis: ChartAxis, data: readonly ArrayLike<number>[], tickCount: number, margin = 0): Scale {
  const log = axis.scale === 'log';
  // A linear axis works on a quarter of each value, so that the length of any axis is finite.
  const forward = log ? Math.log10 : (value: number): number => value / 4;
  const back = (value: number): number => finite(log ? Math.max(10 ** value, 1e-323) : value * 4);
  const [low, high] = endsOf(axis, data).map(forward);
  const [below, above] = [axis.limits?.min, axis.limits?.max].map((limit) => (limit === undefined ? margin : 0));
  const start = low - below * (high - low);
  const length = (1 + below + above) * (high - low);
  const range: Interval = [back(start), back(start + length)];
  const position = (value: number): number => (forward(value) - start) / length;
  function ticksFor(intervals: number): Tick[] {
    const given = axis.ticks?.filter((value) => value >= range[0] && value <= range[1]);
    const values = given ?? (log ? logTicks : evenTicks)(range, Math.max(3, Math.floor(intervals)));
    const texts = tickTexts(values, log);
    return values.map((value, k) => ({ position: Math.max(0, Math.min(1, position(value))), text: texts[k] }));
  }
  return {
    range,
    position,
    valueAt: (share) => back(start + share * length),
    ticks: ticksFor(tickCount),
    ticksFor,
    minorTicks: log && !axis.ticks ? minorValues(range).map(position) : [],
  };
}

/** The heights of the points that the limits of x leave in view. */
function heightsInView(chart: LineChart): ArrayLike<number>[] {
  const { min = -Infinity, max = Infinity } = chart.x.limits ?? {};
  const curves = chart.series.flatMap((series) => [series, ...bandEdges(series)]);
  const all = curves.map(({ y }) => y);
  if (min === -Infinity && max === Infinity) return all;
  const inView = curves.map(({ x, y }) => Float64Array.from(y).filter((_, i) => x[i] >= min && x[i] <= max));
  return inView.some(({ length }) => length > 1) ? inView : all;
}

/** The flattest and the tallest plotting area, as height over width. */
const ASPECT = { least: 1 / 4, most: 2 };
/** Curves with equal scales have one margin in every renderer, since it is part of their shape. */
const EQUAL_MARGIN = 0.04;

const hasEqualScales = ({ equalScales, x, y }: Chart): boolean =>
  Boolean(equalScales) && x.scale !== 'log' && y.scale !== 'log';

/** An axis of curves with equal scales, lengthened where the chart would otherwise be a thin strip. */
function equalAxis(chart: LineChart, axis: 'x' | 'y'): ChartAxis {
  const ends = {
    x: endsOf(
      chart.x,
      chart.series.map(({ x }) => x),
    ),
    y: endsOf(chart.y, heightsInView(chart)),
  };
  const [[low, high], [from, to]] = [ends[axis], ends[axis === 'x' ? 'y' : 'x']];
  const extra = Math.max(0, (to - from) * (axis === 'x' ? 1 / ASPECT.most : ASPECT.least) - (high - low)) / 2;
  return { ...chart[axis], range: [low - extra, high + extra] };
}

/** The scale of one axis of a chart. Markers and peaks get `margin`, so that they stay clear of the frame. */
export function chartScale(chart: Chart, axis: 'x' | 'y', tickCount: number, margin = 0): Scale {
  if (chart.kind !== 'lines') {
    const grids = chart.kind === 'heat-map' ? [chart.grid] : chart.regions.map((region) => region.grid);
    return createScale(
      chart[axis],
      grids.map((grid) => grid[axis]),
      tickCount,
    );
  }
  if (hasEqualScales(chart)) return createScale(equalAxis(chart, axis), [], tickCount, EQUAL_MARGIN);
  const marked = chart.series.some(({ style }) => style?.endsWith('markers'));
  const data = axis === 'x' ? chart.series.map(({ x }) => x) : heightsInView(chart);
  return createScale(chart[axis], data, tickCount, axis === 'y' || (marked && !chart.x.range) ? margin : 0);
}

/** The scale of a heat map's colours. */
export function colorScale({ value, valueScale, grid }: HeatMap): Scale {
  return createScale({ ...value, scale: valueScale }, [grid.values], 0);
}

/** Height over width of the plotting area, where the chart fixes it. A very long domain of a map is drawn less long. */
export function aspectRatio(chart: Chart): number | undefined {
  if (!hasEqualScales(chart)) return undefined;
  const [x, y] = [chartScale(chart, 'x', 0).range, chartScale(chart, 'y', 0).range];
  const ratio = (y[1] - y[0]) / (x[1] - x[0]);
  return chart.kind === 'lines' ? ratio : Math.max(ASPECT.least, Math.min(ASPECT.most, ratio));
}
