// Rise time, overshoot and settling time, found on the steps of a solution.
import type { Solution, StepResponse, TransferFraction, TransferTerm } from '@fracsolve/core';
import { formatNumber, lastWhere } from '@fracsolve/core/internal';

/** The shares of the final value between which the rise is timed, and the one within which the output has settled. */
const RISE = [0.1, 0.9] as const;
const BAND = 0.02;

/** Samples in each step. A step's polynomial resolves the solution, so no two of its turns are as close as these. */
const SAMPLES = 16;
/** A long solve has fewer in each step, down to its two ends, to stay near this many in all. */
const MOST_SAMPLES = 400_000;
/** Each narrows the bracket of a peak to two thirds. This many leave less than the root of rounding. */
const NARROWINGS = 50;
/** A rise or an overshoot below this share of the final value is lost in the error of a solve. */
const UNSEEN = 1e-6;
/** A sum at s = 0 that is below this share of its terms is 0 but for rounding. */
const CANCELLED = 1e-12;
/** Terms of the series of e^(−delay·s) to try. Each dead time can cancel one more, and no loop has this many that do. */
const MOST_TERMS = 8;

/** The first term of a sum's series at s = 0. Dead times may cancel the lowest power, as in 1 − e^(−s). */
function leadingTerm(sum: readonly TransferTerm[]): { order: number; coefficient: number } {
  const series = sum.flatMap(({ coefficient, order, delay }) => {
    let factor = coefficient;
    return Array.from({ length: MOST_TERMS }, (_, k) => ({
      order: order + k,
      coefficient: k ? (factor *= -delay / k) : factor,
    }));
  });
  for (const { order } of series.sort((a, b) => a.order - b.order)) {
    const like = series.filter((term) => Math.abs(term.order - order) < CANCELLED).map((term) => term.coefficient);
    const coefficient = like.reduce((a, b) => a + b);
    if (Math.abs(coefficient) > CANCELLED * Math.max(...like.map(Math.abs))) return { order, coefficient };
  }
  return { order: Infinity, coefficient: 0 };
}

/** The transfer function at s = 0, which may be infinite. */
function staticGain({ numerator, denominator }: TransferFraction): number {
  const [above, below] = [numerator, denominator].map(leadingTerm);
  if (Math.abs(above.order - below.order) < CANCELLED) return above.coefficient / below.coefficient;
  return above.order > below.order ? 0 : Infinity;
}

/** A time, with the output there as a share of the final value. */
interface Point {
  readonly t: number;
  readonly share: number;
}

/** The samples, with each turn moved onto its peak or its trough, so that the output is monotone between any two. */
function trace({ stepTimes, time }: Solution, shareAt: (t: number) => number): { points: Point[]; turns: Point[] } {
  const each = Math.max(1, Math.min(SAMPLES, Math.floor(MOST_SAMPLES / stepTimes.length)));
  const pointAt = (t: number): Point => ({ t, share: shareAt(t) });
  const points = stepTimes
    .flatMap((t, k) =>
      k + 1 < stepTimes.length ? Array.from({ length: each }, (_, j) => t + ((stepTimes[k + 1] - t) * j) / each) : t,
    )
    .filter((t) => t <= time[1])
    .map(pointAt);
  const turns: Point[] = [];
  for (let i = 1; i + 1 < points.length; i++) {
    const way = Math.sign(points[i].share - points[i - 1].share);
    if (way === 0 || way * (points[i + 1].share - points[i].share) > 0) continue;
    let [low, high] = [points[i - 1].t, points[i + 1].t];
    for (let k = 0; k < NARROWINGS; k++) {
      const [left, right] = [(2 * low + high) / 3, (low + 2 * high) / 3].map(pointAt);
      const isLeft = way * (left.share - right.share) >= 0;
      [low, high] = isLeft ? [low, right.t] : [left.t, high];
      const better = isLeft ? left : right;
      if (way * (better.share - points[i].share) > 0) points[i] = better;
    }
    turns.push(points[i]);
  }
  return { points, turns };
}

/**
 * Whether an output that ends within the band is only passing through it. At its last slope it would leave the band in
 * the time since it last turned or, where it never has, in a quarter of the span.
 */
function isPassing(points: readonly Point[], turns: readonly Point[]): boolean {
  const [before, last] = points.slice(-2);
  const turn = turns.findLast(({ share }) => Math.abs(share) > UNSEEN);
  const ahead = turn ? last.t - turn.t : (last.t - points[0].t) / 4;
  return Math.abs(last.share - 1 + (ahead * (last.share - before.share)) / (last.t - before.t)) > BAND;
}

export function measureStep(solution: Solution, height: number, fraction: TransferFraction): StepResponse {
  const finalValue = height * staticGain(fraction);
  if (!Number.isFinite(finalValue))
    return { note: 'y has no final value, as the transfer function has a pole at s = 0.' };
  // The denominator then changes its sign along the positive axis, and so has a root there.
  if (leadingTerm(fraction.denominator).coefficient * fraction.denominator[0].coefficient < 0)
    return { note: 'y has no final value, as the transfer function is unstable.' };
  if (finalValue === 0) return { finalValue: 0, note: 'the final value is 0, of which no shares can be taken.' };
  if (!solution.dense) return { finalValue, note: 'the steps of the solve were not kept. Set solver.keep to steps.' };
  const [start, end] = solution.time;
  if (end === start) return { finalValue, note: 'the solve took no step.' };
  const shareAt = (t: number): number => solution.at(t)[0] / finalValue;
  const { points, turns } = trace(solution, shareAt);

  function reaches(level: number): number | undefined {
    const index = points.findIndex(({ share }) => share >= level);
    if (index <= 0) return index === 0 ? start : undefined;
    return lastWhere((t) => shareAt(t) < level, points[index - 1].t, points[index].t)[1];
  }
  const [low, high] = RISE.map(reaches);
  const isOutside = (share: number): boolean => Math.abs(share - 1) > BAND;
  const exit = points.findLastIndex(({ share }) => isOutside(share));
  const hasSettled = exit < points.length - 1 && !isPassing(points, turns);
  const peak = points.reduce((a, b) => (b.share > a.share ? b : a));
  const isOver = peak.share > 1 + UNSEEN;
  // Until it has settled, an output may still go higher, unless it has turned beyond the final value and swings less since.
  const swing = ({ share }: Point): number => Math.abs(share - 1);
  const hasGrown =
    turns.some((turn) => turn.t < peak.t && turn.share > 1) && peak === turns.findLast(({ share }) => share > 1);
  const hasPeaked =
    hasSettled ||
    (isOver && peak.t < end && !hasGrown && points.every((each) => each.t < peak.t || swing(each) <= swing(peak)));
  const settled = (): number =>
    exit < 0 ? start : lastWhere((t) => isOutside(shareAt(t)), points[exit].t, points[exit + 1].t)[1];
  const fault = `y has not settled within 2% of ${formatNumber(finalValue)} by t = ${formatNumber(end)}.`;
  return {
    finalValue,
    ...(low !== undefined && high !== undefined && { riseTime: high - low }),
    ...(hasPeaked && { overshoot: isOver ? 100 * (peak.share - 1) : 0 }),
    ...(hasPeaked && isOver && { peakTime: peak.t - start }),
    ...(hasSettled
      ? { settlingTime: settled() - start }
      : { note: `${fault} Lengthen the span. If y grows, the system is unstable, and has no final value.` }),
  };
}
