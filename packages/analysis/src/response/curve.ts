// A frequency response over all frequencies, as the logarithm of its modulus and its continuous phase against ln ω.
import type { Complex, Interval } from '@fracsolve/core';
import { countUpTo } from '@fracsolve/core/internal';
import type { Characteristic } from '../stability/characteristic.js';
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
/** Beyond the whole range, a modulus that heads for 1 with at least this slope is followed there, up to this logarithm of ω. */
const BEYOND = { slope: 0.01, log: 200 };
/** The steps along the denominator. One with delays ripples without end, and its later poles are no longer sharp. */
const MOST_GUIDING = 2000;
/** The order of a pole or a zero on the axis is read from the modulus at these distances in ln ω. */
const BESIDE_POLE = [1e-6, 1e-5] as const;

type Course = (x: number) => Logarithm;

/** The range of ln ω that holds the asked frequencies, and any crossover that the slopes at its ends point to. */
function rangeOf(response: Course, asked: readonly number[]): Interval {
  const positive = asked.filter((omega) => omega > 0);
  const [low, high] = [-1, 1].map((side, k) => {
    const end = Math.log(positive.reduce((a, b) => (side * b > side * a ? b : a), WHOLE_RANGE[k]));
    const { size } = response(end);
    const slope = size - response(end - side).size;
    const crossover = end - (side * size) / slope;
    const isAhead = Math.abs(slope) > BEYOND.slope && side * (crossover - end) > -1 && Math.abs(crossover) < BEYOND.log;
    return isAhead ? crossover + side * Math.LN10 : end;
  });
  let from = low;
  while (from < high && !Number.isFinite(response(from).size)) from += LONGEST_STEP;
  return [from, high];
}

/**
 * The longest step at each place. A sharp resonance with a zero beside it hardly shows from a distance, but its pole does
 * in the denominator alone. So no step is longer than one that follows the denominator there.
 */
function stepsAlong(denominator: Course | undefined, [from, to]: Interval): (x: number) => number {
  const places: number[] = [];
  if (denominator)
    for (const { x } of follow(denominator, from, to, () => LONGEST_STEP)) if (places.push(x) > MOST_GUIDING) break;
  return (x) => {
    const next = countUpTo(places, x);
    return next < places.length ? Math.max(BESIDE_POLE[0], places[next] - places[next - 1]) : LONGEST_STEP;
  };
}

/**
 * The points with the phase on its proper turn. At low frequencies the response is c·s^n, whose phase is n·90°, less 180°
 * for a negative c. A pole on the axis takes 180° and a zero gives them, as they would with the least damping.
 */
function onProperTurns(response: Course, points: readonly Waypoint[]): Waypoint[] {
  if (points.length < 2) return [...points];
  const slope = (points[1].size - points[0].size) / (points[1].x - points[0].x);
  let shift = nearestTurn(points[0].phase, ((slope - 1) * Math.PI) / 2) - points[0].phase;
  let lastSmooth = points[0].phase + shift;
  return points.map((point, k) => {
    if (points[k - 1]?.isTight && !point.isTight) {
      const [near, far] = BESIDE_POLE.map((distance) => response(point.x + distance).size);
      const order = Math.round((far - near) / Math.log(BESIDE_POLE[1] / BESIDE_POLE[0]));
      if (Number.isFinite(order)) shift = nearestTurn(point.phase, lastSmooth + order * Math.PI) - point.phase;
    }
    if (!point.isTight) lastSmooth = point.phase + shift;
    return { ...point, phase: point.phase + shift };
  });
}

export class ResponseCurve {
  readonly points: readonly Waypoint[];
  /** The frequency at which the curve was given up, where it turns too often to be followed over the whole range. */
  readonly end?: number;
  private readonly places: readonly number[];

  /** @param asked Frequencies that it must cover. */
  constructor(
    private readonly at: (omega: number) => Complex,
    denominator: Characteristic | undefined,
    asked: readonly number[],
    checkpoint: () => void,
  ) {
    const response: Course = (x) => this.principal(x);
    const range = rangeOf(response, asked);
    const longestStep = stepsAlong(
      denominator && ((log) => denominator.determinant({ log, angle: Math.PI / 2 })),
      range,
    );
    const points: Waypoint[] = [];
    for (const point of follow(response, ...range, longestStep)) {
      checkpoint();
      if (points.push(point) <= MOST.steps && Math.abs(point.phase) <= 2 * Math.PI * MOST.turns) continue;
      this.end = Math.exp(point.x);
      break;
    }
    this.points = onProperTurns(response, points);
    this.places = points.map(({ x }) => x);
  }

  /** Whether the modulus passes 1 beyond the end of the curve. */
  get crossesLater(): boolean {
    if (this.end === undefined) return false;
    const [here, last] = [this.end, WHOLE_RANGE[1]].map((omega) => this.principal(Math.log(omega)).size);
    return here * last < 0 && Math.abs(here - last) > BENDS;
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
