import { InputError } from '@fracsolve/core';
import { legendreValues as writeLegendre } from '@fracsolve/core/internal';

export function checkDegree(degree: number): void {
  if (!Number.isInteger(degree) || degree < 0) {
    throw new InputError(`The degree of a polynomial must be a whole number of at least 0, but it is ${degree}.`);
  }
}

function valuesUpTo(degree: number): Float64Array {
  checkDegree(degree);
  return new Float64Array(degree + 1);
}

/**
 * The Jacobi polynomials P_0 … P_degree of parameters (a, b) at x, by the three-term recurrence.
 * They are orthogonal on [−1, 1] under the weight (1 − x)^a (1 + x)^b. The sum a + b must be above −2.
 */
export function jacobiValues(
  degree: number,
  a: number,
  b: number,
  x: number,
  out: Float64Array = valuesUpTo(degree),
): Float64Array {
  if (!(a + b > -2)) throw new InputError(`Jacobi polynomials need a + b above −2, but a is ${a} and b is ${b}.`);
  out[0] = 1;
  if (degree > 0) out[1] = (a - b + (a + b + 2) * x) / 2;
  for (let n = 2; n <= degree; n++) {
    const s = 2 * n + a + b;
    const current = (s - 1) * (s * (s - 2) * x + (a - b) * (a + b));
    const previous = 2 * (n + a - 1) * (n + b - 1) * s;
    out[n] = (current * out[n - 1] - previous * out[n - 2]) / (2 * n * (n + a + b) * (s - 2));
  }
  return out;
}

/** The Jacobi polynomial P_degree of parameters (a, b) at x. */
export function jacobi(degree: number, a: number, b: number, x: number): number {
  return jacobiValues(degree, a, b, x)[degree];
}

/**
 * The derivatives of order k of P_0 … P_degree at x:
 * d^k/dx^k P_n^(a,b) = (n + a + b + 1)…(n + a + b + k) / 2^k · P_(n−k)^(a+k,b+k).
 */
export function jacobiDerivatives(
  degree: number,
  a: number,
  b: number,
  x: number,
  order = 1,
  out: Float64Array = valuesUpTo(degree),
): Float64Array {
  if (!Number.isInteger(order) || order < 0) {
    throw new InputError(`The order of this derivative must be a whole number of at least 0, but it is ${order}.`);
  }
  if (order <= degree) jacobiValues(degree - order, a + order, b + order, x, out);
  for (let n = degree; n >= order; n--) {
    let factor = 1;
    for (let j = 1; j <= order; j++) factor *= (n + a + b + j) / 2;
    out[n] = factor * out[n - order];
  }
  return out.fill(0, 0, Math.min(order, degree + 1));
}

/** The Legendre polynomials P_0 … P_degree at x, with P_n(1) = 1. */
export function legendreValues(degree: number, x: number, out: Float64Array = valuesUpTo(degree)): Float64Array {
  return writeLegendre(degree, x, out);
}
