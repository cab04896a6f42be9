// What a chart draws inside its plotting area.
import type { Chart, HeatMap, LineChart, RegionChart } from '../chart.js';
import { borders, outlines, rasterize } from '../raster.js';
import { colorScale } from '../scale.js';
import { traceBars, traceMarkers, tracePieces, type Place } from '../trace.js';
import { drawGrid, type Axis } from './axes.js';
import { element, pathData, type Point } from './elements.js';
import { rampImage } from './image.js';
import { drawLines, drawMarkers, pensOf, TINT_OPACITY } from './pens.js';

/** Markers that are this few stand for places of note, such as equilibria, and not for a curve. */
const FEW_POINTS = 12;

export interface Area {
  readonly x: Axis;
  readonly y: Axis;
  /** A name for the area's clipping path that no other area of the figure has. */
  readonly id: string;
  /** True for print, which shows more detail than a screen. */
  readonly fine: boolean;
}

/** The pixels along one side of a heat map: on a screen at least, and in print for each unit of length. */
const PIXELS = { least: 128, perUnit: 2, most: 2000 };

/** A band of uncertainty is often narrow, so it is darker than the tint of a region. */
const BAND_OPACITY = 0.25;

function pointsIn({ x, y }: Area): (places: readonly Place[]) => Point[] {
  return (places) => places.map(([across, up]) => [across * x.length, (1 - up) * y.length]);
}

function clipped({ x, y, id }: Area, content: readonly string[]): string {
  const clip = element('clipPath', { id }, element('rect', { width: x.length, height: y.length }));
  return clip + element('g', { 'clip-path': `url(#${id})` }, content.join(''));
}

function lineMarks(chart: LineChart, area: Area): string {
  const { x, y } = area;
  const [pens, points] = [pensOf(chart), pointsIn(area)];
  const [columns, rows] = [Math.round(x.length), Math.round(y.length)];
  const lines = chart.series.map((series, k) =>
    pens[k].dash === undefined ? '' : drawLines(pens[k], tracePieces(series, x.scale, y.scale, columns).map(points)),
  );
  const markers = chart.series.map((series, k) =>
    pens[k].shape === undefined
      ? ''
      : drawMarkers(pens[k], points(traceMarkers(series, x.scale, y.scale, columns, rows))),
  );
  const bands = chart.series.flatMap((series, k) => {
    const loops = traceBars(series, x.scale, y.scale).map((bars) =>
      points([...bars.map(([lower]) => lower), ...bars.map(([, upper]) => upper).reverse()]),
    );
    // The outline keeps the band of a lone point in view.
    const tint = { fill: pens[k].color, stroke: pens[k].color, opacity: BAND_OPACITY };
    return loops.length ? [element('path', { d: pathData(loops), ...tint })] : [];
  });
  // Lines lie over dense data, which would hide their fit, and under a few points. A marker on the frame is drawn whole.
  const layer = (isFew: boolean): string =>
    markers.filter((_, k) => chart.series[k].x.length <= FEW_POINTS === isFew).join('');
  return drawGrid(x, y) + layer(false) + clipped(area, [...bands, ...lines]) + layer(true);
}

function regionMarks(chart: RegionChart, area: Area): string {
  const [pens, points] = [pensOf(chart), pointsIn(area)];
  const loops = chart.regions.map(({ grid, level }) => outlines(grid, level, area.x.scale, area.y.scale));
  const tints = loops.map((own, k) =>
    element('path', { d: pathData(own.map(points)), fill: pens[k].color, 'fill-opacity': TINT_OPACITY }),
  );
  const lines = loops.map((own, k) => drawLines(pens[k], borders(own).map(points)));
  return drawGrid(area.x, area.y) + clipped(area, [...tints, ...lines]);
}

function heatMarks(chart: HeatMap, { x, y, fine }: Area): string {
  const { grid } = chart;
  const pixels = ({ length }: Axis, points: number): number =>
    Math.ceil(
      fine ? Math.min(PIXELS.most, PIXELS.perUnit * length) : Math.min(length, Math.max(PIXELS.least, 2 * points)),
    );
  const columns = pixels(x, grid.x.length);
  const shares = rasterize(grid, x.scale, y.scale, columns, pixels(y, grid.y.length)).map(colorScale(chart).position);
  return rampImage(shares, columns, { width: x.length, height: y.length });
}

export function drawMarks(chart: Chart, area: Area): string {
  if (chart.kind === 'lines') return lineMarks(chart, area);
  return chart.kind === 'heat-map' ? heatMarks(chart, area) : regionMarks(chart, area);
}
