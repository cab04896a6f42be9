import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { spreadIndices, type Figure, type LineChart, type Series } from '@fracsolve/plot';
import { InputError, type Result } from 'fracsolve';
import { formatNumber, suggest } from '@fracsolve/core/internal';
import type { SweepSummary } from './summary.js';

export interface OverlayOptions {
  readonly title?: string;
  /** The unknowns to draw, each in a chart of its own. The default is the first four. */
  readonly names?: readonly string[];
  /** The most cases to draw. They are spread over the grid. The default is 30. */
  readonly most?: number;
}

const MOST_CHARTS = 4;

/** An unknown over time, or a field at the last time: on a rectangle, along its middle line. */
function curve({ t, x, y, values }: Result, name: string): Pick<Series, 'x' | 'y'> {
  if (!x) return { x: t, y: values[name] as number[] };
  const last = values[name][t.length - 1];
  return { x, y: y ? (last as number[][]).map((line) => line[y.length >> 1]) : (last as number[]) };
}

/** The solved cases of the sweep in the folder `out`, drawn over each other. With none, there is no figure. */
export function sweepFigure(out: string, summary: SweepSummary, options: OverlayOptions = {}): Figure | undefined {
  const solved = summary.cases.filter(({ status }) => status === 'solved');
  if (solved.length === 0) return undefined;
  const drawn = spreadIndices(solved.length, options.most ?? 30).map((index) => solved[index]);
  const read = (file: string): Result => JSON.parse(readFileSync(join(out, file), 'utf8'));
  const first = read(drawn[0].file);
  const known = Object.keys(first.values);
  const names = options.names ?? known.slice(0, MOST_CHARTS);
  const stranger = names.find((name) => !known.includes(name));
  if (stranger !== undefined) throw new InputError(`there is no unknown "${stranger}". ${suggest(stranger, known)}`);

  const curves = drawn.map(({ parameters, file }) => {
    const result = read(file);
    const label = Object.entries(parameters).map(([name, value]) => `${name} = ${formatNumber(value)}`);
    return names.map((name): Series => {
      const points = curve(result, name);
      return { name: label.join(', '), ...points, style: points.x.length <= 12 ? 'line-markers' : 'line' };
    });
  });
  const { t, x, y } = first;
  const overDecades = !x && t.length > 2 && t[0] > 0 && t[t.length >> 1] < t[t.length - 1] / 20;
  const charts = names.map((name, k): LineChart => ({
    kind: 'lines',
    title: x && `At the last time${y ? `, along y = ${formatNumber(y[y.length >> 1])}` : ''}`,
    x: { label: x ? 'x' : 't', scale: overDecades ? 'log' : 'linear' },
    y: { label: name },
    series: curves.map((series) => series[k]),
    palette: Object.keys(summary.vary).length === 1 || drawn.length > 10 ? 'ordered' : 'distinct',
  }));
  const note = drawn.length < summary.cases.length ? `${drawn.length} of ${summary.cases.length} cases` : undefined;
  return { title: options.title, note, charts };
}
