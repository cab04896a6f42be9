import type { Interval } from '@fracsolve/core';

export interface ChartAxis {
  readonly label?: string;
  /** A log axis leaves out the values that are not positive. The default is `linear`. */
  readonly scale?: 'linear' | 'log';
  /** The ends of the axis. The default fits the data. */
  readonly range?: Interval;
  /** The values to mark, in rising order. The default is round numbers. */
  readonly ticks?: readonly number[];
  /** Ends that hold exactly, with no margin. They override `range`. */
  readonly limits?: { readonly min?: number; readonly max?: number };
  /** The name by which a style knows this axis. The default is the label. */
  readonly quantity?: string;
  /** For an axis such as `residual of y`: the quantity whose label and unit it takes, though not its scale or limits. */
  readonly unitOf?: string;
  /** For an axis such as `t − 5`: the value of the quantity from which it counts. */
  readonly origin?: number;
}

/** A curve. A value that is not finite leaves a gap. */
export interface Series {
  readonly name: string;
  readonly x: ArrayLike<number>;
  readonly y: ArrayLike<number>;
  /** The default is `line`. */
  readonly style?: 'line' | 'dashed' | 'markers' | 'line-markers';
  /** Draws its markers as small dots, however few they are, as a bifurcation diagram needs. */
  readonly dots?: boolean;
  /** For each point, how far `y` may be off either way. A picture tints that band, and a terminal draws bars. */
  readonly uncertainty?: ArrayLike<number>;
  /** A place in the palette, so that data and their fit can share a colour. The default is the place in the list. */
  readonly color?: number;
  /** The name by which a style knows `y`, where curves of several quantities may share an axis. */
  readonly quantity?: string;
}

interface ChartBase {
  readonly title?: string;
  readonly x: ChartAxis;
  readonly y: ChartAxis;
}

export interface LineChart extends ChartBase {
  readonly kind: 'lines';
  readonly series: readonly Series[];
  /** `ordered` shades the series from dark to light, for a rising time or parameter. The default is `distinct`. */
  readonly palette?: 'distinct' | 'ordered';
  /** Draws a unit of x as long as a unit of y. */
  readonly equalScales?: boolean;
}

/** Values on a grid whose points rise along each axis, evenly or not. The value at (x_i, y_j) is at i · ny + j. */
export interface GridValues {
  readonly x: ArrayLike<number>;
  readonly y: ArrayLike<number>;
  readonly values: ArrayLike<number>;
}

export interface HeatMap extends ChartBase {
  readonly kind: 'heat-map';
  readonly grid: GridValues;
  /** The colour bar. */
  readonly value: Omit<ChartAxis, 'scale'>;
  /** The scale of the colour bar. The default is `linear`. */
  readonly valueScale?: 'linear' | 'log';
  /** Draws a unit of x as long as a unit of y. */
  readonly equalScales?: boolean;
}

/** The part of the plane where the values of a grid are below `level`. */
export interface Region {
  readonly name: string;
  readonly grid: GridValues;
  readonly level: number;
}

export interface RegionChart extends ChartBase {
  readonly kind: 'regions';
  readonly regions: readonly Region[];
  readonly equalScales?: boolean;
}

/** A chart as plain data, which any of the renderers can draw. */
export type Chart = LineChart | HeatMap | RegionChart;

/** The size of a figure in a file. A terminal and an HTML page have their own. */
export interface FigureSize {
  /** Pixels, or a length in mm, cm, in, pt or px, as in `85 mm`. */
  readonly width?: number | string;
  /** Of the whole figure. The default is what the charts need. */
  readonly height?: number | string;
  /** Of ticks and legends, in points. Lines and markers grow with it. The default is 8 for a size on paper. */
  readonly fontSize?: number;
  /** Dots per inch, for whatever turns the SVG into pixels. */
  readonly dpi?: number;
}

/** Charts that belong together. */
export interface Figure {
  readonly title?: string;
  /** A line under the title. */
  readonly note?: string;
  readonly charts: readonly Chart[];
  /** How many charts stand side by side in an SVG. The default is 1. */
  readonly columns?: number;
  /** Charts that an HTML page shows one at a time, under a slider. The other renderers leave them out. */
  readonly frames?: readonly Chart[];
  /** For each frame, the charts that are shown with it: those of the other fields at the same time. */
  readonly companions?: readonly (readonly Chart[])[];
  readonly size?: FigureSize;
}

/** Beyond this many characters, a list of names is left to the legend. */
const LONGEST_LIST = 24;

/** A label for an axis that shows all of these. */
export function sharedLabel(names: readonly string[]): string | undefined {
  const distinct = [...new Set(names)];
  const list = distinct.join(', ');
  return distinct.length === 1 || list.length <= LONGEST_LIST ? list : undefined;
}

/** The lower and the upper edge of the band around a curve. A curve with no uncertainty has none. */
export function bandEdges({ name, x, y, uncertainty }: Series): Series[] {
  if (!uncertainty) return [];
  return [-1, 1].map((sign) => ({ name, x, y: Float64Array.from(y, (value, i) => value + sign * uncertainty[i]) }));
}

export function asFigure(drawing: Chart | Figure): Figure {
  return 'charts' in drawing ? drawing : { charts: [drawing] };
}
