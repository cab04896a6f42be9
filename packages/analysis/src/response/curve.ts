// A frequency response over all frequencies, as the logarithm of its modulus and its continuous phase against ln ω.
import type { Complex, Interval } from '@fracsolve/core';
import { countUpTo } from '@fracsolve/core/internal';
import { follow, nearestTurn, type Logarithm, type Waypoint } from '../stability/follow.js';

/** In rad per unit of time: from geology to optics, if that is the second. */
const WHOLE_RANGE = [1e-12, 1e15] as const;
/** A dead time turns the phase without end. The curve ends after this many turns, or this many steps. */
const MOST = { turns: 10_000, steps: 20_000 };
/** Poles and zeros can hide each other from a step that passes both, so none is longer than a fifth of a decade. */
const LONGEST_STEP = Math.LN10 / 5;
/** The default frequencies cover where the slope departs from that at either end by this share of its whole variation. */
const BENDS = 0.1;
/** Beyond the last bend of the modulus, they show this many turns of a dead time. */
const SHOWN_TURNS = 2;
const POINTS_PER_DECADE = 40;
const MOST_POINTS = 2000;

export class ResponseCurve {
  readonly points: readonly Waypoint[];
  private readonly places: readonly number[];

  /** @param asked Frequencies that it must cover. */
  constructor(
    private readonly at: (omega: number) => Complex,
    asked: readonly number[],
    checkpoint: () => void,
  ) {
    const positive = asked.filter((omega) => omega > 0);
    let from = Math.log(positive.reduce((a, b) => Math.min(a, b), WHOLE_RANGE[0]));
    const to = Math.log(positive.reduce((a, b) => Math.max(a, b), WHOLE_RANGE[1]));
    while (from < to && !Number.isFinite(this.principal(from).size)) from += LONGEST_STEP;
    const points: Waypoint[] = [];
    for (const point of follow(
      (x) => this.principal(x),
      from,
      to,
      () => LONGEST_STEP,
    )) {
      checkpoint();
      if (points.push(point) > MOST.steps || Math.abs(point.phase) > 2 * Math.PI * MOST.turns) break;
    }
    // At low frequencies the response is c·s^n, whose phase is n·90°, less 180° for a negative c.
    const slope = points.length > 1 ? (points[1].size - points[0].size) / (points[1].x - points[0].x) : 0;
    const shift = points.length && nearestTurn(points[0].phase, ((slope - 1) * Math.PI) / 2) - points[0].phase;
    this.points = points.map((point) => ({ ...point, phase: point.phase + shift }));
    this.places = points.map(({ x }) => x);
  }

  /** The response at ω = e^x, with the phase on the curve's own turn. */
  valueAt(x: number): Logarithm {
    const { points } = this;
    const { size, phase } = this.principal(x);
    const next = countUpTo(this.places, x);
    const [a, b] = [points[Math.max(0, next - 1)], points[Math.min(points.length - 1, next)]];
    const near = a === b ? (a?.phase ?? 0) : a.phase + ((x - a.x) / (b.x - a.x)) * (b.phase - a.phase);
    return { size, phase: nearestTurn(phase, near) };
  }

  /** Whole decades around the bends of the curve and these other frequencies, with more points where it bends sharply. */
  frequencies(marked: readonly number[]): number[] {
    const [low, high] = this.telling(marked.map(Math.log));
    const [first, last] = [Math.floor(low / Math.LN10 - 0.5), Math.ceil(high / Math.LN10 + 0.5)];
    const even = Array.from(
      { length: (last - first) * POINTS_PER_DECADE + 1 },
      (_, k) => 10 ** (first + k / POINTS_PER_DECADE),
    );
    const isClose = ({ x, isTight }: Waypoint, k: number): boolean =>
      !isTight &&
      x > first * Math.LN10 &&
      x < last * Math.LN10 &&
      x - this.places[k - 1] < Math.LN10 / POINTS_PER_DECADE;
    const close = this.points.filter(isClose).slice(0, MOST_POINTS);
    return [...even, ...close.map(({ x }) => Math.exp(x))].sort((a, b) => a - b);
  }

  /** The range of ln ω in which something happens. */
  private telling(marked: readonly number[]): Interval {
    const smooth = this.points.filter(({ isTight }) => !isTight);
    const slopes = smooth.slice(1).map(({ x, size }, k) => (size - smooth[k].size) / (x - smooth[k].x));
    // A resonance has steep flanks, and says nothing of how far the slopes at the ends may be trusted.
    const spread = Math.min(
      1,
      slopes.reduce((most, slope) => Math.max(most, Math.abs(slope - slopes[0])), 0),
    );
    const departs =
      (end: number) =>
      (slope: number): boolean =>
        Math.abs(slope - end) > Math.max(BENDS * spread, BENDS ** 3);
    const bends = [slopes.findIndex(departs(slopes[0])), slopes.findLastIndex(departs(slopes[slopes.length - 1]))];
    const turned = (turns: number): number | undefined =>
      smooth.find(({ phase }) => Math.abs(phase - smooth[0].phase) > 2 * Math.PI * turns)?.x;
    const places = [...bends.flatMap((k) => smooth[k]?.x ?? []), ...marked, ...[turned(BENDS) ?? []].flat()];
    if (places.length === 0) return [-Math.LN10, Math.LN10];
    const low = Math.min(...places);
    return [low, Math.max(low, Math.min(Math.max(...places), (turned(SHOWN_TURNS) ?? Infinity) - Math.LN10 / 2))];
  }

  private principal(x: number): Logarithm {
    const { re, im } = this.at(Math.exp(x));
    return { size: Math.log(Math.hypot(re, im)), phase: Math.atan2(im, re) };
  }
}
