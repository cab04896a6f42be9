// Complex numbers of twice the usual digits, each as the unevaluated sum of two (Dekker, 1971). They serve a difference
// that cancels, as 1 − e^(−s) and √s·coth √s − 1 do at low frequencies.
import type { Complex } from '@fracsolve/core';

/** A real number, and what rounding has left out of it. */
type Pair = readonly [head: number, tail: number];

export interface Paired {
  readonly re: Pair;
  readonly im: Pair;
}

/** Splits a double into two halves whose products are exact. */
const SPLITTER = 2 ** 27 + 1;
/** Within the unit circle, the terms of the exponential series from this one on are below the second double. */
const SERIES_TERMS = 30;

function exactSum(a: number, b: number): Pair {
  const sum = a + b;
  const partOfB = sum - a;
  return [sum, a - (sum - partOfB) + (b - partOfB)];
}

function halves(a: number): Pair {
  const head = SPLITTER * a - (SPLITTER * a - a);
  return [head, a - head];
}

function add(a: Pair, b: Pair): Pair {
  const [head, tail] = exactSum(a[0], b[0]);
  return exactSum(head, tail + a[1] + b[1]);
}

function multiply(a: Pair, b: Pair): Pair {
  const [head, [a1, a2], [b1, b2]] = [a[0] * b[0], halves(a[0]), halves(b[0])];
  return exactSum(head, a1 * b1 - head + a1 * b2 + a2 * b1 + a2 * b2 + (a[0] * b[1] + a[1] * b[0]));
}

const negate = ([head, tail]: Pair): Pair => [-head, -tail];

export const paired = ({ re, im }: Complex): Paired => ({ re: [re, 0], im: [im, 0] });
export const rounded = ({ re, im }: Paired): Complex => ({ re: re[0], im: im[0] });
export const opposite = ({ re, im }: Paired): Paired => ({ re: negate(re), im: negate(im) });
export const plus = (a: Paired, b: Paired): Paired => ({ re: add(a.re, b.re), im: add(a.im, b.im) });
export const minus = (a: Paired, b: Paired): Paired => plus(a, opposite(b));

export const ONE: Paired = { re: [1, 0], im: [0, 0] };

export function times(a: Paired, b: Paired): Paired {
  return {
    re: add(multiply(a.re, b.re), negate(multiply(a.im, b.im))),
    im: add(multiply(a.re, b.im), multiply(a.im, b.re)),
  };
}

/** A first quotient in doubles, corrected by that of its remainder. */
export function over(a: Paired, b: Paired): Paired {
  const { re, im } = rounded(b);
  const reciprocal = paired({ re: re / (re * re + im * im), im: -im / (re * re + im * im) });
  const first = times(a, reciprocal);
  return plus(first, times(minus(a, times(first, b)), reciprocal));
}

/** cosh z and sinh z, for |z| up to 1: the even and the odd terms of the exponential series. */
export function hyperbolic(z: Paired): [cosh: Paired, sinh: Paired] {
  const sums: [Paired, Paired] = [ONE, z];
  let term = z;
  for (let k = 2; k < SERIES_TERMS; k++) {
    term = over(times(term, z), paired({ re: k, im: 0 }));
    sums[k % 2] = plus(sums[k % 2], term);
  }
  return sums;
}
