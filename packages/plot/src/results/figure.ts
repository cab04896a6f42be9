import { InputError } from '@fracsolve/core';
import type { Figure } from '../chart.js';
import { shortNumber } from '../scale.js';
import { chosenNames, seriesData, type ResultData } from './data.js';
import { fieldFigure } from './fields.js';
import { phasePlane, trajectoryCharts, type ResultChartOptions } from './trajectories.js';

export interface FigureOptions extends ResultChartOptions {
  readonly title?: string;
  readonly note?: string;
  /** Only the main charts, as for a terminal. */
  readonly compact?: boolean;
  /** Adds the phase plane of the first two unknowns of a system. In a compact figure it stands alone. */
  readonly phase?: boolean;
}

/** Digits of a series that is given as a number. */
const DIGITS = 6;

/** Each field, and then the series against time. Series that have one time alone are numbers in the note. */
function fieldsWithSeries(result: ResultData, names: readonly string[], options: FigureOptions): Figure {
  const { title, note, compact = false, logTime } = options;
  const series = seriesData(result);
  const [fieldNames, seriesNames] = [result, series].map(({ values }) =>
    names.filter((name) => Object.hasOwn(values, name)),
  );
  const fields = fieldFigure(result, fieldNames, compact, logTime);
  if (!seriesNames.length) return { title, note, ...fields };
  if (series.t.length > 1)
    return {
      title,
      note,
      ...fields,
      charts: [...fields.charts, ...trajectoryCharts(series, { ...options, names: seriesNames })],
    };
  const numbers = seriesNames
    .map((name) => `${name} = ${shortNumber(series.values[name][0] as number, DIGITS)}`)
    .join(', ');
  return { title, note: note ? `${numbers}; ${note}` : numbers, ...fields };
}

/** The charts that suit a result: trajectories for a system or for series, and profiles or heat maps for each field. */
export function resultFigure(result: ResultData, options: FigureOptions = {}): Figure {
  const { title, note, compact = false, phase = false } = options;
  const names = chosenNames({ values: { ...result.values, ...result.series } }, options.names);
  if (!result.t.length || !names.length)
    throw new InputError('the result holds no values, so there is nothing to draw.');
  if (phase && (result.x || names.length < 2)) throw new InputError('a phase plane needs two unknowns of a system.');
  if (result.x) return fieldsWithSeries(result, names, options);
  const plane = phase ? [phasePlane(result, names[0], names[1])] : [];
  return { title, note, charts: phase && compact ? plane : [...trajectoryCharts(result, options), ...plane] };
}
