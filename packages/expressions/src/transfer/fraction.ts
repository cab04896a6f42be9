// An expression in s as a quotient of two sums. It is kept as a product of factors for as long as can be, so that a
// factor which stands above and below is seen, and cancels. Multiplied out, it would pass for a pole.
import type { TransferFraction, TransferTerm } from '@fracsolve/core';
import { excerpt, formatNumber } from '@fracsolve/core/internal';
import { splitLinear } from '../algebra/linear.js';
import { formatTree } from '../compile/describe.js';
import type { Application, Tree } from '../tree/tree.js';
import { exponentOf } from './powers.js';
import { areEqual, collect, sumTimes, termTimes, tidySum, unlessLost, type Sum } from './sums.js';

/** The most terms of a sum. Each becomes an unknown or a delay of the system in time. */
const MOST_TERMS = 200;

/** A sum of two terms or more, whose first coefficient is 1, and whose lowest order and lowest delay are 0. */
interface Factor {
  readonly sum: Sum;
  readonly power: number;
}

/** lead · Π sum^power. The order and the delay of `lead` may be negative. */
export interface Product {
  readonly lead: TransferTerm;
  readonly factors: readonly Factor[];
}

/** An expression as a quotient, with the factors that it was multiplied out from. */
export interface Quotient {
  readonly whole: TransferFraction;
  readonly product: Product;
}

/** Why an expression is no quotient of sums, as a clause. */
class NoFraction extends Error {}

const monomial = (coefficient: number, order = 0, delay = 0): Product => ({
  lead: { coefficient, order, delay },
  factors: [],
});

function multiply(a: Product, b: Product): Product {
  const factors = [...a.factors];
  for (const { sum, power } of b.factors) {
    const index = factors.findIndex((other) => areEqual(other.sum, sum));
    if (index < 0) factors.push({ sum, power });
    else factors[index] = { sum, power: tidySum(factors[index].power, power) };
  }
  return { lead: termTimes(a.lead, b.lead), factors: factors.filter(({ power }) => power !== 0) };
}

function raise({ lead, factors }: Product, exponent: number): Product {
  const scaled = (value: number): number => tidySum(value * exponent, 0);
  return {
    lead: {
      coefficient: unlessLost(lead.coefficient ** exponent, lead.coefficient),
      order: scaled(lead.order),
      delay: scaled(lead.delay),
    },
    factors: factors.map(({ sum, power }) => ({ sum, power: scaled(power) })),
  };
}

/** Multiplies out a product that has no negative power. */
function expand({ lead, factors }: Product): Sum {
  let whole = collect([lead]);
  for (const { sum, power } of factors) {
    if (!Number.isInteger(power)) throw new NoFraction('it holds a sum to a power that is not whole');
    for (let k = 0; k < power && whole.length > 0; k++) {
      whole = sumTimes(whole, sum);
      if (whole.length > MOST_TERMS) throw new NoFraction(`multiplied out, it has over ${MOST_TERMS} terms`);
    }
  }
  return whole;
}

function toProduct(sum: Sum): Product {
  if (sum.length === 0) return monomial(0);
  const { coefficient, delay } = sum[0];
  const common = monomial(coefficient, Math.min(...sum.map(({ order }) => order)), delay);
  const rest = sumTimes(sum, [raise(common, -1).lead]);
  return sum.length === 1 ? common : { ...common, factors: [{ sum: rest, power: 1 }] };
}

/** The factors that stand below the line, with positive powers. */
function divisorOf({ factors }: Product): Product {
  return raise({ ...monomial(1), factors: factors.filter(({ power }) => power < 0) }, -1);
}

/** Takes out each factor to the lower of its two powers, which brings both parts over their least common denominator. */
function add(a: Product, b: Product): Product {
  if (a.lead.coefficient === 0 || b.lead.coefficient === 0) return a.lead.coefficient === 0 ? b : a;
  const factorsOfA = { ...a, lead: monomial(1).lead };
  const common = multiply(factorsOfA, raise(divisorOf(multiply(b, raise(factorsOfA, -1))), -1));
  const terms = [a, b].flatMap((part) => expand(multiply(part, raise(common, -1))));
  return multiply(common, toProduct(collect(terms)));
}

function deadTime(tree: Application): Product | undefined {
  const { coefficients, rest } = splitLinear(tree.args[0], () => true);
  const [rate = 0] = coefficients.values();
  return rest.kind === 'constant' ? monomial(Math.exp(rest.value), 0, 0 - rate) : undefined;
}

function productOf(tree: Tree): Product {
  if (tree.kind !== 'apply') return tree.kind === 'slot' ? monomial(1, 1) : monomial(tree.value);
  const part = (k: number): Product => productOf(tree.args[k]);
  const exponent = exponentOf(tree);
  if (exponent !== undefined) {
    const base = part(0);
    const isWhole = Number.isInteger(exponent);
    if (isWhole || (base.lead.coefficient >= 0 && base.factors.every(({ sum }) => sum.every((t) => t.coefficient > 0))))
      return raise(base, exponent);
  }
  if (tree.operation === 'negate') return multiply(monomial(-1), part(0));
  if (tree.operation === '+') return add(part(0), part(1));
  if (tree.operation === '-') return add(part(0), multiply(monomial(-1), part(1)));
  if (tree.operation === '*') return multiply(part(0), part(1));
  if (tree.operation === '/') return multiply(part(0), raise(part(1), -1));
  const delay = (tree.operation === 'exp' || tree.operation === 'expm1') && deadTime(tree);
  if (delay) return tree.operation === 'exp' ? delay : add(delay, monomial(-1));
  throw new NoFraction(`it holds ${excerpt(formatTree(tree))}`);
}

function multiplyOut(product: Product): TransferFraction {
  const { order, delay } = product.lead;
  if (delay < 0)
    throw new NoFraction(`its dead time is negative, ${formatNumber(delay)}, so it answers before it is asked`);
  const divisor = multiply(divisorOf(product), monomial(1, Math.max(0, -order)));
  const [numerator, denominator] = [expand(multiply(product, divisor)), expand(divisor)];
  if ([...numerator, ...denominator].every(({ coefficient }) => Number.isFinite(coefficient)))
    return { numerator, denominator };
  throw new NoFraction('it divides by 0, or a coefficient is beyond the range of numbers in this unit of time');
}

/** The quotient, or a clause that says why there is none. */
export function toQuotient(tree: Tree): Quotient | string {
  try {
    const product = productOf(tree);
    return { whole: multiplyOut(product), product };
  } catch (error) {
    if (error instanceof NoFraction) return error.message;
    throw error;
  }
}
