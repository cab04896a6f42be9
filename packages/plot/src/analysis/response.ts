import { evenPoints } from '@fracsolve/core';
import type { ChartAxis, Figure, LineChart, Series } from '../chart.js';
import { extent } from '../scale.js';
import type { AnalysisFigureOptions } from './equilibria.js';

/** What `response` returns, as far as charts read it. */
export interface ResponseData {
  readonly omega: readonly number[];
  readonly re: readonly number[];
  readonly im: readonly number[];
  readonly magnitude: readonly number[];
  readonly phase: readonly number[];
  readonly margins?: {
    readonly phase?: number;
    readonly crossover?: number;
    readonly gain?: number;
    readonly phaseCrossover?: number;
  };
}

export interface ResponseFigureOptions extends AnalysisFigureOptions {
  /** Puts the frequency in cycles, and not in radians. */
  readonly hertz?: boolean;
}

/** A curve of this many points, or fewer, marks each of them. */
const MOST_MARKERS = 25;
/** A loop's curve runs off to infinity, while all that matters happens near −1. Its Nyquist plot ends at this modulus. */
const NEAR_UNIT = 2;
/** A curve is taken to run off if it reaches this many times as far. */
const RUNS_OFF = 10;
const CIRCLE_POINTS = 121;
const GREY = 9;

/** Whole multiples of 15°, 45° or a multiple of 90°, which are the round numbers of a phase. */
function phaseTicks(phases: readonly number[]): number[] | undefined {
  const [low, high] = extent([phases]);
  const range = high - low;
  if (!(range > 40)) return undefined;
  const step = range <= 100 ? 15 : range <= 280 ? 45 : 90 * 2 ** Math.max(0, Math.ceil(Math.log2(range / 600)));
  const first = Math.floor(low / step);
  return Array.from({ length: Math.ceil(high / step) - first + 1 }, (_, k) => (first + k) * step);
}

/** The points at which the margins are read, each with its frequency, modulus and phase. */
function marginPoints({
  omega,
  phase,
  margins = {},
}: ResponseData): { name: string; omega: number; magnitude: number; phase: number }[] {
  const { crossover = NaN, phaseCrossover = NaN, gain = NaN, phase: lead = NaN } = margins;
  const points = [
    { name: 'phase margin', omega: crossover, magnitude: 1, phase: lead - 180 },
    { name: 'gain margin', omega: phaseCrossover, magnitude: 1 / gain, phase: -180 },
  ];
  return points.flatMap((point) => {
    const next = omega.findIndex((each) => each >= point.omega);
    // The curve's phase is continuous, so the point goes on the same turn.
    return next > 0 ? { ...point, phase: point.phase + 360 * Math.round((phase[next] - point.phase) / 360) } : [];
  });
}

function nyquistChart(data: ResponseData, style: Series['style']): LineChart {
  const { re, im, magnitude, margins } = data;
  const runsOff =
    margins !== undefined &&
    extent([magnitude])[1] > RUNS_OFF * NEAR_UNIT &&
    magnitude.some((each) => each < NEAR_UNIT);
  const near = (values: readonly number[]): number[] =>
    values.map((value, k) => (runsOff && magnitude[k] > NEAR_UNIT ? NaN : value));
  const angles = evenPoints([0, 2 * Math.PI], CIRCLE_POINTS);
  const points = marginPoints(data).filter((point) => point.magnitude < NEAR_UNIT);
  const marks: Series[] = [
    { name: '', x: angles.map(Math.cos), y: angles.map(Math.sin), style: 'dashed', color: GREY },
    ...points.map(({ name, magnitude: radius, phase }): Series => {
      const angle = (Math.PI * phase) / 180;
      return {
        name,
        x: [radius * Math.cos(angle)],
        y: [radius * Math.sin(angle)],
        style: 'markers',
        color: colorOf(name),
      };
    }),
    { name: '−1', x: [-1], y: [0], style: 'markers', color: 3 },
  ];
  return {
    kind: 'lines',
    x: { label: 'Re', quantity: 're' },
    y: { label: 'Im', quantity: 'im' },
    series: [{ name: '', x: near(re), y: near(im), style, color: 0 }, ...(points.length ? marks : [])],
    equalScales: true,
  };
}

const colorOf = (margin: string): number => (margin === 'phase margin' ? 1 : 2);

/** The Bode plot, as the modulus and the phase against the frequency, and the Nyquist plot. Points mark the margins. */
export function responseFigure(
  given: ResponseData,
  { title, note, compact, hertz }: ResponseFigureOptions = {},
): Figure {
  const order = [...given.omega.keys()].sort((a, b) => given.omega[a] - given.omega[b]);
  const [omega, re, im, magnitude, phase] = [given.omega, given.re, given.im, given.magnitude, given.phase].map(
    (values) =>
      // A file has null for a value that is not finite.
      order.map((k) => values[k] ?? NaN),
  );
  const data = { omega, re, im, magnitude, phase, margins: given.margins };
  const frequency = (each: number): number => (hertz ? each / (2 * Math.PI) : each);
  const x: ChartAxis = hertz
    ? { label: 'f (Hz)', quantity: 'f', scale: 'log' }
    : { label: 'ω (rad/s)', quantity: 'omega', scale: 'log' };
  const style = omega.length <= MOST_MARKERS ? 'line-markers' : 'line';
  function bode(key: 'magnitude' | 'phase', y: ChartAxis): LineChart {
    const points = (compact ? [] : marginPoints(data)).map((point): Series => ({
      name: '',
      x: [frequency(point.omega)],
      y: [point[key]],
      style: 'markers',
      color: colorOf(point.name),
    }));
    return {
      kind: 'lines',
      x,
      y,
      series: [
        { name: points.length ? '' : (y.label as string), x: omega.map(frequency), y: data[key], style, color: 0 },
        ...points,
      ],
    };
  }
  const charts = [
    bode('magnitude', { label: 'magnitude', scale: magnitude.some((each) => each > 0) ? 'log' : 'linear' }),
    bode('phase', { label: 'phase (°)', quantity: 'phase', ticks: phaseTicks(phase) }),
  ];
  return { title, note, charts: compact ? charts : [...charts, nyquistChart(data, style)] };
}
