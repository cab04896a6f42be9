import {
  axisStyle,
  equilibriaFigure,
  phasePlane,
  responseFigure,
  styleFigure,
  resultFigure,
  trajectoryCharts,
  type Chart,
  type Figure,
  type LineChart,
  type ResultData,
  type Series,
} from '@fracsolve/plot';
import type { Analysed, ComparedRun, Results, Runs, View } from '../protocol.js';

type Row = ArrayLike<number>;

/** The second scheme's curve, dashed, and in a colour of its own so that it shows where both agree. */
function secondSeries(first: Series, y: Row, color: number): Series {
  return { ...first, name: `${first.name} (B)`, x: Array.from(first.x).slice(0, y.length), y, color, style: 'dashed' };
}

/** `like` is a chart over time whose axis this one shares. */
function differenceChart({ data, difference }: ComparedRun, like?: LineChart): LineChart {
  const x = like ? Array.from(like.series[0].x).slice(0, difference.length) : data.t;
  const scale = difference.some((value) => value > 0) ? 'log' : 'linear';
  return {
    kind: 'lines',
    title: 'Largest difference between the schemes',
    x: like?.x ?? { label: 't' },
    y: { label: '|A − B|', scale },
    series: [{ name: '|A − B|', x, y: difference, color: 9 }],
  };
}

/** Charts against time, with the second scheme's curves where there are any. */
function overlaidCourses(charts: readonly LineChart[], second?: ResultData['values']): readonly LineChart[] {
  if (!second) return charts;
  // Neighbours in the palette are too alike for curves that lie on each other.
  const shift = Math.max(3, charts.flatMap(({ series }) => series).length);
  return charts.map((chart): LineChart => {
    const seconds = chart.series.map((each) => secondSeries(each, second[each.name] as Row, shift + (each.color ?? 0)));
    return { ...chart, series: [...chart.series, ...seconds] };
  });
}

function systemFigure({ run: { data }, compared }: Runs, { logTime, phase }: View): Figure {
  const trajectories = trajectoryCharts(data, { logTime });
  const plane = phase ? [phasePlane(data, ...phase)] : [];
  const difference = compared ? [differenceChart(compared, trajectories[0])] : [];
  return { charts: [...overlaidCourses(trajectories, compared?.data.values), ...difference, ...plane] };
}

/** A profile, with the second scheme's profile at the same time. */
function overlaidProfile(frame: Chart, { run, compared }: Runs): Chart {
  if (frame.kind !== 'lines' || !compared) return frame;
  const [profile] = frame.series;
  const index = (run.data.values[profile.name] as readonly Row[]).indexOf(profile.y);
  const second = compared.data.values[profile.name]?.[index] as Row | undefined;
  return second ? { ...frame, series: [profile, secondSeries(profile, second, 1)] } : frame;
}

function withOwnScale(frame: Chart): Chart {
  if (frame.kind === 'heat-map') return { ...frame, value: { ...frame.value, range: undefined } };
  return { ...frame, y: { ...frame.y, range: undefined } };
}

/** The series against time, and the difference between the schemes. A steady problem has them as numbers alone. */
function timeCharts({ run: { data, steady }, compared }: Runs, { logTime }: View): Chart[] {
  if (steady) return [];
  const { t, series: values, seriesTimes = t } = data;
  const series = values ? trajectoryCharts({ t: seriesTimes, values }, { names: Object.keys(values), logTime }) : [];
  return [...overlaidCourses(series, compared?.data.series), ...(compared ? [differenceChart(compared)] : [])];
}

function fieldFigure(runs: Runs, view: View): Figure {
  const { field, overview, moment, ownScale, logTime } = view;
  const { data, steady } = runs.run;
  const names = field === undefined ? Object.keys(data.values) : [field];
  const whole = resultFigure(data, { names, logTime });
  const { frames = [], companions = [] } = whole;
  const overTime = timeCharts(runs, view);
  if (overview && !steady) return { ...whole, charts: [...whole.charts, ...overTime] };
  const stop = Math.round(moment * (frames.length - 1));
  const shown = [frames[stop], ...(companions[stop] ?? [])]
    .map((frame) => overlaidProfile(frame, runs))
    .map((frame) => (ownScale ? withOwnScale(frame) : frame));
  const history = data.y || runs.compared ? [] : whole.charts.filter(({ kind }) => kind === 'heat-map');
  const charts = shown.flatMap((frame, k) => [frame, ...history.slice(k, k + 1)]);
  return { charts: [...charts, ...overTime], frames, columns: names.length > 1 ? 2 : 1 };
}

function analysisFigure({ analysis: { study, result }, style }: Analysed, { phase }: View): Figure {
  if (study === 'equilibria') return styleFigure(equilibriaFigure(result, { names: phase }), style);
  return styleFigure(responseFigure(result, { note: result.from && `From ${result.from} to ${result.to}` }), style);
}

function solutionFigure(runs: Runs, view: View): Figure {
  const { style = {} } = runs;
  // The page's own choice of a time axis overrides the file's.
  const logTime = view.logTime ?? axisStyle(style, 't').log;
  const figure = (runs.run.data.x ? fieldFigure : systemFigure)(runs, { ...view, logTime });
  const note = runs.compared && `A: ${runs.run.label}. B: ${runs.compared.label}.`;
  return styleFigure({ ...figure, note }, { ...style, axes: { ...style.axes, t: { ...style.axes?.t, log: logTime } } });
}

/** The charts that a view shows of a solve, an analysis or a fit. For a field, `frames` are the stops of the time slider. */
export function viewFigure(results: Results, view: View): Figure {
  if ('figure' in results) return styleFigure(results.figure, results.style);
  return 'analysis' in results ? analysisFigure(results, view) : solutionFigure(results, view);
}
