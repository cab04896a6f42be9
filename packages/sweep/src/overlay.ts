import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { spreadIndices, type Figure, type LineChart, type Series } from '@fracsolve/plot';
import { InputError, type Result } from 'fracsolve';
import { formatNumber, suggest } from '@fracsolve/core/internal';
import { branchesAlong, mainParameter, valuesText } from './branches.js';
import type { CaseSummary, SweepSummary } from './summary.js';

export interface OverlayOptions {
  readonly title?: string;
  /** What to draw, each in a chart of its own. The default is every field and series, or the first four unknowns of a system. */
  readonly names?: readonly string[];
  /** The most cases to draw. They are spread over the grid. The default is 30. */
  readonly most?: number;
}

const MOST_CHARTS = 4;

/** A curve of this many points, or fewer, marks each of them. */
const MOST_MARKERS = 12;

type Points = Pick<Series, 'x' | 'y'>;

function seriesOf(name: string, points: Points): Series {
  return { name, ...points, style: points.x.length <= MOST_MARKERS ? 'line-markers' : 'line' };
}

/** An unknown or a series over time, or a field at the last time: on a rectangle, along its middle line. */
function curve({ t, x, y, values, series = {} }: Result, name: string): Points {
  if (Object.hasOwn(series, name)) return { x: t, y: series[name].map((value) => value ?? NaN) };
  if (!x) return { x: t, y: values[name] as number[] };
  const last = values[name][t.length - 1];
  return { x, y: y ? (last as number[][]).map((line) => line[y.length >> 1]) : (last as number[]) };
}

/** The title and the horizontal axis that go with `curve`. */
function frameOf({ t, x, y, values }: Result, name: string): Pick<LineChart, 'title' | 'x'> {
  if (x && Object.hasOwn(values, name)) {
    const when = t.length === 1 && t[0] === 0 ? 'In the steady state' : 'At the last time';
    return {
      title: `${when}${y ? `, along y = ${formatNumber(y[y.length >> 1])}` : ''}`,
      x: { label: 'x', scale: 'linear' },
    };
  }
  const overDecades = t.length > 2 && t[0] > 0 && t[t.length >> 1] < t[t.length - 1] / 20;
  return { x: { label: 't', scale: overDecades ? 'log' : 'linear' } };
}

/** A series against the parameter with the most values, with a curve for each combination of the others. */
function parameterChart(summary: SweepSummary, solved: readonly CaseSummary[], name: string, most: number): LineChart {
  const along = mainParameter(summary);
  const all = branchesAlong(along, solved);
  const series = spreadIndices(all.length, most).map((index) => {
    const { name: others, cases } = all[index];
    return seriesOf(others || name, {
      x: cases.map(({ parameters }) => parameters[along]),
      y: cases.map(({ values }) => values?.[name] ?? NaN),
    });
  });
  return { kind: 'lines', x: { label: along }, y: { label: name }, series };
}

/**
 * The solved cases of the sweep in the folder `out`, drawn over each other. A series with one time alone, as in a steady
 * problem, is drawn against a parameter. With no case there is no figure.
 */
export function sweepFigure(out: string, summary: SweepSummary, options: OverlayOptions = {}): Figure | undefined {
  const { most = 30 } = options;
  const solved = summary.cases.filter(({ status }) => status === 'solved');
  if (solved.length === 0) return undefined;
  const drawn = spreadIndices(solved.length, most).map((index) => solved[index]);
  const read = (file: string): Result => JSON.parse(readFileSync(join(out, file), 'utf8'));
  const first = read(drawn[0].file);
  const known = Object.keys({ ...first.values, ...first.series });
  const names = options.names ?? (first.x ? known : known.slice(0, MOST_CHARTS));
  const stranger = names.find((name) => !known.includes(name));
  if (stranger !== undefined) throw new InputError(`there is no unknown "${stranger}". ${suggest(stranger, known)}`);

  const curves = drawn.map(({ parameters, file }) => {
    const result = read(file);
    return names.map((name) => seriesOf(valuesText(Object.entries(parameters)), curve(result, name)));
  });
  const charts = names.map((name, k): LineChart => {
    const series = curves.map((ofCase) => ofCase[k]);
    if (!Object.hasOwn(first.values, name) && series.every(({ x }) => x.length === 1))
      return parameterChart(summary, solved, name, most);
    const palette = Object.keys(summary.vary).length === 1 || drawn.length > 10 ? 'ordered' : 'distinct';
    return { kind: 'lines', ...frameOf(first, name), y: { label: name }, series, palette };
  });
  const note = drawn.length < summary.cases.length ? `${drawn.length} of ${summary.cases.length} cases` : undefined;
  return { title: options.title, note, charts };
}
