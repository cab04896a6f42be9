import { InputError, type Interval } from '@fracsolve/core';
import type { Chart, Figure, HeatMap, LineChart } from '../chart.js';
import { extent, shortNumber } from '../scale.js';
import { chosenNames, fieldAt, isSteady, type ResultData, type Row } from './data.js';
import { spreadTimes, timeAxis, type TimeAxis } from './time-axis.js';

/** One field of a result at all times. */
interface FieldFrames {
  readonly name: string;
  readonly t: Row;
  readonly x: Row;
  readonly y?: Row;
  readonly states: readonly Row[];
  readonly time: TimeAxis;
}

const PROFILES = 6;
const FRAMES = 51;
/** The times at which a field on a rectangle is drawn. */
const MAPS = 4;

function placesOf({ x }: ResultData): Row {
  if (!x) throw new InputError('this result holds no field. Draw it with trajectoryCharts.');
  return x;
}

/** How far the field has moved by each time, summed over its points. */
function pathLength(states: readonly Row[]): Float64Array {
  const path = new Float64Array(states.length);
  for (let k = 1; k < states.length; k++) {
    path[k] = path[k - 1];
    for (let i = 0; i < states[k].length; i++) path[k] += Math.abs(states[k][i] - states[k - 1][i]) || 0;
  }
  return path;
}

/** The fields share one time axis, so that they are all shown at the same times. */
function framesOf(result: ResultData, names: readonly string[], logTime?: boolean): FieldFrames[] {
  const { t, y } = result;
  const x = placesOf(result);
  const histories = names.map((name) => Array.from(t, (_, index) => fieldAt(result, name, index)));
  const time = timeAxis(t, histories.map(pathLength), logTime);
  return names.map((name, k) => ({ name, t, x, y, states: histories[k], time }));
}

/** A time with the digits that tell it from the start. */
function timeText(t: Row, index: number): string {
  const shared = Math.log10(Math.abs(t[index] / (t[index] - t[0])));
  return `t = ${shortNumber(t[index], Math.min(15, 4 + Math.max(0, Math.ceil(shared) || 0)))}`;
}

/** The range of all these states, unless most of them would be flat in it, as they are after a point mass. */
function commonRange(states: readonly Row[]): Interval | undefined {
  const [low, high] = extent(states);
  const visible = states.map((state) => extent([state])).filter(([from, to]) => to - from > (high - low) / 12);
  return 2 * visible.length >= states.length ? [low, high] : undefined;
}

/** The indices without the first, where the initial state would dwarf the rest. */
function withoutSpike(indices: number[], states: readonly Row[]): number[] {
  const [low, high] = extent([states[0]]);
  const [from, to] = extent(indices.slice(1).map((index) => states[index]));
  return to > from && high - low > 8 * (to - from) ? indices.slice(1) : indices;
}

function snapshot(
  { name, t, x, y }: Omit<FieldFrames, 'states' | 'time'>,
  index: number,
  values: Row,
  range?: Interval,
): Chart {
  const shared = { title: isSteady({ t }) ? undefined : timeText(t, index), x: { label: 'x' } };
  if (!y) return { kind: 'lines', ...shared, y: { label: name, range }, series: [{ name, x, y: values }] };
  const value = { label: name, range };
  return { kind: 'heat-map', ...shared, y: { label: 'y' }, grid: { x, y, values }, value, equalScales: true };
}

function snapshots(frames: FieldFrames, indices: readonly number[]): Chart[] {
  const range = commonRange(indices.map((index) => frames.states[index]));
  return indices.map((index) => snapshot(frames, index, frames.states[index], range));
}

/** A field at the time of this index: a curve on an interval, and a heat map on a rectangle. */
export function snapshotChart(result: ResultData, index: number, name = 'u', range?: Interval): Chart {
  chosenNames(result, [name]);
  return snapshot({ ...result, name, x: placesOf(result) }, index, fieldAt(result, name, index), range);
}

function profiles({ name, t, x, states, time }: FieldFrames): LineChart {
  const indices = withoutSpike(spreadTimes(time, PROFILES), states);
  const series = indices.map((index) => ({ name: timeText(t, index), x, y: states[index] }));
  return { kind: 'lines', x: { label: 'x' }, y: { label: name }, series, palette: 'ordered' };
}

function spaceTimeMap({ name, x, states, time }: FieldFrames): HeatMap {
  const values = new Float64Array(x.length * states.length);
  states.forEach((state, k) => {
    for (let i = 0; i < x.length; i++) values[i * states.length + k] = state[i];
  });
  const shown = withoutSpike(spreadTimes(time, PROFILES), states);
  const range = shown[0] > 0 ? extent(states.slice(shown[0])) : undefined;
  const title = range && 'The first peak is beyond the colour scale';
  const grid = { x, y: time.places, values };
  return { kind: 'heat-map', title, x: { label: 'x' }, y: time.axis, grid, value: { label: name, range } };
}

/** Among several fields a map has its name in its title too, as it may share a colour bar with its neighbour. */
function named(chart: Chart, name: string): Chart {
  return { ...chart, title: chart.title ? `${name} at ${chart.title}` : name };
}

function chartsOf(frames: FieldFrames, compact: boolean, isAlone: boolean): Chart[] {
  const { name, t, y, time } = frames;
  if (y) {
    const maps = snapshots(frames, compact ? [t.length - 1] : spreadTimes(time, MAPS + 1).slice(-MAPS));
    return isAlone ? maps : maps.map((map) => named(map, name));
  }
  if (isSteady(frames)) return snapshots(frames, [0]);
  return compact || t.length < 2 ? [profiles(frames)] : [profiles(frames), spaceTimeMap(frames)];
}

/**
 * On an interval: profiles at a few times, and a heat map over place and time. On a rectangle: heat maps at four times.
 * A compact figure has only the profiles, or only the last heat map, and no frames.
 */
export function fieldFigure(result: ResultData, names: readonly string[], compact: boolean, logTime?: boolean): Figure {
  const fields = framesOf(result, names, logTime);
  const charts = fields.flatMap((frames) => chartsOf(frames, compact, fields.length === 1));
  if (compact || !fields.length) return { charts };
  const stops = spreadTimes(fields[0].time, FRAMES);
  const [frames, ...others] = fields.map((field) => snapshots(field, stops));
  const companions = others.length ? frames.map((_, stop) => others.map((other) => other[stop])) : undefined;
  return { charts, columns: result.y || charts.length > 2 ? 2 : 1, frames, companions };
}
