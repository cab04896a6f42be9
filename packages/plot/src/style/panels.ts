// Curves of several quantities may share an axis only where the style treats them alike.
import { sharedLabel, type Chart, type LineChart, type Series } from '../chart.js';
import { quantityOf } from './quantities.js';
import { axisStyle, type FigureStyle } from './style.js';

/** True for a chart whose curves each name their own quantity, as the unknowns of a system do. */
export function isPanel(chart: Chart): chart is LineChart {
  return chart.kind === 'lines' && chart.series.length > 0 && chart.series.every(({ quantity }) => quantity);
}

/** Sorts the curves of panels anew, so that those in one panel agree in unit, scale and limits. */
export function regroup(charts: readonly Chart[], style: FigureStyle): Chart[] {
  const panels = new Map<string, Series[]>();
  return charts.flatMap((chart, index): Chart[] => {
    if (!isPanel(chart)) return [chart];
    return chart.series.flatMap((curve, place) => {
      const { unit = '', log = false, min, max } = axisStyle(style, curve.quantity as string);
      // Panels keep curves of different sizes apart, which a log axis or fixed limits make needless.
      const home = log || (min !== undefined && max !== undefined) ? quantityOf(chart.x) : index;
      const key = JSON.stringify([home, unit, log, min, max]);
      const isNew = !panels.has(key);
      const series = panels.get(key) ?? [];
      panels.set(key, series);
      series.push({ ...curve, color: curve.color ?? place });
      // Colours follow the order of the unknowns, which curves from several panels would lose.
      series.sort((a, b) => (a.color as number) - (b.color as number));
      return isNew ? [{ ...chart, title: place ? undefined : chart.title, series }] : [];
    });
  });
}

/** The label of a panel's axis, and the names in its legend. Curves with one label keep their own names. */
export function panelTexts({ series }: LineChart, style: FigureStyle): { label?: string; names: string[] } {
  const quantities = series.map(({ quantity }) => quantity as string);
  const labels = quantities.map((name) => axisStyle(style, name).label ?? name);
  const isCommon = new Set(labels).size === 1;
  const keepsNames = isCommon && new Set(quantities).size > 1;
  const names = series.map(({ name }, k) => (keepsNames ? name : name.replace(quantities[k], () => labels[k])));
  return { label: isCommon || axisStyle(style, quantities[0]).unit ? sharedLabel(labels) : undefined, names };
}
