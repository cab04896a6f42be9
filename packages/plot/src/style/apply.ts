import { formatNumber } from '@fracsolve/core/internal';
import { asFigure, type Chart, type ChartAxis, type Figure, type LineChart } from '../chart.js';
import { extent } from '../scale.js';
import { isPanel, panelTexts, regroup } from './panels.js';
import { plottedIn, quantityOf, STATED_VALUE } from './quantities.js';
import { axisError, axisStyle, checkStyle, type FigureStyle } from './style.js';

function withUnit(label: string | undefined, unit: string | undefined): string | undefined {
  if (!unit) return label;
  return label ? `${label} (${unit})` : unit;
}

/** Gives each `t = 0.5` in a text the label and the unit of its quantity. */
function styleValues(text: string, style: FigureStyle): string {
  return text.replace(STATED_VALUE, (_, name: string, value: string) => {
    const { label, unit } = axisStyle(style, name);
    return `${label || name} = ${value}${unit ? ` ${unit}` : ''}`;
  });
}

/** The label of an axis. One that is made from a name, as `t − 5` and `residual of y` are, changes in that word alone. */
function labelOf(axis: ChartAxis, name: string, style: FigureStyle): string | undefined {
  const own = axisStyle(style, name);
  const source = axis.unitOf ?? name;
  const { label = source, unit } = axisStyle(style, source);
  const isMade = axis.origin ? own.label !== '' : axis.unitOf && own.label === undefined;
  const text = isMade ? ` ${axis.label} `.replace(` ${source} `, () => ` ${label || source} `).trim() : own.label;
  // A label such as "ω (rad/s)" has a unit of its own, for which the style may give another.
  const hasOtherUnit = own.unit !== undefined && axis.label !== name;
  return withUnit(text ?? (hasOtherUnit ? axis.label?.replace(/ \(.*\)$/, '') : axis.label), own.unit ?? unit);
}

function styleAxis(axis: ChartAxis, style: FigureStyle, name = quantityOf(axis)): ChartAxis {
  if (name === undefined) return axis;
  const { log, min, max } = axisStyle(style, name);
  const place = (limit?: number): number | undefined => (limit === undefined ? limit : limit - (axis.origin ?? 0));
  const limits = { min: place(min) ?? axis.limits?.min, max: place(max) ?? axis.limits?.max };
  // An axis that is logarithmic by default gives way to a limit that it cannot show.
  const isLog = log ?? (axis.scale === 'log' && Object.values(limits).every((limit = 1) => limit > 0));
  // A range that was chosen for one scale does not suit the other.
  const range = isLog === (axis.scale === 'log') ? axis.range : undefined;
  return { ...axis, quantity: name, label: labelOf(axis, name, style), scale: isLog ? 'log' : 'linear', range, limits };
}

function styleLines(chart: LineChart, style: FigureStyle): Pick<LineChart, 'y' | 'series'> {
  if (!isPanel(chart)) {
    const { series, y: old }: LineChart = chart;
    const y = styleAxis(old, style);
    const renamed = (name: string): string => (name === old.label ? (y.label ?? name) : styleValues(name, style));
    return { y, series: series.map((each) => ({ ...each, name: renamed(each.name) })) };
  }
  const first = chart.series[0].quantity as string;
  const { label, names } = panelTexts(chart, style);
  const y = { ...styleAxis(chart.y, style, first), label: withUnit(label, axisStyle(style, first).unit) };
  // A curve that has the name of its axis needs no legend.
  return {
    y,
    series: chart.series.map((each, k) => ({ ...each, name: names.length > 1 ? names[k] : (y.label ?? '') })),
  };
}

function styleChart(chart: Chart, style: FigureStyle): Chart {
  const shared = { title: chart.title && styleValues(chart.title, style), x: styleAxis(chart.x, style) };
  if (chart.kind === 'lines') return { ...chart, ...shared, ...styleLines(chart, style) };
  const y = styleAxis(chart.y, style);
  if (chart.kind === 'regions') {
    const regions = chart.regions.map((region) => ({ ...region, name: styleValues(region.name, style) }));
    return { ...chart, ...shared, y, regions };
  }
  const { scale: valueScale, ...value } = styleAxis({ ...chart.value, scale: chart.valueScale }, style);
  return { ...chart, ...shared, y, value, valueScale };
}

/** Refuses a scale or a limit that would leave nothing of a quantity to see. */
function checkVisible(charts: readonly Chart[], style: FigureStyle): void {
  const plotted = charts.flatMap(plottedIn);
  for (const name of new Set(plotted.flatMap((each) => each.name ?? []))) {
    const { log, min = -Infinity, max = Infinity } = axisStyle(style, name);
    if (!log && min === -Infinity && max === Infinity) continue;
    const own = plotted.filter((each) => each.name === name);
    const origin = own[0].axis.origin ?? 0;
    const [low, high] = extent(own.map(({ values }) => values)).map((end) => end + origin);
    if (low > high) continue;
    const span = `${name} runs from ${formatNumber(low)} to ${formatNumber(high)}`;
    if (log && high <= origin)
      throw axisError(style, name, 'log', `${span}, and a log axis shows only values above 0. Make it linear.`);
    if (log && origin > 0 && min > -Infinity && min <= origin)
      throw axisError(style, name, 'min', `the log axis counts ${name} from ${origin}. Give a limit above that.`);
    if (min > high || max < low)
      throw axisError(style, name, min > high ? 'min' : 'max', `${span}, wholly outside its limits. Widen them.`);
  }
}

/**
 * A figure with a title, a size, and labels, units, scales and limits for the quantities that it shows. The style may
 * also speak of others, so that one style serves several figures.
 *
 * @throws InputError as {@link checkStyle} does, and for a scale or a limit that would hide all values of a quantity.
 */
export function styleFigure(drawing: Chart | Figure, style: FigureStyle = {}): Figure {
  const figure = asFigure(drawing);
  checkStyle(style);
  checkVisible(figure.charts, style);
  const { title = figure.title, note, axes: _axes, ...size } = style;
  const isBare = style.title === '';
  const styled = (charts: readonly Chart[]): Chart[] => charts.map((chart) => styleChart(chart, style));
  // Charts of several times could not be told apart without their headings.
  const needsHeading = (chart: Chart): boolean => figure.charts.length > 1 && Boolean(chart.title?.match(STATED_VALUE));
  const charts = figure.charts.map((chart) =>
    isBare && !needsHeading(chart) ? { ...chart, title: undefined } : chart,
  );
  return {
    ...figure,
    title,
    note: note ?? (isBare ? undefined : figure.note && styleValues(figure.note, style)),
    size: { ...figure.size, ...size },
    charts: styled(regroup(charts, style)),
    frames: figure.frames && styled(figure.frames),
    companions: figure.companions?.map(styled),
  };
}
