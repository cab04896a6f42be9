// Places charts on a grid. All have one plotting width, and those of a column share their margins, so that axes line up.
import { sharedLabel, type Chart } from '../chart.js';
import { aspectRatio, chartScale } from '../scale.js';
import { horizontalAxis, overshoot, verticalAxis, type Axis } from './axes.js';
import { colorAxis, colorBarDepth } from './color-bar.js';
import type { Point } from './elements.js';
import { drawLegend, legendEntries, type Legend } from './legend.js';
import { blockHeight, LABEL_SIZE, wrap, type Line } from './lettering.js';

/** The free edge of a figure, and of each chart in it. */
export const PADDING = 6;
/** The free share of an axis at each end, which keeps peaks and markers clear of the frame. */
const MARGIN = { x: 0.03, y: 0.04 };
/** A legend stands beside a chart that is at least this wide, unless it is wider or has more entries than this. */
const BESIDE = { chartWidth: 560, legendWidth: 220, entries: 10, gap: 12 };
/** Room above a plotting area for half of its top number, with an exponent. */
const HEADROOM = 5;
const BETWEEN_ROWS = 10;
/** No plotting area is drawn smaller than this. */
export const LEAST_SIDE = 40;

export interface Grid {
  readonly width: number;
  readonly columns: number;
  readonly plotHeight: number;
}

/** A chart with all its parts measured. Points are from the upper left corner of its plotting area. */
export interface Panel {
  readonly chart: Chart;
  readonly corner: Point;
  readonly x: Axis;
  readonly y: Axis;
  readonly bar?: Axis;
  readonly heading: readonly Line[];
  readonly legend: Legend & { readonly corner: Point };
}

export interface Layout {
  readonly panels: readonly Panel[];
  /** The width that each plotting area may take. */
  readonly plotWidth: number;
  readonly height: number;
}

const same = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);
const largest = (values: readonly number[]): number => Math.max(0, ...values);

function verticalLabel(chart: Chart): string | undefined {
  return (
    chart.y.label ?? (chart.kind === 'lines' ? sharedLabel(chart.series.flatMap((each) => each.quantity ?? [])) : '')
  );
}

/** A map needs no colour bar where its neighbour on the right has the very same. */
function sharesBar(chart: Chart, next?: Chart): boolean {
  return (
    chart.kind === 'heat-map' &&
    next?.kind === 'heat-map' &&
    Boolean(chart.value.range) &&
    same(chart.value, next.value)
  );
}

/** The parts of a chart whose plotting area may take `room` by `plotHeight`. */
function measure(
  charts: readonly Chart[],
  index: number,
  grid: Grid,
  room: number,
): Omit<Panel, 'corner' | 'legend'> & { legend: Legend; isBeside: boolean } {
  const { width, columns, plotHeight } = grid;
  const [chart, next, below] = [index, index + 1, index + columns].map((place) => charts.at(place)) as [
    Chart,
    Chart?,
    Chart?,
  ];
  const aspect = aspectRatio(chart);
  const height = aspect ? Math.min(plotHeight, room * aspect) : plotHeight;
  const across = aspect ? height / aspect : room;

  const entries = legendEntries(chart);
  const column = drawLegend(entries, width, 1);
  const isBeside =
    width / columns >= BESIDE.chartWidth && column.width <= BESIDE.legendWidth && entries.length <= BESIDE.entries;
  // Charts that stand over each other say once, at the bottom, what they have in common, and those of a row at the left.
  const repeatsLegend = below && same(entries, legendEntries(below));
  const legend = isBeside ? column : drawLegend(repeatsLegend ? [] : entries, width / columns - 2 * PADDING);
  const repeatsLabel = below && chart.x.label === below.x.label && !below.title && (isBeside || !legend.height);

  const followsLabel = index % columns > 0 && verticalLabel(chart) === verticalLabel(charts[index - 1]);

  const hasBar = chart.kind === 'heat-map' && !((index + 1) % columns && sharesBar(chart, next));
  return {
    chart,
    x: horizontalAxis(chartScale(chart, 'x', 0, MARGIN.x), across, repeatsLabel ? undefined : chart.x.label),
    y: verticalAxis(chartScale(chart, 'y', 0, MARGIN.y), height, followsLabel ? undefined : verticalLabel(chart)),
    bar: hasBar ? colorAxis(chart, height) : undefined,
    heading: wrap(chart.title, LABEL_SIZE, room),
    legend,
    isBeside,
  };
}

type Measured = ReturnType<typeof measure>;

function rightDepth({ x, bar, legend, isBeside }: Measured): number {
  return Math.max(overshoot(x), bar ? colorBarDepth(bar) : 0, isBeside && legend.width ? BESIDE.gap + legend.width : 0);
}

/** The room to the left and to the right of the plotting areas of each column. */
export type Margins = readonly { readonly left: number; readonly right: number }[];

function plotWidthWithin(margins: Margins, { width, columns }: Grid): number {
  return (width - margins.reduce((sum, { left, right }) => sum + left + right, 0)) / columns;
}

/** Margins that suit each of several sets of charts, as the frames of a slider need. */
export function marginsFor(sets: readonly (readonly Chart[])[], grid: Grid): Margins {
  const { columns } = grid;
  let margins: Margins = Array.from({ length: columns }, () => ({ left: 0, right: 0 }));
  // Ticks depend on the room that the margins leave, so the margins grow until they hold their ticks.
  for (;;) {
    const room = Math.max(LEAST_SIDE, plotWidthWithin(margins, grid));
    const measured = sets.map((charts) => charts.map((_, index) => measure(charts, index, grid, room)));
    const grown = margins.map(({ left, right }, column) => {
      const own = measured.flatMap((parts) => parts.filter((_, index) => index % columns === column));
      const needed = (depths: number[]): number => Math.ceil(PADDING + largest(depths));
      return {
        left: Math.max(left, needed(own.map(({ y }) => y.depth))),
        right: Math.max(right, needed(own.map(rightDepth))),
      };
    });
    if (same(grown, margins)) return margins;
    margins = grown;
  }
}

export function layOut(charts: readonly Chart[], grid: Grid, margins = marginsFor([charts], grid)): Layout {
  const { columns } = grid;
  const plotWidth = plotWidthWithin(margins, grid);
  const room = Math.max(LEAST_SIDE, plotWidth);
  const panels: Panel[] = [];
  let height = 0;
  for (let first = 0; first < charts.length; first += columns) {
    const row = charts.slice(first, first + columns).map((_, column) => measure(charts, first + column, grid, room));
    const top =
      height +
      (first ? BETWEEN_ROWS : PADDING) +
      HEADROOM +
      largest(row.map(({ heading }) => blockHeight(heading, LABEL_SIZE)));
    let start = 0;
    row.forEach(({ legend, isBeside, ...parts }, column) => {
      const { x, y } = parts;
      const end = start + margins[column].left + room + margins[column].right;
      const left = start + margins[column].left + (room - x.length) / 2;
      const under = y.length + x.depth + (legend.height && PADDING / 2);
      // A legend under a chart is centred on its axis, as far as the column lets it.
      const centred = Math.min(
        Math.max(start + PADDING, left + (x.length - legend.width) / 2),
        Math.min(end, grid.width) - PADDING - legend.width,
      );
      const corner: Point = isBeside ? [x.length + BESIDE.gap, 0] : [Math.max(PADDING, centred) - left, under];
      panels.push({ ...parts, corner: [left, top], legend: { ...legend, corner } });
      height = Math.max(height, top + Math.max(under, corner[1] + legend.height));
      start = end;
    });
  }
  return { panels, plotWidth, height: height + PADDING };
}
