// Fractional in space, with manufactured solutions. They reach the orders and coefficients that no reference does.
import { gamma, reciprocalGamma } from 'fracsolve';
import { rounded, type Random } from '../../random.js';
import { caputo, diffusionFor } from '../kernels.js';
import { closedForm, type Families, type KnownField } from '../known-field.js';
import { strata } from '../piecewise.js';
import { decayRate, type Jumps } from '../reference/jumps.js';
import { intervalOf, offset, placeAt, type Units } from '../units.js';
import { drawGrowth } from './growth.js';
import { drawOrders } from './jump-diffusion.js';
import { anyOneSided, anyRiesz, anyTwoSided, singularAt, unitOrder } from './jump-operators.js';

/** Gauss points of the integral over the orders in a source. With more, no digit that matters changes. */
const ORDER_POINTS = 12;

/** A function of one place, and what the space operator makes of it. */
export interface Profile {
  readonly text: string;
  readonly image: string;
  at(x: number): number;
}

/** The distances from the lower and the upper end, as shares of the domain. */
function distances(units: Units, variable = 'x'): [string, string] {
  const [a, b] = intervalOf(units);
  return [`(${offset(a, variable)}/${units.length})`, `((${b} - ${variable})/${units.length})`];
}

/** The weight of jumps.ts times P_0 + lean · P_1. With no lean, under a Riesz derivative, it is Getoor's solution. */
export function jacobiProfile(jumps: Jumps, lean: number, units: Units, variable = 'x'): Profile {
  const { upper, lower } = jumps;
  const [a, b] = intervalOf(units);
  const [fromLower, fromUpper] = distances(units, variable);
  const weight = `${fromLower}^${lower}*${fromUpper}^${upper}`;
  const linear = (p: number, q: number): string => `(${p + 1}*${fromLower} - ${q + 1}*${fromUpper})`;
  const rate = (n: number): number => decayRate(jumps, n, units.length) / 2 ** jumps.order;
  return {
    text: `${weight}*(1 + ${lean}*${linear(upper, lower)})`,
    image: `(-${rate(0)} - ${lean * rate(1)}*${linear(lower, upper)})`,
    at(x) {
      const [below, above] = [(x - a) / (b - a), (b - x) / (b - a)];
      return below ** lower * above ** upper * (1 + lean * ((upper + 1) * below - (lower + 1) * above));
    },
  };
}

/** The Riemann–Liouville derivative of (z(1 − z))^power, from the end at which the share z is 0. */
function archDerivative(power: number, order: number, z: string, length: number): string {
  const terms = Array.from({ length: power + 1 }, (_, k) => {
    const binomial = gamma(power + 1) / (gamma(k + 1) * gamma(power - k + 1));
    const factor = (-1) ** k * binomial * gamma(power + k + 1) * reciprocalGamma(power + k + 1 - order);
    return `${factor / length ** order}*${z}^${power + k - order}`;
  });
  return `(${terms.join(' + ')})`;
}

function arch(power: number, units: Units, image: string): Profile {
  const [a, b] = intervalOf(units);
  const [fromLower, fromUpper] = distances(units);
  return {
    text: `(${fromLower}*${fromUpper})^${power}`,
    image,
    at: (x) => (((x - a) * (b - x)) / (b - a) ** 2) ** power,
  };
}

/** The solution growth(t) · profile(x), under a time derivative of this order. */
function manufactured(
  random: Random,
  units: Units,
  timeOrder: number,
  model: { model: string; order: unknown; diffusion: unknown },
  profile: Profile,
): KnownField {
  const growth = drawGrowth(random, units, timeOrder);
  const reaction = random.pick(['', '', ` + (${growth.text}*${profile.text})^3 - u^3`]);
  return {
    keys: {
      ...model,
      derivative: timeOrder === 1 ? undefined : timeOrder,
      source: `${growth.derivative}*${profile.text} - ${growth.text}*(${profile.image})${reaction}`,
      domain: { x: intervalOf(units) },
      initial: profile.text,
      time: [0, units.duration],
    },
    exact: closedForm((t, x) => growth.at(t) * profile.at(x)),
    ...singularAt(intervalOf(units)),
  };
}

export const JUMP_MANUFACTURED: Families = {
  'fractional powers at the ends'(random, units) {
    const { model, order, jumps, mayVary, diffusion } = random.pick([anyRiesz, anyRiesz, anyOneSided, anyTwoSided])(
      random,
    );
    const timeOrder = random.order(0.3);
    const base = diffusionFor(random.decades(0.1, 1), caputo(timeOrder), units, jumps.order);
    const layers = strata(
      [placeAt(units, random.between(0.2, 0.8))],
      [base, rounded(base * random.decades(0.02, 0.5))],
    );
    const varying = [`${base}*exp(2*${distances(units)[0]})`, layers.text('x')];
    const factor = random.pick([String(base), ...(mayVary ? varying : [])]);
    const profile = jacobiProfile(jumps, random.pick([0, random.between(0.2, 2)]), units);
    const image = `${factor}*${profile.image}`;
    return {
      ...manufactured(random, units, timeOrder, { model, order, diffusion: diffusion(factor) }, { ...profile, image }),
      ...singularAt(intervalOf(units), factor === layers.text('x') ? layers.faces : []),
    };
  },

  'distributed or varying jumps': (random, units) => random.pick([distributedOrders, varyingFluxes])(random, units),
};

function distributedOrders(random: Random, units: Units): KnownField {
  const [timeOrder, power, isRiesz] = [random.order(0.3), random.pick([2, 3]), random.pick([true, false])];
  const low = isRiesz ? random.between(0.1, 0.9) : random.between(1.05, 1.5);
  const { key, terms } = drawOrders(random, low, random.pick([2, random.between(1.6, 2)]), ORDER_POINTS);
  const [fromLower, fromUpper] = distances(units);
  const diffusion = `${diffusionFor(random.decades(0.1, 1), caputo(timeOrder), units, low)}*(1 + ${fromLower})`;
  const images = terms.map(({ order, weight }) => {
    const [left, right] = [fromLower, fromUpper].map((z) => archDerivative(power, order, z, units.length));
    return isRiesz ? `${-weight / (2 * Math.cos((Math.PI * order) / 2))}*(${left} + ${right})` : `${weight}*${left}`;
  });
  const model = { model: isRiesz ? 'riesz-diffusion' : 'riemann-liouville-diffusion', order: key, diffusion };
  return manufactured(random, units, timeOrder, model, arch(power, units, `${diffusion}*(${images.join(' + ')})`));
}

/** Each flux has a factor that changes linearly with the distance from the end at which its derivative starts. */
function varyingFluxes(random: Random, units: Units): KnownField {
  const [timeOrder, power, order] = [random.order(0.3), random.pick([2, 3]), unitOrder(random)];
  const { length } = units;
  const [left, right] = distances(units).map((z) => {
    const base = diffusionFor(random.decades(0.1, 1), caputo(timeOrder), units, 1 + order);
    const rise = random.between(-0.9, 2);
    const factor = `${base}*(1 + ${rise}*${z})`;
    const [flux, change] = [order, 1 + order].map((each) => archDerivative(power, each, z, length));
    return { factor, image: `${(base * rise) / length}*${flux} + ${factor}*${change}` };
  });
  const model = { model: 'two-sided-diffusion', order, diffusion: { left: left.factor, right: right.factor } };
  return manufactured(random, units, timeOrder, model, arch(power, units, `${left.image} + ${right.image}`));
}
