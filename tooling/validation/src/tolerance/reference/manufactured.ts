// Manufactured solutions. An equation's left side is written once for the unknown y, and once for a chosen sum of powers
// of t. The second is the source that makes this sum the solution.
import { valueOf, type PowerSum } from '../../power-sum.js';
import type { KnownProblem } from '../known-problem.js';
import { rounded, type Random } from '../random.js';

/** The ways in which an equation uses a function of time, as expressions. An order may be an expression in t. */
export interface Written {
  readonly now: string;
  /** The value at an earlier time. Before the start it is the initial value. */
  at(time: string): string;
  /** The Caputo derivative, of an order that has the given whole number at or above it. */
  derivative(order: number | string, whole: number): string;
  integral(order: number | string): string;
}

const UNKNOWN: Written = {
  now: 'y',
  at: (time) => `y(${time})`,
  derivative: (order) => `D[${order}] y`,
  integral: (order) => `I[${order}] y`,
};

function written(sum: PowerSum): Written {
  const join = (terms: PowerSum, text: (power: number) => string): string =>
    `(${terms.map(([factor, power]) => `${factor}*${text(power)}`).join(' + ')})`;
  const powerRule = (terms: PowerSum, change: string): string =>
    join(terms, (power) => `gamma(${power} + 1)/gamma(${power} + 1 ${change})*t^(${power} ${change})`);
  const valueAt = (time: string): string => join(sum, (power) => (power ? `${time}^${power}` : '1'));
  // The Caputo derivative drops the polynomial that the initial values give.
  const beyondInitial = (whole: number): PowerSum => sum.filter(([, power]) => power > whole - 1);
  return {
    now: valueAt('t'),
    at: (time) => valueAt(`max(${time}, 0)`),
    derivative: (order, whole) => powerRule(beyondInitial(whole), `- (${order})`),
    integral: (order) => powerRule(sum, `+ (${order})`),
  };
}

/**
 * A solution that rises and falls again, and stays between 0.5 and 4. It leaves its initial values like t^order, as that
 * of an equation with a smooth source does. `order` is the highest at the start, and at most 2.
 */
function hump(random: Random, order: number, end: number): PowerSum {
  const term = (size: number, power: number): [number, number] => [rounded(size / end ** power), power];
  const rise = random.between(0.5, 2);
  return [
    [random.between(0.8, 1.5), 0],
    ...(order > 1 ? [term(random.between(0.1, 0.5), 1)] : []),
    term(rise, order),
    term(-rise * random.between(0.5, 1.1), rounded(order + random.between(0.3, 2))),
  ];
}

interface Manufactured extends KnownProblem {
  readonly input: { readonly equations: readonly string[]; readonly initial: { readonly y: readonly number[] } };
}

/** The problem in y that has this left side, and the solution that {@link hump} draws. */
export function manufacture(random: Random, order: number, end: number, left: (y: Written) => string): Manufactured {
  const truth = hump(random, order, end);
  const initial = truth.slice(0, Math.ceil(order)).map(([factor]) => factor);
  return {
    input: { equations: [`${left(UNKNOWN)} = ${left(written(truth))}`], initial: { y: initial } },
    time: [0, end],
    names: ['y'],
    exact: (t) => [valueOf(truth, t)],
  };
}
