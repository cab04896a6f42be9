// Where an expression jumps, has a kink or hides a narrow peak, found from the arguments of its operations.
import type { Axis } from '../contracts/equation.js';
import type { Interval, Point, ScalarFunction, Seam } from '../contracts/functions.js';
import { briefTimes } from './brief-times.js';
import { firstExit, sameSign } from './crossings.js';
import { axesOf, type Datum } from './equation-data.js';
import { createPoint, dependsOn } from './functions.js';

/** Places along each axis, in rising order and without the ends of the domain. */
export type Places = Record<Axis, number[]>;

export interface Landmarks {
  /** Jumps, kinks and poles that stand still and cross their axis at a right angle. */
  readonly breaks: Places;
  /** Other places where the function may do something that samples elsewhere do not show. */
  readonly sights: Places;
  /** True where a jump moves, or is not parallel to an axis. */
  readonly hasSlantedJump: boolean;
}

/** The search for one argument's zeros along a line ends at this many. No grid has room for more. */
const MOST_ZEROS = 2000;
/** An argument that depends on more than one variable is followed on this many lines, and on at most `most`. */
const LINES = { even: 5, most: 32, times: 3 };
/** A zero stands still if it stays when the line and the time move by this share of their ranges. */
const SHIFT = 1e-5;
/** A slope below this share of its median may be the rounding of terms that cancel, which changes sign without end. */
const FLAT_SLOPE = 1e-10;
/** Doubles must keep the points of a cell apart, and near 0 a cell is no narrower than `ofDomain` of the domain. */
const FINEST = { ofPlace: 1024 * Number.EPSILON, ofDomain: 1e-15 };

/** The least distance at which two places near this one count as different. */
export function finestWidth(place: number, [lower, upper]: Interval): number {
  return Math.max(FINEST.ofPlace * Math.abs(place), FINEST.ofDomain * (upper - lower));
}

/** The places in rising order, without those that cannot be told from an end or from the one before. */
export function distinctPlaces(places: readonly number[], interval: Interval): number[] {
  const kept = [interval[0]];
  for (const place of [...places].sort((a, b) => a - b)) {
    const room = Math.min(place - kept[kept.length - 1], interval[1] - place);
    if (room > finestWidth(place, interval)) kept.push(place);
  }
  return kept.slice(1);
}

/** Evenly spread points inside an interval. An irrational offset keeps them off round numbers, where poles are put. */
export function innerPoints([start, end]: Interval, count: number): number[] {
  return Array.from({ length: count }, (_, i) => start + ((i + Math.SQRT1_2) / count) * (end - start));
}

/** At most so many of the values, evenly picked. */
export function thinned(values: readonly number[], most: number): number[] {
  const stride = Math.ceil(values.length / most);
  return values.filter((_, k) => k % stride === 0);
}

/** Where a curve changes sign. It is searched between each two `cuts`, at which it may have corners. Within `noise` of 0 it has no sign. */
function zerosOf(curve: (place: number) => number, cuts: readonly number[], noise = 0): number[] {
  const zeros: number[] = [];
  const bandOf = (value: number): Interval =>
    !noise ? sameSign(value) : [value < -noise ? -Infinity : -noise, value > noise ? Infinity : noise];
  for (let k = 1; k < cuts.length; k++) {
    for (let from = cuts[k - 1]; from < cuts[k] && zeros.length < MOST_ZEROS;) {
      const exit = firstExit(curve, [from, cuts[k]], bandOf(curve(from)), noise);
      if (!exit) break;
      zeros.push((from = exit[1]));
    }
  }
  return zeros;
}

export function findLandmarks({ f, domain }: Datum, time: Interval): Landmarks {
  const breaks: Places = { x: [], y: [] };
  const sights: Places = { x: [], y: [] };
  let hasSlantedJump = false;
  const seams = f.seams?.() ?? [];
  const times = seams.length ? [...innerPoints(time, LINES.times), ...briefTimes(f, time)] : [];

  function followLine({ kind, argument }: Seam, axis: Axis, line: Point, shifted: Point): void {
    const interval = domain[axis] as Interval;
    const along =
      (g: ScalarFunction, point: Point) =>
      (place: number): number => ((point[axis] = place), g(point));
    const cuts = [interval[0], ...thinned(distinctPlaces(breaks[axis], interval), LINES.most), interval[1]];
    const beside = along(argument, shifted);
    for (const zero of distinctPlaces(zerosOf(along(argument, line), cuts), interval)) {
      const width = finestWidth(zero, interval);
      const stays = Math.sign(beside(zero - width)) !== Math.sign(beside(zero + width));
      (stays && kind !== 'front' ? breaks : sights)[axis].push(zero);
      hasSlantedJump ||= !stays && kind === 'jump';
    }
    // An argument comes nearest to 0 where its slope is 0: at the top of a pulse, or the middle of a disc.
    const slope = argument.derivative?.(axis);
    if (!slope || !dependsOn(slope, axis)) return;
    const sizes = Float64Array.from(innerPoints(interval, LINES.even), (place) => Math.abs(along(slope, line)(place)));
    const typical = sizes.sort()[LINES.even >> 1];
    sights[axis].push(...zerosOf(along(slope, line), cuts, typical < Infinity ? FLAT_SLOPE * typical : 0));
  }

  function follow(seam: Seam, axis: Axis): void {
    const other = axis === 'x' ? 'y' : 'x';
    const [lower, upper] = domain[other] ?? [0, 0];
    const found = thinned(distinctPlaces([...breaks[other], ...sights[other]], [lower, upper]), LINES.most);
    const lines = dependsOn(seam.argument, other) ? [...innerPoints([lower, upper], LINES.even), ...found] : [lower];
    for (const t of dependsOn(seam.argument, 't') ? times : [time[0]]) {
      for (const place of lines) {
        const shifted = { t: t + SHIFT * (time[1] - time[0]), [other]: place + SHIFT * (upper - lower) };
        followLine(seam, axis, createPoint({ t, [other]: place }), createPoint(shifted));
      }
    }
  }

  for (const seam of seams) {
    const axes = axesOf(domain).filter((axis) => dependsOn(seam.argument, axis));
    // A small feature lies on few lines. The search along one axis shows which to follow along the other, and back.
    for (const axis of axes.length > 1 ? [...axes, axes[0]] : axes) follow(seam, axis);
  }
  const tidy = ({ x, y }: Places): Places => ({
    x: distinctPlaces(x, domain.x),
    y: domain.y ? distinctPlaces(y, domain.y) : [],
  });
  return { breaks: tidy(breaks), sights: tidy(sights), hasSlantedJump };
}
