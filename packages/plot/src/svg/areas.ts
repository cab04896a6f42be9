import type { Figure } from '../chart.js';
import type { Panel } from './layout.js';
import { drawHeader } from './render.js';
import { fitCharts, sheetOf } from './sheet.js';

/** A chart with its axes. `corner` is the upper left one of its frame, in the units of the whole picture. */
export type PlottingArea = Pick<Panel, 'chart' | 'corner' | 'x' | 'y'>;

/** Where `renderSvg` puts the charts of a figure at this width. */
export function plottingAreas(figure: Figure, width: number): PlottingArea[] {
  const top = drawHeader(figure, width).height;
  const { panels, height } = fitCharts({ ...figure, size: undefined }, { ...sheetOf(), width }, top);
  // The height of the picture is rounded up, and the charts stand in the middle of what that adds.
  const shift = top + (Math.ceil(top + height) - top - height) / 2;
  return panels.map(({ chart, corner, x, y }) => ({ chart, corner: [corner[0], corner[1] + shift], x, y }));
}
