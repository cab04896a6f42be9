import type { Complex } from '@fracsolve/core';
import type { ConvolutionRule } from '@fracsolve/fractional-operators';
import { times } from '../common/complex.js';

/** The generating function of a rule's weights on its samples, from the first `terms` of them. */
export function generatingFunction({ weights, onIncrements }: ConvolutionRule, z: Complex, terms = Infinity): Complex {
  let re = 0;
  let im = 0;
  for (let k = Math.min(weights.length, terms) - 1; k >= 0; k--) {
    const next = re * z.re - im * z.im + weights[k];
    im = re * z.im + im * z.re;
    re = next;
  }
  return onIncrements ? times({ re, im }, { re: 1 - z.re, im: -z.im }) : { re, im };
}

/** A series is cut where its terms have fallen to e^−this of the first weights. */
const CUT = 10;

/** How many terms the generating function needs where |z| = e^−rate. Weights that grow need more than others. */
export function termsThatCount({ weights }: ConvolutionRule, rate: number): number {
  const fewest = Math.ceil(CUT / rate);
  const negligible = Math.exp(-CUT) * Math.abs(weights[0]);
  let terms = weights.length;
  while (terms > fewest && Math.abs(weights[terms - 1]) * Math.exp(-rate * (terms - 1)) <= negligible) terms--;
  return terms;
}

/** Angles from 0 to π that crowd towards 0, where the slow modes of a scheme lie. */
export function crowdedAngles(count: number): number[] {
  return Array.from({ length: count + 1 }, (_, k) => Math.PI * (k / count) ** 3);
}

const MOST_BISECTIONS = 24;

/** The change in the argument of f, in half turns, as the angle runs through `angles`. It bisects where f turns fast. */
export function halfTurns(f: (angle: number) => Complex, angles: readonly number[]): number {
  function turn(from: number, to: number, start: Complex, end: Complex, depth: number): number {
    const difference = Math.atan2(end.im, end.re) - Math.atan2(start.im, start.re);
    const change = difference - 2 * Math.PI * Math.round(difference / (2 * Math.PI));
    if (!(Math.abs(change) > Math.PI / 4) || depth === MOST_BISECTIONS) return change;
    const middle = (from + to) / 2;
    const value = f(middle);
    return turn(from, middle, start, value, depth + 1) + turn(middle, to, value, end, depth + 1);
  }
  const values = angles.map((angle) => f(angle));
  let total = 0;
  for (let k = 1; k < angles.length; k++) total += turn(angles[k - 1], angles[k], values[k - 1], values[k], 0);
  return Math.round(total / Math.PI);
}
