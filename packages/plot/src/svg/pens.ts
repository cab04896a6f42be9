// How each curve is drawn. Dashes and marker shapes differ as well as colours, so that a grey print loses nothing.
import type { Chart, LineChart, Series } from '../chart.js';
import { cssColor, distinctColor, seriesColor } from '../colors.js';
import { element, pathData, rounded, strokes, type Point } from './elements.js';

export interface Pen {
  readonly color: string;
  /** A place among the dashes, where 0 is solid. A pen without one draws no line. */
  readonly dash?: number;
  /** A place among the shapes of markers. */
  readonly shape?: number;
  /** Whether its markers are plain dots. */
  readonly dots?: boolean;
  /** Whether it tints the area inside its line. */
  readonly tints?: boolean;
}

const LINE_WIDTH = 1.6;
export const TINT_OPACITY = 0.16;

/** Lengths of ink and of gaps, in turn. Each repeats within the sample of a legend. */
const DASHES = [
  undefined,
  '6 3',
  '1.6 2.2',
  '8 2.5 1.6 2.5',
  '13 3.5',
  '6 2 1.6 2 1.6 2',
  '3.2 2',
  '11 2.5 4 2.5',
  '4 6',
  '1.6 5',
];

/** Regular polygons, by their corners, their turn from a corner at the top, and a size at which all look equally heavy. */
const SHAPES = [
  undefined, // a circle
  { corners: 4, turn: 1 / 8, size: 1.25 },
  { corners: 3, turn: 0, size: 1.4 },
  { corners: 4, turn: 0, size: 1.25 },
  { corners: 3, turn: 1 / 2, size: 1.4 },
];

/** Markers shrink as they get more. Past the last count they are a cloud of plain dots. */
const MARKER_RADII = [
  { upTo: 60, radius: 3 },
  { upTo: 1000, radius: 1.8 },
];
const DOT_WIDTH = 1.3;
/** The dots that a series asks for may stand alone, and so are a little wider than those of a cloud. */
const LONE_DOT_WIDTH = 2;

function linePens(chart: LineChart): Pen[] {
  const { series, palette } = chart;
  const hasLine = ({ style }: Series): boolean => style !== 'markers';
  // The first pattern is solid, so it goes to a curve that did not ask for dashes.
  const plain = series.filter((each) => hasLine(each) && each.style !== 'dashed');
  const dashed = series.filter(({ style }) => style === 'dashed');
  const marked = series.filter(({ style }) => style?.endsWith('markers'));
  // A large family is read by its order from dark to light, which dashes would only blur.
  const isFamily = palette === 'ordered' && plain.length > DASHES.length;
  return series.map((each, index) => {
    const own = plain.includes(each) ? plain.indexOf(each) : Math.max(1, plain.length) + dashed.indexOf(each);
    return {
      color: cssColor(seriesColor(chart, index)),
      dash: !hasLine(each) ? undefined : isFamily && plain.includes(each) ? 0 : own,
      shape: marked.includes(each) ? marked.indexOf(each) : undefined,
      dots: each.dots,
    };
  });
}

/** A pen for each series or region. */
export function pensOf(chart: Chart): Pen[] {
  if (chart.kind === 'lines') return linePens(chart);
  const regions = chart.kind === 'regions' ? chart.regions : [];
  return regions.map((_, index) => ({ color: cssColor(distinctColor(index)), dash: index, tints: true }));
}

export function drawLines({ color, dash = 0 }: Pen, lines: readonly (readonly Point[])[]): string {
  const pattern = DASHES[dash % DASHES.length];
  return strokes(lines, {
    stroke: color,
    'stroke-width': LINE_WIDTH,
    'stroke-linejoin': 'round',
    'stroke-linecap': pattern ? undefined : 'round',
    'stroke-dasharray': pattern,
  });
}

function markerData(shape: number, [x, y]: Point, radius: number): string {
  const polygon = SHAPES[shape % SHAPES.length];
  if (!polygon) {
    const half = (direction: number): string => `a${radius} ${radius} 0 1 0 ${2 * radius * direction} 0`;
    return `M${rounded(x - radius)} ${rounded(y)}${half(1)}${half(-1)}Z`;
  }
  const { corners, turn, size } = polygon;
  const points = Array.from({ length: corners }, (_, k): Point => {
    const angle = 2 * Math.PI * (turn + k / corners);
    return [x + size * radius * Math.sin(angle), y - size * radius * Math.cos(angle)];
  });
  return `${pathData([points])}Z`;
}

/** All markers of a series are one path. Once the shapes run out, they come again as outlines. */
export function drawMarkers({ color, shape = 0, dots: isDotted }: Pen, points: readonly Point[]): string {
  const radius = MARKER_RADII.find(({ upTo }) => points.length <= upTo)?.radius;
  if (isDotted || !radius || !points.length) {
    const dots = points.map((point) => [point]);
    return strokes(dots, {
      stroke: color,
      'stroke-width': isDotted ? LONE_DOT_WIDTH : DOT_WIDTH,
      'stroke-linecap': 'round',
    });
  }
  const isOpen = Math.floor(shape / SHAPES.length) % 2 === 1;
  const d = points.map((point) => markerData(shape, point, radius)).join('');
  return element('path', isOpen ? { d, fill: 'none', stroke: color } : { d, fill: color });
}
