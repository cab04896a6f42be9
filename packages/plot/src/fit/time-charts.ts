// A fit in time: the data over the fitted curve, and the residuals.
import { evenPoints } from '@fracsolve/core';
import { isSteady } from '@fracsolve/core/internal';
import type { ChartAxis, Figure, LineChart, Series } from '../chart.js';
import { spreadIndices } from '../results/data.js';
import type { TimeFitData } from './data.js';

const CURVE_POINTS = 300;
const MOST_MARKERS = 2000;
const MOST_UNKNOWNS = 4;
const MOST_GROUPS = 6;

/** Rows of the data that lie on one curve, along time or along x. */
interface Group {
  readonly label: string;
  readonly rows: readonly number[];
}

/** The rows of a field as profiles at each time or, where there are few places, as the history of each. */
function groupRows({ t, x, y, solution }: TimeFitData, name: string): { along: 't' | 'x'; groups: Group[] } {
  if (!x || !solution.names.includes(name)) return { along: 't', groups: [{ label: '', rows: [...t.keys()] }] };
  const along = new Set(x).size >= Math.min(8, new Set(t).size) ? 'x' : 't';
  const fixed = Object.entries({ t: isSteady(solution.time) ? undefined : t, x, y }).filter(
    ([axis, at]) => at && axis !== along,
  );
  const groups = new Map<string, number[]>();
  for (const i of t.keys()) {
    if (Number.isNaN(x[i] + (y?.[i] ?? 0))) continue;
    const label = fixed.map(([axis, at]) => `${axis} = ${at?.[i]}`).join(', ');
    (groups.get(label) ?? groups.set(label, []).get(label))?.push(i);
  }
  const all = [...groups].map(([label, rows]) => ({ label, rows }));
  return { along, groups: spreadIndices(all.length, MOST_GROUPS).map((index) => all[index]) };
}

/** The data of one unknown, field or series with the fitted curve, and then its residuals. */
function fitCharts(result: TimeFitData, name: string): LineChart[] {
  const { t, x, y, solution } = result;
  const { along, groups } = groupRows(result, name);
  const places = along === 't' ? t : (x as readonly number[]);
  const filled = places.filter(Number.isFinite);
  const least = filled.reduce((a, b) => Math.min(a, b));
  const most = filled.reduce((a, b) => Math.max(a, b));
  const log = along === 't' && least > 0 && places.filter((at) => at < most / 20).length > places.length / 3;
  const spread = log
    ? evenPoints([0, 1], CURVE_POINTS).map((share) => Math.min(most, least * (most / least) ** share))
    : evenPoints([along === 't' ? solution.time[0] : least, most], CURVE_POINTS);
  const axis = { label: along, scale: log ? 'log' : 'linear' } as const;

  function markers(label: string, values: readonly number[], rows: readonly number[], color: number): Series {
    const picked = spreadIndices(rows.length, MOST_MARKERS).map((index) => rows[index]);
    return { name: label, x: picked.map((i) => places[i]), y: picked.map((i) => values[i]), style: 'markers', color };
  }
  function curve({ label, rows }: Group, color: number): Series {
    const fixed = { t: t[rows[0]], x: x?.[rows[0]], y: y?.[rows[0]] };
    const at = solution.dense || along === 'x' ? spread : rows.map((i) => t[i]).sort((a, b) => a - b);
    const values = at.map((place) => solution.value({ ...fixed, [along]: place }, name));
    return { name: label ? `fit at ${label}` : 'fit', x: at, y: values, color };
  }
  const over = groups.flatMap((group, k) => [
    markers(group.label || 'data', result.data[name], group.rows, k),
    curve(group, group.label ? k : 1),
  ]);
  const residuals = groups.map(({ label, rows }, k) => markers(label || 'data − fit', result.residuals[name], rows, k));
  const chart = (y: ChartAxis, series: Series[]): LineChart => ({ kind: 'lines', x: axis, y, series });
  return [chart({ label: name }, over), chart({ label: `residual of ${name}`, unitOf: name }, residuals)];
}

/** The series of a steady problem are single numbers, which no chart can show. */
export function singleNumbers({ data, solution: { time, seriesNames = [] } }: TimeFitData): string[] {
  return isSteady(time) ? seriesNames.filter((name) => Object.hasOwn(data, name)) : [];
}

export function timeFitFigure(result: TimeFitData, compact: boolean): Figure | undefined {
  const names = Object.keys(result.data).filter((name) => !singleNumbers(result).includes(name));
  if (!names.length) return undefined;
  const pairs = (result.solution.nodes ? names : names.slice(0, MOST_UNKNOWNS)).map((name) => fitCharts(result, name));
  if (compact) return { charts: pairs.map(([over]) => over) };
  return { charts: pairs.flat(), columns: 2 };
}
