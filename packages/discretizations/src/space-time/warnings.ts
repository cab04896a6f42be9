import type { FieldEquation } from '@fracsolve/core';
import { formatNumber, listWords } from '@fracsolve/core/internal';
import { isSlow } from './decay.js';
import { AXIS_NAMES, lengthOf } from './design.js';
import { totalTail, type Assessment } from './series.js';

/** An error below this share of the solution is rounding, which no degree removes. */
export const ROUNDING = 1e-12;

const FRACTIONAL_BASIS = 'Use the fractional basis of bernoulli-legendre';

/** The nodes may miss a short pulse altogether, so a switch is reported whatever the coefficients say. */
export function switchWarning({ source, boundary, operators, time }: FieldEquation): string | undefined {
  const sides = Object.values(boundary).flatMap((ends) => (typeof ends === 'object' ? [ends.lower, ends.upper] : []));
  const coefficients = operators.flatMap((operator) =>
    operator.kind === 'diffusion' ? [operator.coefficient] : operator.kind === 'advection' ? [operator.velocity] : [],
  );
  const switches = [source, ...coefficients, ...sides.map(({ data }) => data)].flatMap((f) => f.switches ?? []);
  const shares = Array.from({ length: 1025 }, (_, i) => Math.min(1 - 1e-9, Math.max(1e-9, i / 1024)));
  const times = shares.map((share) => time[0] + share * lengthOf(time));
  const found = times.find((t) => switches.some((each) => !each.smooth && each(t) * Math.sign(each(times[0])) < 0));
  if (found === undefined) return undefined;
  return (
    `The source, a coefficient or a boundary value jumps or has a kink near t = ${formatNumber(Number(found.toPrecision(3)))}. One series ` +
    'over the whole span converges slowly there, and the error may exceed its estimate. Use the adaptive time scheme.'
  );
}

/** A solve that missed its tolerance. The lists are in the order t, x, y. */
export interface Shortfall {
  readonly estimate: number;
  readonly tolerance: number;
  readonly degrees: readonly number[];
  /** Whether each degree was left to the scheme. */
  readonly free: readonly boolean[];
  readonly own: Assessment;
  /** That of the solution of higher degree. */
  readonly finer: Assessment;
}

/** Why the tolerance is missed along the worst axis, and what to do. */
function advice({ estimate, degrees, free, own: { scale, tails }, finer }: Shortfall, slowStart: string): string {
  if (estimate <= ROUNDING * scale) return 'That is rounding error. Loosen the tolerance.';
  const worst = tails.reduce((best, { size }, i) => (size > tails[best].size ? i : best), 0);
  const name = AXIS_NAMES[worst];
  if (isSlow(finer.tails[worst]) && totalTail(finer) > estimate / 1000) {
    const remedy = worst
      ? 'The data may have a kink, a jump or a thin layer. Raise the degree, or use the adaptive time scheme with ldg in space.'
      : `The solution may be singular or steep at the start. ${slowStart}, or use the adaptive time scheme.`;
    return `The coefficients in ${name} decay slowly. ${remedy}`;
  }
  if (!free[worst]) return tails[worst].size > estimate / 1000 ? `Raise the degree in ${name}.` : 'Raise the degree.';
  return `Raising stopped at degree ${degrees[worst]} in ${name}. Loosen the tolerance, or use the adaptive time scheme.`;
}

/** `slowStart` is the scheme's remedy for a solution that is singular at the start. */
export function accuracyWarning(shortfall: Shortfall, slowStart = FRACTIONAL_BASIS): string {
  const { estimate, tolerance, degrees } = shortfall;
  const each = degrees.map((degree, i) => `${degree} in ${AXIS_NAMES[i]}`);
  return (
    `At degree ${listWords(each, 'and')} the estimated error is ${estimate.toExponential(1)}, above the tolerance of ` +
    `${tolerance.toExponential(1)}. ${advice(shortfall, slowStart)}`
  );
}
