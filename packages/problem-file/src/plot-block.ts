import { schema, type Schema } from '@fracsolve/core';

/** How one quantity is shown, on whichever axis or colour bar it stands. */
interface PlotAxis {
  readonly label?: string;
  readonly unit?: string;
  readonly log?: boolean;
  readonly min?: number;
  readonly max?: number;
}

/** The `plot` block. `styleFigure` of `@fracsolve/plot` checks its values, and applies it to a figure. */
export interface PlotBlock {
  readonly title?: string;
  readonly note?: string;
  /** Pixels, or a length with its unit, as in `85 mm`. */
  readonly width?: number | string;
  readonly height?: number | string;
  /** In points. */
  readonly fontSize?: number;
  readonly dpi?: number;
  /** By the name of a quantity, such as `t` or an unknown. */
  readonly axes?: Readonly<Record<string, PlotAxis>>;
}

export function plotBlock(): Schema<PlotBlock> {
  const { optional, string, number } = schema;
  // Text comes first, since a number would read it as an expression.
  const length = { ...schema.union(string(), number()), expected: 'a length such as 85 mm' };
  const axis = schema.object({
    label: optional(string(), 'Takes the place of the name. ^ raises what follows, and _{…} lowers it.'),
    unit: optional(string(), 'Follows the label, in brackets. It converts nothing.'),
    log: optional(schema.boolean(), 'Whether the axis is logarithmic.'),
    min: optional(number(), 'The lower end of the axis.'),
    max: optional(number(), 'The upper end of the axis.'),
  });
  const axes = schema.map(schema.record(axis, '{ t: { label: Time, unit: s } }'), (byName) =>
    Object.fromEntries(byName),
  );
  return schema.object({
    title: optional(string(), 'The title. An empty one leaves nothing above the axes.'),
    note: optional(string(), 'The line under the title.'),
    width: optional(length, 'The width of the figure in mm, cm, in, pt or px, as in 85 mm.'),
    height: optional(length, 'The height of the whole figure in mm, cm, in, pt or px.'),
    fontSize: optional(number(), 'The size of ticks and legends, in points.'),
    dpi: optional(number(), 'The resolution of a PNG, in dots per inch.'),
    axes: optional(axes, 'By the name of a quantity: t, x, an unknown, or several with commas between them.'),
  });
}
