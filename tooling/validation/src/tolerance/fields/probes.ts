// Where and when a solution is looked at.
import type { Interval } from 'fracsolve';
import { rounded, type Random } from '../random.js';
import type { KnownField, Places } from './known-field.js';
import { placeAt } from './units.js';

/**
 * For each axis: the probes that are spread evenly, those that approach each landmark from either side, and the
 * nearest that a probe or a named place comes to one, as a share of the domain. `exempt` is the reach of a singular place.
 */
export const LAYOUT = {
  interval: { even: 120, perDecade: 3, nearest: 1e-8, nearestNamed: 1e-4, exempt: 1e-3 },
  rectangle: { even: 14, perDecade: 2, nearest: 1e-4, nearestNamed: 3e-3, exempt: 1e-2 },
} as const;

type Layout = (typeof LAYOUT)[keyof typeof LAYOUT];

/** The earliest output time that is drawn, as a share of the span. */
const EARLIEST = 1e-4;

/** A user names some places near the features, and some anywhere. */
const NAMED = { near: 4, anywhere: 2 } as const;

const layoutOf = ({ keys }: KnownField): Layout => LAYOUT[keys.domain.y ? 'rectangle' : 'interval'];

const rising = (values: readonly number[]): number[] => [...new Set(values)].sort((a, b) => a - b);

/** The places that `along` gives each axis, as far as they are in the domain. */
function onAxes(
  { keys, landmarks }: KnownField,
  along: (axis: Interval, marks: readonly number[]) => number[],
): Places {
  const within = ([a, b]: Interval, marks: readonly number[] = []): number[] =>
    rising(along([a, b], [a, b, ...marks]).filter((place) => a <= place && place <= b));
  const { x, y } = keys.domain;
  return { x: within(x, landmarks?.x), y: y && within(y, landmarks?.y) };
}

/** Probes that know nothing of the solver's grid, and so fall between its nodes, at every scale. */
export function probes(known: KnownField, random: Random): Places {
  const { even, perDecade, nearest, exempt } = layoutOf(known);
  const rungs = Math.round(-Math.log10(nearest) * perDecade);
  return onAxes(known, ([a, b], marks) => {
    const count = Math.max(even, Math.ceil((b - a) / (known.movingWidth ?? Infinity)));
    const spread = Array.from({ length: count }, (_, k) => a + ((b - a) * (k + random.between(0, 1))) / count);
    const shares = Array.from({ length: rungs }, (_, k) => 10 ** (-(k + random.between(0, 1)) / perDecade));
    // The error is largest just outside the neighbourhood of a singular place.
    if (known.singular?.length) shares.push(1.01 * exempt);
    const around = (mark: number): number[] =>
      shares.flatMap((share) => [mark - share * (b - a), mark + share * (b - a)]);
    return [...spread, ...marks, ...marks.flatMap(around)];
  });
}

/** A few places, as a user would name them. They may be close to a singular place, and then count all the same. */
export function namedPlaces(known: KnownField, random: Random): Places {
  const { nearestNamed } = layoutOf(known);
  const onLandmarks = known.keys.domain.y ? [] : (known.landmarks?.x ?? []).filter((x) => !isExempt(known, x));
  return onAxes(known, ([a, b], marks) => {
    const beside = (origin: number, share: number): number => placeAt({ origin, length: b - a }, share);
    const near = Array.from({ length: NAMED.near }, () => [random.pick(marks), random.decades(nearestNamed, 0.1)]);
    return [
      ...onLandmarks,
      ...near.flatMap(([mark, share]) => [beside(mark, -share), beside(mark, share)]),
      ...Array.from({ length: NAMED.anywhere }, () => beside(a, random.between(0, 1))),
    ];
  });
}

/** The end, and up to two earlier times. */
export function namedTimes({ earliest = EARLIEST }: KnownField, end: number, random: Random): number[] {
  const shares = [random.decades(earliest, 0.2), random.between(0.2, 0.9)].filter(() =>
    random.pick([true, true, false]),
  );
  return [...shares.map((share) => rounded(share * end)), end];
}

/** Whether the tolerance leaves a place out, since it is next to a singular one. */
export function isExempt(known: KnownField, x: number, y = 0): boolean {
  const { keys, singular = [] } = known;
  const isClose = (place: number, to: number | undefined, [a, b]: Interval = [0, 0]): boolean =>
    to === undefined || Math.abs(place - to) < layoutOf(known).exempt * (b - a);
  return singular.some((each) => isClose(x, each.x, keys.domain.x) && isClose(y, each.y, keys.domain.y));
}
