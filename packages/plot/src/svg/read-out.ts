// The values under a pointer. They are those of the nearest computed point, and not of the pixel.
import type { HeatMap, LineChart, Series } from '../chart.js';
import { cssColor, seriesColor } from '../colors.js';
import { locate } from '../raster.js';
import type { PlottingArea } from './areas.js';
import type { Axis } from './axes.js';
import type { Point } from './elements.js';

export interface Reading {
  /** The place along the axes, and then the values there. */
  readonly values: readonly { readonly name: string; readonly value: number; readonly color?: string }[];
  /** The points that are read, in the units of the picture. */
  readonly marks: readonly { readonly at: Point; readonly color?: string }[];
}

/** A finger misses the frame by about this much. */
const REACH = 8;
/** Rounding may put the end of a curve this share of the axis outside the frame. */
const ROUNDING = 1e-9;

const isShown = (position: number): boolean => position >= -ROUNDING && position <= 1 + ROUNDING;

/** Where a pair of values is drawn. Nothing, for one outside the frame or one that a log axis leaves out. */
function pointOf({ corner, x, y }: PlottingArea, across: number, up: number): Point | undefined {
  const [right, high] = [x.scale.position(across), y.scale.position(up)];
  return isShown(right) && isShown(high)
    ? [corner[0] + right * x.length, corner[1] + (1 - high) * y.length]
    : undefined;
}

function rises({ x }: Series): boolean {
  for (let i = 1; i < x.length; i++) if (!(x[i] >= x[i - 1])) return false;
  return true;
}

/** The index of the point of a curve that is in view and has the least distance, or -1. */
function nearest(area: PlottingArea, { x, y }: Series, distance: (point: Point) => number): number {
  let [best, least] = [-1, Infinity];
  for (let i = 0; i < x.length; i++) {
    const point = pointOf(area, x[i], y[i]);
    if (point && distance(point) < least) [best, least] = [i, distance(point)];
  }
  return best;
}

/** The height of a curve at a place: that of its own point there, or that of the line that is drawn between two. */
function heightAt({ x: across, y: up }: PlottingArea, { x, y, style }: Series, place: number): number {
  const [lower, upper, share] = locate(x, place);
  if (x[lower] === place || x[upper] === place) return y[x[lower] === place ? lower : upper];
  if (style === 'markers' || Number.isNaN(share) || lower === upper) return NaN;
  const [from, at, to] = [x[lower], place, x[upper]].map(across.scale.position);
  const [low, high] = [y[lower], y[upper]].map(up.scale.position);
  const position = low + ((at - from) / (to - from)) * (high - low);
  return Number.isFinite(position) ? up.scale.valueAt(position) : NaN;
}

/** A curve such as `data` or `t = 2` is no quantity by itself, so it gets the name of its axis too. */
function nameOf({ y: { label } }: LineChart, { name, quantity }: Series): string {
  return (quantity || !label || name === label ? name : `${label}, ${name}`) || (quantity ?? 'y');
}

/** A marker this near to the pointer is read, although a line passes nearer. */
const MARKER_PULL = 8;

function readCurves(area: PlottingArea, chart: LineChart, [left, top]: Point): Reading | undefined {
  const { series } = chart;
  // Graphs over one axis are read together, at one place. A path in a plane has many points at each place.
  const areGraphs = !chart.equalScales && series.every(rises) && series.some(({ x }) => x.length > 1);
  const apart = ([x, y]: Point): number => Math.hypot(x - left, y - top);
  const candidates = series.flatMap((each, index) => {
    const i = nearest(area, each, areGraphs ? ([x]) => Math.abs(x - left) : apart);
    const at = i >= 0 && pointOf(area, each.x[i], each.y[i]);
    return at ? [{ index, i, at, distance: apart(at) - (each.style === 'markers' ? MARKER_PULL : 0) }] : [];
  });
  if (!candidates.length) return undefined;
  const { index, i, at } = candidates.reduce((a, b) => (b.distance < a.distance ? b : a));
  const colorOf = (k: number): string => cssColor(seriesColor(chart, k));
  const place = { name: chart.x.label || chart.x.quantity || 'x', value: series[index].x[i] };
  if (!areGraphs) {
    const height = { name: chart.y.label || chart.y.quantity || 'y', value: series[index].y[i] };
    return { values: [place, height], marks: [{ at, color: colorOf(index) }] };
  }
  const heights = series
    .map((each, k) => {
      const value = k === index ? each.y[i] : heightAt(area, each, place.value);
      return { name: nameOf(chart, each), value, color: colorOf(k) };
    })
    .filter(({ value }) => Number.isFinite(value));
  const marks = heights.flatMap(({ value, color }) => {
    const point = pointOf(area, place.value, value);
    return point ? [{ at: point, color }] : [];
  });
  return { values: [place, ...heights], marks };
}

/** The node of a grid that is in view and nearest to a position along its axis. */
function nearestNode(nodes: ArrayLike<number>, { scale }: Axis, position: number): number {
  const [first, last] = [nodes[0], nodes[nodes.length - 1]];
  const [lower, upper] = locate(nodes, Math.max(first, Math.min(last, scale.valueAt(position))));
  const distance = (i: number): number =>
    isShown(scale.position(nodes[i])) ? Math.abs(scale.position(nodes[i]) - position) : Infinity;
  return distance(lower) <= distance(upper) ? lower : upper;
}

function readMap(area: PlottingArea, chart: HeatMap, [left, top]: Point): Reading | undefined {
  const { corner, x, y } = area;
  const { grid } = chart;
  const i = nearestNode(grid.x, x, (left - corner[0]) / x.length);
  const j = nearestNode(grid.y, y, 1 - (top - corner[1]) / y.length);
  const at = pointOf(area, grid.x[i], grid.y[j]);
  const values = [
    { name: chart.x.label || 'x', value: grid.x[i] },
    { name: chart.y.label || 'y', value: grid.y[j] },
    { name: chart.value.label || 'value', value: grid.values[i * grid.y.length + j] },
  ];
  return at && { values, marks: [{ at }] };
}

/** What a picture shows at a point of it. Nothing, outside its plotting areas. */
export function readOut(areas: readonly PlottingArea[], pointer: Point): Reading | undefined {
  const isWithin = (offset: number, { length }: Axis): boolean => offset >= -REACH && offset <= length + REACH;
  const area = areas.find(
    ({ corner, x, y }) => isWithin(pointer[0] - corner[0], x) && isWithin(pointer[1] - corner[1], y),
  );
  if (area?.chart.kind === 'lines') return readCurves(area, area.chart, pointer);
  return area?.chart.kind === 'heat-map' ? readMap(area, area.chart, pointer) : undefined;
}
