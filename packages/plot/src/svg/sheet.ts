// Fits the charts of a figure to the size that it asks for.
import { InputError } from '@fracsolve/core';
import type { Chart, Figure, FigureSize } from '../chart.js';
import { aspectRatio } from '../scale.js';
import { checkSize, PIXELS_PER, readLength, type Length } from '../size.js';
import { STYLE_PATH } from '../style/style.js';
import { layOut, LEAST_SIDE, marginsFor, type Grid, type Layout, type Panel } from './layout.js';
import { TICK_SIZE } from './lettering.js';

export const SCREEN_WIDTH = 860;
/** A usual size for the lettering of figures in journals. */
const PRINT_POINTS = 8;
/** Charts stand side by side only where each keeps this width. Those with equal scales are about square, and need less. */
const NARROWEST = { equalScales: 85, other: 200 };
/** The usual height of a plotting area for one row of charts, two and more: at most, and as a share of the chart's width. */
const HEIGHTS = [
  { most: 380, share: 0.56 },
  { most: 250, share: 0.42 },
  { most: 170, share: 0.34 },
];
const TALLEST_SQUARE = 480;
const LOWEST_MAP = 70;
const LOWEST_USUAL = 115;

/** The paper, in the units of the drawing. */
export interface Sheet {
  readonly width: number;
  readonly height?: number;
  /** Pixels for each unit. */
  readonly zoom: number;
  readonly printed: boolean;
}

export function sheetOf(size: FigureSize = {}): Sheet {
  checkSize(size, STYLE_PATH);
  const read = (key: 'width' | 'height'): Length | undefined =>
    size[key] === undefined ? undefined : readLength(size[key], [...STYLE_PATH, key]);
  const [width, height] = [read('width'), read('height')];
  const printed = (width ?? height)?.printed ?? false;
  const pixels = width?.pixels ?? SCREEN_WIDTH;
  const points = size.fontSize ?? (printed ? PRINT_POINTS : undefined);
  // More pixels than usual make a sharper picture, and not one with smaller text.
  const zoom = points ? (points * PIXELS_PER.pt) / TICK_SIZE : Math.max(1, pixels / SCREEN_WIDTH);
  return { width: pixels / zoom, height: height && height.pixels / zoom, zoom, printed };
}

function usualHeight(charts: readonly Chart[], width: number, columns: number): number {
  if (charts.length && charts.every(aspectRatio)) return Math.min(TALLEST_SQUARE, width / columns);
  const { most, share } = HEIGHTS[Math.min(Math.ceil(charts.length / columns), HEIGHTS.length) - 1] ?? HEIGHTS[0];
  return Math.max(LOWEST_USUAL, Math.min(most, (share * width) / columns));
}

/** The charts in as many of their columns as the width allows. */
function widestLayout(figure: Figure, width: number, plotHeight?: number): Layout & { grid: Grid } {
  const { charts } = figure;
  const narrowest = charts.every(aspectRatio) ? NARROWEST.equalScales : NARROWEST.other;
  for (let columns = Math.max(1, Math.min(Math.floor(figure.columns ?? 1), charts.length)); ; columns--) {
    const grid = { width, columns, plotHeight: plotHeight ?? usualHeight(charts, width, columns) };
    const layout = layOut(charts, grid);
    // A flat map may be wide enough and still too low for the ticks of its colour bar. A fixed height overrules that.
    const isLow = ({ chart, y }: Panel): boolean => y.length < LOWEST_MAP && aspectRatio(chart) !== undefined;
    const isTooLow = figure.size?.height === undefined && layout.panels.some(isLow);
    if (columns <= 1 || (layout.plotWidth >= narrowest && !isTooLow)) return { ...layout, grid };
  }
}

/** Lays out charts that are shown in turn, so that their axes stay in place. */
export function layOutFrames(frames: readonly (readonly Chart[])[], columns: number): Layout[] {
  const { grid } = widestLayout({ charts: frames[0], columns }, SCREEN_WIDTH);
  const margins = marginsFor(frames, grid);
  return frames.map((charts) => layOut(charts, grid, margins));
}

function tooSmall(key: 'width' | 'height'): InputError {
  const remedy = `Give a larger ${key} or a smaller font size, or draw less.`;
  return new InputError(`this ${key} leaves the charts no room beside their text. ${remedy}`, {
    path: [...STYLE_PATH, key],
  });
}

/** Lays out a figure's charts on a sheet, of whose height the title has `taken` a part. */
export function fitCharts(figure: Figure, sheet: Sheet, taken: number, plotHeight?: number): Layout {
  const { grid, ...usual } = widestLayout(figure, sheet.width, plotHeight);
  if (figure.size?.width !== undefined && usual.plotWidth < LEAST_SIDE) throw tooSmall('width');
  if (sheet.height === undefined || !figure.charts.length) return usual;
  const rows = Math.ceil(figure.charts.length / grid.columns);
  const room = sheet.height - taken;
  let layout: Layout = usual;
  // The rows share what is spare or lacking. A label may then wrap anew, so this repeats until all fits.
  do {
    const tallest = Math.max(...layout.panels.map(({ y }) => y.length));
    const height = Math.floor(tallest + (room - layout.height) / rows);
    if (height < LEAST_SIDE) throw tooSmall('height');
    layout = layOut(figure.charts, { ...grid, plotHeight: height });
  } while (layout.height > room);
  return layout;
}
