import { InputError, type Interval } from '@fracsolve/core';
import { lu, multiply } from '@fracsolve/linalg';
import { gamma, reciprocalGamma } from '@fracsolve/special-functions';
import { Matrix } from 'ml-matrix';
import { jacobi, jacobiValues } from './jacobi.js';

export interface FractionalMatrixOptions {
  /** Where the result is wanted. The default is the nodes without the first. */
  readonly at?: ArrayLike<number>;
}

function checkExponent(exponent: number): void {
  if (exponent > -1 && Number.isFinite(exponent)) return;
  throw new InputError(`The exponent of a poly-fractionomial must be a number above −1, but it is ${exponent}.`);
}

function checkOrder(order: number): void {
  if (order >= 0 && Number.isFinite(order)) return;
  throw new InputError(`The order must be a number of at least 0, but it is ${order}.`);
}

/**
 * The Jacobi poly-fractionomial (1 + x)^μ P_(n−1)^(−μ,μ)(x) on [−1, 1], for n from 1, where μ is the exponent
 * (Zayernouri and Matzavinos 2016). Its left derivative of order μ is Γ(n + μ)/Γ(n) times the Legendre polynomial P_(n−1).
 */
export function polyfractionomial(n: number, exponent: number, x: number): number {
  checkExponent(exponent);
  if (!Number.isInteger(n) || n < 1) throw new InputError(`Poly-fractionomials count from 1, but n is ${n}.`);
  if (!(x >= -1)) throw new InputError(`A poly-fractionomial needs x of at least −1, but it is ${x}.`);
  return (1 + x) ** exponent * jacobi(n - 1, -exponent, exponent, x);
}

/**
 * The Riemann–Liouville derivatives of order σ, or integrals for σ below 0, of `count` poly-fractionomials at x:
 * D^σ [(1 + x)^μ P_n^(−μ,μ)] = Γ(n + μ + 1)/Γ(n + μ − σ + 1) · (1 + x)^(μ−σ) P_n^(σ−μ,μ−σ).
 */
function derivativesAt(count: number, exponent: number, order: number, x: number): Float64Array {
  const power = exponent - order;
  const values = jacobiValues(count - 1, -power, power, x);
  let quotient = 0;
  for (let n = 0; n < count; n++) {
    const steppable = n > 0 && n + power > 0.5;
    quotient = steppable
      ? (quotient * (n + exponent)) / (n + power)
      : gamma(n + exponent + 1) * reciprocalGamma(n + power + 1);
    values[n] *= quotient * (1 + x) ** power;
  }
  return values;
}

/**
 * The fractional Lagrange interpolants h_j(x) = ((x − x_0)/(x_j − x_0))^μ ℓ_j(x), for j from 1. Returns the matrix of
 * their derivatives of any real order at any points, for which it expands them in poly-fractionomials once.
 */
function interpolants(nodes: ArrayLike<number>, exponent: number): (order: number, at?: ArrayLike<number>) => Matrix {
  checkExponent(exponent);
  const points = Array.from(nodes);
  const count = points.length;
  if (count < 2 || !points.every((x, j) => Number.isFinite(x) && (j === 0 || x > points[j - 1]))) {
    throw new InputError('The nodes must be at least two finite numbers in rising order, from the lower end.');
  }
  const [lower, upper]: Interval = [points[0], points[count - 1]];
  const reference = (x: number): number => (2 * (x - lower)) / (upper - lower) - 1;
  const vandermonde = new Matrix(points.map((x) => jacobiValues(count - 1, -exponent, exponent, reference(x))));
  const expansion = lu(vandermonde)
    .inverse()
    .removeColumn(0)
    .divRowVector(points.slice(1).map((x) => (1 + reference(x)) ** exponent));
  return (order, at = points.slice(1)) => {
    const rows = Array.from(at, (x) => {
      // Each interpolant starts as (x − x_0)^(1 + μ).
      if (x >= lower && reference(x) === -1 && order < 1 + exponent) return new Float64Array(count);
      if (reference(x) > -1 && x < Infinity) return derivativesAt(count, exponent, order, reference(x));
      throw new InputError(`The result has no finite value at ${x}. Ask for points above the first node, ${lower}.`);
    });
    if (rows.length === 0) return new Matrix(0, count - 1);
    return multiply(new Matrix(rows), expansion).mul((2 / (upper - lower)) ** order);
  };
}

/**
 * Maps the values of u at all nodes but the first to its left Riemann–Liouville derivative, taken from the first node.
 * It is exact where u is (x − x_0)^(1 + exponent) times a polynomial of degree up to `nodes.length` − 2
 * (Zayernouri and Matzavinos 2016). Order 0 interpolates.
 */
export function fractionalDifferentiationMatrix(
  nodes: ArrayLike<number>,
  exponent: number,
  order: number,
  { at }: FractionalMatrixOptions = {},
): Matrix {
  checkOrder(order);
  return interpolants(nodes, exponent)(order, at);
}

/** As {@link fractionalDifferentiationMatrix}, for the left Riemann–Liouville integral. */
export function fractionalIntegrationMatrix(
  nodes: ArrayLike<number>,
  exponent: number,
  order: number,
  { at }: FractionalMatrixOptions = {},
): Matrix {
  checkOrder(order);
  return interpolants(nodes, exponent)(-order, at);
}
