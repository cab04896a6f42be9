import type { Figure, Series } from '../chart.js';
import type { AnalysisFigureOptions } from './equilibria.js';

/** What `lyapunov` returns, as far as a chart reads it. */
export interface LyapunovData {
  readonly exponent: number;
  readonly t: readonly number[];
  readonly growth: readonly number[];
  readonly measured: readonly [number, number];
}

/** The logarithm of a small departure against time, and a line whose slope is the exponent. */
export function lyapunovFigure(
  { exponent, t, growth, measured }: LyapunovData,
  { title, note }: AnalysisFigureOptions = {},
): Figure {
  const level = growth[t.findIndex((time) => time >= measured[0])];
  const series: Series[] = [
    { name: 'departure', x: t, y: growth },
    { name: 'exponent', x: measured, y: [level, level + exponent * (measured[1] - measured[0])], style: 'dashed' },
  ];
  return {
    title,
    note,
    charts: [{ kind: 'lines', x: { label: 't' }, y: { label: 'ln of the growth', quantity: 'growth' }, series }],
  };
}
