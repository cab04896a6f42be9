import type { HeatMap } from '../chart.js';
import { cssColor, rampColor } from '../colors.js';
import { colorScale, extent } from '../scale.js';
import { drawFrame, drawVertical, FRAME, verticalAxis, type Axis } from './axes.js';
import { element, pathData, type Point } from './elements.js';
import { rampImage } from './image.js';

const GAP = 9;
const WIDTH = 11;
const TIP = 7;
const SHADES = 128;
/** Values that pass an end of the scale by less than this share are not worth a tip. */
const SLIGHT = 0.005;

export function colorAxis(chart: HeatMap, height: number): Axis {
  return verticalAxis(colorScale(chart), height, chart.value.label);
}

/** The room that a colour bar takes beside its map. */
export const colorBarDepth = (axis: Axis): number => GAP + WIDTH + axis.depth;

/** The bar to the right of `edge`. It ends in a tip where the map has values beyond its scale. */
export function drawColorBar({ grid }: HeatMap, axis: Axis, edge: number): string {
  const { length, scale } = axis;
  const left = edge + GAP;
  const ramp = Float64Array.from({ length: SHADES }, (_, k) => 1 - k / (SHADES - 1));
  const [low, high] = extent([grid.values]).map(scale.position);
  function tip(share: number, base: number, point: number): string {
    const corners: Point[] = [
      [left, base],
      [left + WIDTH / 2, point],
      [left + WIDTH, base],
    ];
    return element('path', { d: pathData([corners]), fill: cssColor(rampColor(share)), ...FRAME });
  }
  return [
    rampImage(ramp, 1, { x: left, width: WIDTH, height: length }),
    high > 1 + SLIGHT ? tip(1, 0, -TIP) : '',
    low < -SLIGHT ? tip(0, length, length + TIP) : '',
    drawFrame(left, WIDTH, length),
    drawVertical(axis, left + WIDTH, 1),
  ].join('');
}
