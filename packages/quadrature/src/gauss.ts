import { InputError, LIMITS, type Interval } from '@fracsolve/core';
import { legendreValues } from '@fracsolve/core/internal';
import { beta } from '@fracsolve/special-functions';
import { gaussRule, type Recurrence } from './recurrence.js';
import { checkRule, mapRule, STANDARD_INTERVAL, type Rule } from './rule.js';

/** The largest exponent of a Jacobi weight. Past it, 2^(a + b) leaves the range of doubles. */
const LARGEST_EXPONENT = 500;
const CACHED_RULES = 64;
const cache = /* @__PURE__ */ new Map<string, Rule>();

function jacobiRecurrence(count: number, a: number, b: number): Recurrence {
  const diagonal = new Float64Array(count);
  const coupling = new Float64Array(count);
  const shifted = a + 1 + (b + 1);
  for (let k = 0; k < count; k++) {
    const s = 2 * k + shifted;
    // Both quotients are 0/0 for some exponents at k = 0, where they cancel.
    diagonal[k] = ((b - a) / s) * (k === 0 ? 1 : (a + b) / (2 * (k - 1) + shifted));
    const ratio = k === 0 ? 1 : (k - 1 + shifted) / (s - 1);
    coupling[k] = (2 / s) * Math.sqrt(((k + 1) * (k + 1 + a) * (k + 1 + b) * ratio) / (s + 1));
  }
  return { diagonal, coupling, mass: 2 ** (a + b + 1) * beta(a + 1, b + 1) };
}

function symmetrize({ nodes, weights }: Rule): void {
  for (let i = 0, j = nodes.length - 1; i <= j; i++, j--) {
    const node = (nodes[j] - nodes[i]) / 2;
    nodes[i] = -node;
    nodes[j] = node;
    weights[i] = weights[j] = (weights[i] + weights[j]) / 2;
  }
}

/** The rule on [−1, 1]. It is shared, so callers copy it. */
function standardJacobi(points: number, a: number, b: number): Rule {
  const key = `${points} ${a} ${b}`;
  let rule = cache.get(key);
  if (!rule) {
    rule = gaussRule(jacobiRecurrence(points, a, b), points);
    if (a === b) symmetrize(rule);
    if (cache.size >= CACHED_RULES) cache.clear();
    cache.set(key, rule);
  }
  return rule;
}

/** The Gauss rule for ∫ (end − x)^a (x − start)^b f(x) dx, exact for polynomials f up to degree 2·points − 1. */
export function gaussJacobi(points: number, a: number, b: number, interval: Interval = STANDARD_INTERVAL): Rule {
  checkRule('Gauss-Jacobi', points, 1, LIMITS.orderTerms, interval);
  if (!(Math.min(a, b) > -1 && Math.max(a, b) <= LARGEST_EXPONENT)) {
    const range = `above -1 and up to ${LARGEST_EXPONENT}`;
    throw new InputError(`the exponents of a Gauss-Jacobi rule must be ${range}, but they are ${a} and ${b}.`);
  }
  return mapRule(standardJacobi(points, a, b), interval, a + b);
}

/** The Gauss rule, exact for polynomials up to degree 2·points − 1. */
export function gaussLegendre(points: number, interval: Interval = STANDARD_INTERVAL): Rule {
  checkRule('Gauss-Legendre', points, 1, LIMITS.orderTerms, interval);
  return mapRule(standardJacobi(points, 0, 0), interval);
}

/** The Gauss rule with a node on each end, exact up to degree 2n − 3. Its weights are 2 / (n (n − 1) P_(n−1)²). */
export function gaussLobatto(points: number, interval: Interval = STANDARD_INTERVAL): Rule {
  checkRule('Gauss-Lobatto', points, 2, LIMITS.orderTerms, interval);
  const nodes = Float64Array.from([-1, ...standardJacobi(points - 2, 1, 1).nodes, 1]);
  const legendre = new Float64Array(points);
  const weights = nodes.map(
    (x) => 2 / (points * (points - 1) * legendreValues(points - 1, x, legendre)[points - 1] ** 2),
  );
  return mapRule({ nodes, weights }, interval);
}

/** The Gauss rule with a node on the right end, exact up to degree 2·points − 2. */
export function gaussRadau(points: number, interval: Interval = STANDARD_INTERVAL): Rule {
  checkRule('Gauss-Radau', points, 1, LIMITS.orderTerms, interval);
  const inner = standardJacobi(points - 1, 1, 0);
  const nodes = Float64Array.from([...inner.nodes, 1]);
  const weights = nodes.map((x, i) => (i < points - 1 ? inner.weights[i] / (1 - x) : 2 / points ** 2));
  return mapRule({ nodes, weights }, interval);
}
