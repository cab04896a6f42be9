import type { HeatMap, LineChart, RegionChart } from '../chart.js';
import { distinctColor, rampColor, seriesColor, type Color } from '../colors.js';
import { borders, outlines, rasterize } from '../raster.js';
import { colorScale, shortNumber, type Scale } from '../scale.js';
import { terminalText } from '../text.js';
import { traceBars, traceMarkers, tracePieces } from '../trace.js';
import { BrailleCanvas, colorCode, paint, RESET, type ColorDepth } from './canvas.js';

/** The plotting area of a chart, in characters. */
export interface Area {
  readonly columns: number;
  readonly rows: number;
  readonly x: Scale;
  readonly y: Scale;
  readonly depth: ColorDepth;
}

/** The rows inside the axes, and the entries of the legend, each with its width on the screen. */
export interface Body {
  readonly lines: readonly string[];
  readonly legend: readonly { readonly text: string; readonly width: number }[];
}

interface Curve {
  readonly name: string;
  readonly color: Color;
  readonly sample: string;
  readonly cells: Set<number>;
}

/** The cell of a curve that is farthest from the other curves, where a label cannot be mistaken for theirs. */
function clearestCell(curve: Curve, curves: readonly Curve[], columns: number, width: number): number | undefined {
  const rowsByColumn = Array.from({ length: columns }, (): number[] => []);
  for (const other of curves) {
    if (other !== curve) for (const cell of other.cells) rowsByColumn[cell % columns].push(Math.floor(cell / columns));
  }
  let [best, bestScore]: [number | undefined, number] = [undefined, -Infinity];
  for (const cell of curve.cells) {
    const [column, row] = [cell % columns, Math.floor(cell / columns)];
    if (column + width > columns) continue;
    let gap = 3;
    for (const other of rowsByColumn[column]) gap = Math.min(gap, Math.abs(other - row));
    // Among equally clear cells, each curve prefers its own part of the width.
    const score = gap - Math.abs(column / columns - (curves.indexOf(curve) + 1) / (curves.length + 1));
    if (score > bestScore) [best, bestScore] = [cell, score];
  }
  return best;
}

/** Without colour, each curve carries its name where all names are short, and else a letter that the legend explains. */
function withLegend(canvas: BrailleCanvas, curves: readonly Curve[], depth: ColorDepth, named: boolean): Body {
  const lettered = depth <= 1 && curves.length > 1;
  const short = curves.every(({ name }) => name.length <= 3);
  const legend = curves.map((curve, k) => {
    const name = terminalText(curve.name, 40);
    const key = !lettered ? curve.sample : short ? name : String.fromCharCode(65 + (k % 26));
    const cell = lettered ? clearestCell(curve, curves, canvas.columns, key.length) : undefined;
    if (cell !== undefined) canvas.write(cell, key, curve.color);
    return { text: `${paint(key, curve.color, depth)} ${name}`, width: key.length + name.length + 1 };
  });
  return { lines: canvas.lines(depth), legend: named && !(lettered && short) ? legend : [] };
}

export function lineBody(chart: LineChart, { columns, rows, x, y, depth }: Area): Body {
  const canvas = new BrailleCanvas(columns, rows);
  const curves = chart.series.map((series, index) => {
    const { name, style = 'line' } = series;
    const color = seriesColor(chart, index);
    const cells = new Set<number>();
    if (style !== 'markers') {
      for (const piece of tracePieces(series, x, y, canvas.width)) canvas.line(piece, color, style === 'dashed', cells);
    }
    for (const bar of traceBars(series, x, y).flat()) canvas.line(bar, color, false, cells);
    if (style.endsWith('markers') && series.dots) {
      for (const place of traceMarkers(series, x, y, canvas.width - 1, canvas.height - 1))
        cells.add(canvas.dot(...canvas.dotOf(place), color));
    } else if (style.endsWith('markers')) {
      for (const place of traceMarkers(series, x, y, canvas.width, canvas.height)) {
        canvas.write(canvas.cellOf(place), '•', color);
        if (style === 'markers') cells.add(canvas.cellOf(place));
        else cells.delete(canvas.cellOf(place));
      }
    }
    return { name, color, cells, sample: { line: '──', dashed: '╌╌', markers: '•', 'line-markers': '─•' }[style] };
  });
  // A curve with no name, such as a line at 0, is a guide to the eye. As in a picture, it has no entry in the legend.
  const named = curves.filter(({ name }) => name);
  return withLegend(canvas, named, depth, named.length > 1 || named[0]?.name !== chart.y.label);
}

export function regionBody({ regions }: RegionChart, { columns, rows, x, y, depth }: Area): Body {
  const canvas = new BrailleCanvas(columns, rows);
  const curves = regions.map(({ name, grid, level }, index) => {
    const color = distinctColor(index);
    // Each region is stippled on its own dots, so that an overlap looks denser.
    rasterize(grid, x, y, canvas.width, canvas.height).forEach((value, pixel) => {
      const [across, down] = [pixel % canvas.width, Math.floor(pixel / canvas.width)];
      const period = regions.length > 1 ? 4 : 2;
      if (value < level && across % period === index % period && down % period === 0) canvas.dot(across, down, color);
    });
    return { name, color, cells: new Set<number>(), sample: '⠪⠪' };
  });
  regions.forEach(({ grid, level }, index) => {
    for (const piece of borders(outlines(grid, level, x, y))) {
      canvas.line(piece, curves[index].color, false, curves[index].cells);
    }
  });
  return withLegend(canvas, curves, depth, true);
}

const SHADES = '·░▒▓█';

export function heatBody(chart: HeatMap, { columns, rows, x, y, depth }: Area): Body {
  const { grid, value } = chart;
  const scale = colorScale(chart);
  const shade = (share: number): string =>
    Number.isFinite(share) ? SHADES[Math.max(0, Math.min(SHADES.length - 1, Math.floor(share * SHADES.length)))] : ' ';
  // With colour a character shows two pixels: its upper half is the text, and its lower half the ground.
  const cell = (upper: number, lower: number): string =>
    depth < 8 || !Number.isFinite(upper + lower)
      ? shade((upper + lower) / 2)
      : `${colorCode(rampColor(upper), depth)}${colorCode(rampColor(lower), depth, 'ground')}▀${RESET}`;
  const shares = rasterize(grid, x, y, columns, 2 * rows).map(scale.position);
  const lines = Array.from({ length: rows }, (_, row) =>
    Array.from({ length: columns }, (_, k) => cell(shares[2 * row * columns + k], shares[(2 * row + 1) * columns + k])),
  );
  const bar = Array.from({ length: 20 }, (_, k) => cell(k / 19, k / 19)).join('');
  const before =
    `${terminalText(value.label ?? '', Math.max(20, columns - 40))}  ${shortNumber(scale.range[0])} `.trimStart();
  const after = ` ${shortNumber(scale.range[1])}`;
  return {
    lines: lines.map((cells) => cells.join('')),
    legend: [{ text: before + bar + after, width: before.length + 20 + after.length }],
  };
}
