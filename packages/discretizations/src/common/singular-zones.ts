import type { FieldEquation, SolveContext } from '@fracsolve/core';
import { spansOf } from './spans.js';

/** The share of the domain that is exempt from the tolerance round a singular place, on an interval and on a rectangle. */
const EXEMPT = { interval: 1e-3, rectangle: 1e-2 };

/** The neighbourhood of a singular point or line. Each list has one entry for each axis. */
export interface Zone {
  /** The place. Along a line there is none. */
  readonly centre: readonly (number | undefined)[];
  readonly radius: readonly number[];
  /** An error at a small share of the radius from the centre is felt outside as that share to this power. */
  readonly damping: number;
}

/** How far out a place lies in a zone: 0 at its centre, and 1 on its rim. */
export function depthIn({ centre, radius }: Zone, place: readonly number[]): number {
  return Math.max(
    ...centre.map((middle, axis) => (middle === undefined ? 0 : Math.abs(place[axis] - middle) / radius[axis])),
  );
}

/** An error well inside a zone reaches its rim only through the mean over its cell, which is a small share of it. */
const DEEP = { depth: 0.1, share: 0.2 };

/** The share of an error at this depth that is felt outside the zone. */
export function shareAt(depth: number, { damping }: Zone): number {
  return Math.min(1, depth) ** damping * (depth < DEEP.depth ? DEEP.share : 1);
}

export function isInside(zone: Zone, x: number, y: number): boolean {
  return depthIn(zone, [x, y]) < 1;
}

/**
 * The zone round a place, sized by `lengths` where they are less than the domain's, and shrunk to leave out every place that the user asks for. One that is
 * asked for on the centre itself leaves no zone, unless the value there `isGiven`, as on a boundary.
 */
export function zoneAround(
  { domain }: FieldEquation,
  { outputPlaces }: SolveContext,
  { centre, damping, isGiven, lengths }: Omit<Zone, 'radius'> & { isGiven: boolean; lengths?: readonly number[] },
): Zone[] {
  const share = domain.y ? EXEMPT.rectangle : EXEMPT.interval;
  const radius = spansOf(domain).map(
    ([lower, upper], axis) => share * Math.min(upper - lower, lengths?.[axis] ?? Infinity),
  );
  // An axis for which no places are named is read at the nodes, which crowd towards the centre.
  const depths = centre.flatMap((middle, axis) => {
    const asked = outputPlaces?.[axis ? 'y' : 'x'];
    return middle === undefined || !asked ? [] : [asked.map((place) => Math.abs(place - middle) / radius[axis])];
  });
  const [first = [Infinity], second = [0]] = depths;
  let nearest = Infinity;
  for (const a of first)
    for (const b of second) if (Math.max(a, b) > 0 || !isGiven) nearest = Math.min(nearest, Math.max(a, b));
  return nearest > 0 ? [{ centre, damping, radius: radius.map((full) => full * Math.min(1, nearest / 2)) }] : [];
}

/** The zones at both ends of an interval. */
export function endZones(equation: FieldEquation, context: SolveContext): Zone[] {
  return equation.domain.x.flatMap((end) =>
    zoneAround(equation, context, { centre: [end], damping: 0, isGiven: true }),
  );
}
