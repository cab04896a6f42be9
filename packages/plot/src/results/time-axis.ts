import type { ChartAxis } from '../chart.js';
import { extent, shortNumber } from '../scale.js';
import type { Row } from './data.js';

export interface TimeAxis {
  readonly axis: ChartAxis;
  /** Where each time lies on the axis: itself, or on a log axis the time since the start. */
  readonly places: Row;
}

const MOST_DECADES = 12;

/** The share of a curve's rise and fall that happens before the index `early`. It is NaN for a constant. */
function earlyShare(curve: Row, early: number): number {
  let [total, before] = [0, 0];
  for (let i = 1; i < curve.length; i++) {
    total += Math.abs(curve[i] - curve[i - 1]) || 0;
    if (i < early) before = total;
  }
  return total > 1e-9 * Math.abs(curve[0]) ? before / total : NaN;
}

/** True when most of what happens is within the first hundredth of the span, where a linear axis would hide it. */
function livesOnDecades(elapsed: Float64Array, curves: readonly Row[]): boolean {
  const early = elapsed.findIndex((time) => time > elapsed[elapsed.length - 1] / 100);
  const shares = curves.map((curve) => earlyShare(curve, early)).filter((share) => share >= 0);
  const mean = shares.reduce((sum, share) => sum + share, 0) / shares.length;
  return mean > 0.4 && shares.some((share) => share > 0.7);
}

/** The last time before any curve has moved by a fiftieth of its range. */
function quietUntil(elapsed: Float64Array, curves: readonly Row[]): number {
  let last = elapsed.length - 1;
  for (const curve of curves) {
    const [low, high] = extent([curve]);
    for (let i = 1; i <= last; i++) if (Math.abs(curve[i] - curve[0]) > (high - low) / 50) last = i - 1;
  }
  return elapsed[last];
}

/** The axis for curves over the times `t`. Where `logTime` is not given, the curves decide. */
export function timeAxis(t: Row, curves: readonly Row[], logTime: boolean | undefined, label = 't'): TimeAxis {
  const elapsed = Float64Array.from(t, (time) => time - t[0]);
  if (t.length < 3 || !(logTime ?? livesOnDecades(elapsed, curves))) return { axis: { label }, places: t };
  const end = t[t.length - 1];
  // Times that are spread over decades as they stand need no other origin.
  if (t[0] > 0 && end >= 100 * t[0] && elapsed[1] > t[0] / 100) return { axis: { label, scale: 'log' }, places: t };
  const span = end - t[0];
  const quiet = Math.min(span / 100, Math.max(quietUntil(elapsed, curves), span / 10 ** MOST_DECADES));
  const from = Math.max(elapsed[1], 10 ** Math.floor(Math.log10(quiet)));
  const shifted = t[0] === 0 ? label : `${label} ${t[0] > 0 ? '−' : '+'} ${shortNumber(Math.abs(t[0]), 7)}`;
  return {
    axis: { label: shifted, quantity: label, origin: t[0], scale: 'log', range: [from, span] },
    places: elapsed,
  };
}

/** The indices of at most `count` times that are evenly spread along the axis, with the first and the last among them. */
export function spreadTimes({ axis, places }: TimeAxis, count: number): number[] {
  const last = places.length - 1;
  if (last < count) return Array.from(places, (_, i) => i);
  const log = axis.scale === 'log';
  const forward = log ? Math.log10 : (value: number): number => value;
  const [from, to] = (axis.range ?? [places[0], places[last]]).map(forward);
  const indices = new Set([0]);
  for (let k = 1, i = 0; k < count - 1; k++) {
    const even = from + ((to - from) * k) / (count - 1);
    const target = log && (to - from) / (count - 1) > 0.7 ? Math.round(even) : even;
    while (i < last && Math.abs(forward(places[i + 1]) - target) <= Math.abs(forward(places[i]) - target)) i++;
    indices.add(i);
  }
  return [...indices.add(last)];
}
