import { axisStyle, type AxisStyle, type FigureStyle } from './style.js';

type Axes = Readonly<Record<string, AxisStyle>>;

/** Each setting of a later layer overrides the same setting of an earlier one. */
export function mergeAxes(...layers: (Axes | undefined)[]): Axes {
  const merged = new Map<string, AxisStyle>();
  for (const [name, axis] of layers.flatMap((layer = {}) => Object.entries(layer)))
    merged.set(name, { ...merged.get(name), ...axis });
  return Object.fromEntries(merged);
}

/** A style with these units, as those of a table, for the quantities to which it gives none. */
export function withUnits(style: FigureStyle, units: Readonly<Record<string, string | undefined>>): FigureStyle {
  const defaults = Object.entries(units)
    .filter(([name]) => axisStyle(style, name).unit === undefined)
    .map(([name, unit]) => [name, { unit }]);
  return { ...style, axes: mergeAxes(Object.fromEntries(defaults), style.axes) };
}
