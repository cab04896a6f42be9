import type { Interval } from '@fracsolve/core';
import type { LineChart, Series } from '../chart.js';
import { extent } from '../scale.js';
import { chosenNames, spreadIndices, type ResultData } from './data.js';
import { timeAxis } from './time-axis.js';

export interface ResultChartOptions {
  /** The unknowns, fields or series to draw. The default is all, or a selection where there are many. */
  readonly names?: readonly string[];
  /** Whether time is on a log axis. By default it is where most of what happens is at the very start. */
  readonly logTime?: boolean;
  /** The default is `t`. */
  readonly timeLabel?: string;
}

const MOST_CURVES = 10;
const MOST_PANELS = 4;

/** True when no curve would be squeezed into a twentieth of the height that they share. */
function fitTogether(ranges: readonly Interval[]): boolean {
  const [low, high] = extent(ranges);
  return ranges.every(([from, to]) => (to > from ? to - from : Math.abs(to) || Infinity) >= (high - low) / 20);
}

/** Sorts curves into panels, so that a small one is not lost beside a large one. */
function groupBySize(series: readonly Series[]): Series[][] {
  const ranges = new Map(series.map((each) => [each, extent([each.y])]));
  const rangeOf = (each: Series): Interval => ranges.get(each) as Interval;
  const size = (each: Series): number => Math.max(...rangeOf(each).map(Math.abs));
  const groups: Series[][] = [];
  for (const each of series.toSorted((a, b) => size(b) - size(a))) {
    const group = groups.find((members) => fitTogether([...members, each].map(rangeOf)));
    if (group || groups.length === MOST_PANELS) (group ?? groups[MOST_PANELS - 1]).push(each);
    else groups.push([each]);
  }
  return groups.map((group) => series.filter((each) => group.includes(each)));
}

/** The unknowns of a system against time, in one chart for each size of unknown. */
export function trajectoryCharts(result: ResultData, options: ResultChartOptions = {}): LineChart[] {
  const all = chosenNames(result, options.names);
  const names = options.names ?? spreadIndices(all.length, MOST_CURVES).map((index) => all[index]);
  const curves = names.map((name) => result.values[name] as ArrayLike<number>);
  const { axis, places } = timeAxis(result.t, curves, options.logTime, options.timeLabel);
  const style = result.t.length <= 25 ? 'line-markers' : 'line';
  const series = names.map((name, color): Series => ({
    name,
    quantity: name,
    x: places,
    y: curves[color],
    color,
    style,
  }));
  return groupBySize(series).map((group, index) => ({
    kind: 'lines',
    title: index === 0 && names.length < all.length ? `${names.length} of ${all.length} unknowns` : undefined,
    x: axis,
    y: { label: group.length === 1 ? group[0].name : undefined },
    series: group,
  }));
}

/** One unknown of a system against another, with the start marked. */
export function phasePlane(result: ResultData, horizontal: string, vertical: string): LineChart {
  const [x, y] = chosenNames(result, [horizontal, vertical]).map((name) => result.values[name] as ArrayLike<number>);
  return {
    kind: 'lines',
    title: 'Phase plane',
    x: { label: horizontal },
    y: { label: vertical },
    series: [
      { name: 'path', x, y, color: 4 },
      { name: 'start', x: [x[0]], y: [y[0]], style: 'markers', color: 3 },
    ],
  };
}
