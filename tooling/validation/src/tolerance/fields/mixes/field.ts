// A manufactured field: a sum of powers of time, each times a profile in space.
import { gamma } from 'fracsolve';
import { rounded, type Random } from '../../random.js';
import type { Units } from '../units.js';
import type { Local, Nonlocal, Profile } from './profiles.js';

/** height · (t/duration)^power · profile */
interface Part {
  readonly height: number;
  readonly power: number;
  readonly profile: Profile;
}

/** The methods that return text give the true field, or a derivative of it, as an expression in t, x and y. */
export interface Field {
  readonly name: string;
  /** The field stays within about twice this size. */
  readonly size: number;
  /** Its highest order in time, which is 0 for an algebraic or a steady field. */
  readonly order: number;
  /** Its entry in `initial`. */
  readonly initial: string | readonly string[];
  local(partial?: Local): string;
  nonlocal(operator: Nonlocal, order: number): string;
  /** The Caputo derivative. */
  inTime(order: number, partial?: Local): string;
  /** The value at t − delay. Before the start it is the initial one. */
  delayed(delay: number): string;
  at(t: number, x: number, y: number): number;
}

/** The heights of the parts, as shares of the field's size. */
const HEIGHTS = [0.2, 0.7] as const;

/** An algebraic field has no order that sets how it starts, so it takes this one. */
const ALGEBRAIC_POWER = 0.5;

/** None is below the order, so that the source is bounded. The order itself is how a solution usually starts. */
export function drawPowers(random: Random, order: number): number[] {
  const least = order || ALGEBRAIC_POWER;
  const leading = random.pick([least, least, rounded(least + random.between(0.1, 0.9)), 2]);
  return [0, leading, ...random.pick([[], [1], [3]])];
}

export function drawField(
  random: Random,
  { duration }: Units,
  identity: Pick<Field, 'name' | 'size' | 'order'>,
  powers: readonly number[],
  drawProfile: () => Profile,
): Field {
  const parts = powers.map((power): Part => {
    const height = rounded(identity.size * random.pick([1, 1, -1]) * random.between(...HEIGHTS));
    return { height, power, profile: drawProfile() };
  });
  /** A part drops out where either of its factors is missing. */
  function sum(
    inTime: (power: number) => string | undefined,
    inSpace: (profile: Profile) => string | undefined,
  ): string {
    const terms = parts.map(({ height, power, profile }) => [String(height), inTime(power), inSpace(profile)]);
    const kept = terms.filter((factors) => !factors.includes(undefined));
    return `(${kept.map((factors) => factors.filter((factor) => factor !== '1').join('*')).join(' + ') || 0})`;
  }
  const raised = (power: number, t = 't'): string => (power ? `(${t}/${duration})^${power}` : '1');
  const caputo = (power: number, order: number): string | undefined =>
    Number.isInteger(power) && power < order
      ? undefined
      : `${gamma(power + 1) / gamma(power + 1 - order) / duration ** order}*${raised(power - order)}`;
  const value = ({ partials }: Profile): string => partials.value;
  const start = (order: number): string =>
    sum((power) => (power === order ? String(duration ** -order) : undefined), value);
  return {
    ...identity,
    initial: identity.order > 1 ? [start(0), start(1)] : start(0),
    local: (partial = 'value') => sum(raised, ({ partials }) => partials[partial]),
    nonlocal: (operator, order) => sum(raised, (profile) => profile.nonlocal?.(operator, order)),
    inTime: (order, partial = 'value') =>
      sum(
        (power) => caputo(power, order),
        ({ partials }) => partials[partial],
      ),
    delayed: (delay) => sum((power) => raised(power, `max(t - ${delay}, 0)`), value),
    at: (t, x, y) =>
      parts.reduce(
        (total, { height, power, profile }) => total + height * (t / duration) ** power * profile.at(x, y),
        0,
      ),
  };
}
