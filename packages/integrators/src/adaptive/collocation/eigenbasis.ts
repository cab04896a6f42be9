import type { Complex } from '@fracsolve/core';
import { factorDense } from '@fracsolve/linalg';
import { over, times } from '../../common/complex.js';
import { coupling, diagonal } from './resolvent.js';
import { STAGES, stageMatrix, stageViews } from './stages.js';

/** The eigenvalues of the inverse of X (see resolvent.ts), one of each conjugate pair, and the real transforms to and from their basis. */
export interface Eigenbasis {
  readonly values: readonly Complex[];
  /** Rows 2k and 2k + 1 give the real and the imaginary part of the component along eigenvector k. */
  readonly forward: Float64Array;
  readonly backward: Float64Array;
}

/** The eigenvalues of X⁻¹ lie near this arc, which is fitted to them. Each start is nearest to an eigenvalue of its own. */
const startOf = (pair: number): Complex => ({ re: 13 - 0.5 * pair * (pair + 0.5), im: 1.7 + 3.5 * pair });
/** The iteration converges at least quadratically, so this many reach rounding with room to spare. */
const ITERATIONS = 8;

/** Solves the rows of (X − μ) v = 0 in turn from v₀ = 1. An eleventh entry is left over, and is 0 at an eigenvalue. */
function recurrence(mu: Complex): Complex[] {
  const vector: Complex[] = [{ re: 1, im: 0 }];
  for (let k = 0; k < STAGES; k++) {
    const { re, im } = times({ re: diagonal(k) - mu.re, im: -mu.im }, vector[k]);
    const below = k ? times({ re: coupling(k), im: 0 }, vector[k - 1]) : { re: 0, im: 0 };
    vector.push({ re: (re + below.re) / coupling(k + 1), im: (im + below.im) / coupling(k + 1) });
  }
  return vector;
}

/** X is its own transpose but for alternating signs, so the left eigenvector is the right one with those signs. */
function leftVector(right: readonly Complex[]): Complex[] {
  return right.slice(0, STAGES).map(({ re, im }, k) => (k % 2 ? { re: -re, im: -im } : { re, im }));
}

/** Σ left · right, with no conjugate. */
function pairing(left: readonly Complex[], right: readonly Complex[]): Complex {
  const products = left.map((entry, k) => times(entry, right[k]));
  return products.reduce((a, b) => ({ re: a.re + b.re, im: a.im + b.im }));
}

/** One eigenvalue of X, by Rayleigh quotient iteration. */
function eigenvalue(pair: number): Complex {
  let mu = over({ re: 1, im: 0 }, startOf(pair));
  for (let iteration = 0; iteration < ITERATIONS; iteration++) {
    const right = recurrence(mu);
    const left = leftVector(right);
    const change = over(times(left[STAGES - 1], right[STAGES]), pairing(left, right));
    mu = { re: mu.re + coupling(STAGES) * change.re, im: mu.im + coupling(STAGES) * change.im };
  }
  return mu;
}

/**
 * Diagonalises X. The basis has a condition near 10⁵, so it serves Newton's corrections and never a residual. It is
 * inverted by elimination, since the left eigenvectors would lose that factor twice.
 */
export function eigenbasis(): Eigenbasis {
  const values = Array.from({ length: STAGES / 2 }, (_, pair) => eigenvalue(pair));
  const right = values.map(recurrence);
  const backward = stageMatrix((k, column) =>
    column % 2 ? -2 * right[column >> 1][k].im : 2 * right[column >> 1][k].re,
  );
  const factors = factorDense(STAGES, backward.slice());
  const columns = stageViews(stageMatrix((i, j) => Number(i === j)));
  for (const column of columns) factors.solve(column);
  return {
    values: values.map((mu) => over({ re: 1, im: 0 }, mu)),
    forward: stageMatrix((row, k) => columns[k][row]),
    backward,
  };
}
