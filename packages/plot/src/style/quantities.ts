// Finds the quantities that a figure shows: on its axes, and as values in its texts.
import type { Chart, ChartAxis, Figure } from '../chart.js';

/** A quantity with its value, as in `t = 0.5` or `k = 2.0 ± 0.1`. Legends and headings name times and cases so. */
export const STATED_VALUE =
  /(?<![\p{L}\p{N}_.])(\p{L}[\p{L}\p{N}_.]*) = (-?\d[\d.]*(?:e[-+]?\d+)?(?: ± [\d.e+-]+)?)(?=$|[,;])/gu;

export const quantityOf = (axis: ChartAxis): string | undefined => axis.quantity ?? axis.label;

/** Numbers of one quantity, with the axis that they stand on. */
export interface Plotted {
  readonly name: string | undefined;
  readonly axis: ChartAxis;
  readonly values: ArrayLike<number>;
}

export function plottedIn(chart: Chart): Plotted[] {
  const on = (axis: ChartAxis, values: ArrayLike<number>, name = quantityOf(axis)): Plotted => ({ name, axis, values });
  if (chart.kind === 'lines')
    return chart.series.flatMap(({ x, y, quantity }) => [on(chart.x, x), on(chart.y, y, quantity)]);
  if (chart.kind === 'regions') return chart.regions.flatMap(({ grid }) => [on(chart.x, grid.x), on(chart.y, grid.y)]);
  const { x, y, values } = chart.grid;
  return [on(chart.x, x), on(chart.y, y), on({ ...chart.value, scale: chart.valueScale }, values)];
}

/** The names by which a style can speak of what a figure shows. */
export function figureQuantities({ charts, note }: Figure): string[] {
  const texts = charts.flatMap((chart) => [
    chart.title,
    ...(chart.kind === 'lines' ? chart.series : chart.kind === 'regions' ? chart.regions : []).map(({ name }) => name),
  ]);
  const stated = [...texts, note].flatMap((text = '') => Array.from(text.matchAll(STATED_VALUE), ([, name]) => name));
  return [...new Set([...charts.flatMap(plottedIn).flatMap(({ name }) => name || []), ...stated])];
}
