import { identityOperator, type Factorization, type LinearOperator, type ScaledOperator } from '@fracsolve/core';
import { checkPivot } from '../checks.js';
import { reciprocal, type ComplexPair } from '../complex.js';
import type { ComplexArray } from '../dense/dense-factorization.js';
import { eigenvalueOf, type Axis, type DecomposedAxis } from './axis.js';

export type Factorizer = (terms: readonly ScaledOperator[]) => Factorization;

/** Solves (B + shift_k) z = f in row k of a matrix, in place, where B is the sum of the direction of the rows. */
export type ModeSolver = (k: number, rows: ComplexArray) => void;

/** One factorisation of B + shift + value · scales for each value, which for a band is O(size). */
export function factorEachMode(
  { size, terms }: Axis,
  shift: ComplexPair,
  values: readonly ComplexPair[],
  factorize: Factorizer,
  scales?: LinearOperator,
): ModeSolver {
  const identity = identityOperator(size);
  const shifted = [...terms, { operator: identity, re: shift[0], im: shift[1] }];
  const factors = values.map(([re, im]) => factorize([...shifted, { operator: scales ?? identity, re, im }]));
  return (k, { re, im }) =>
    factors[k].solve(re.subarray(k * size, (k + 1) * size), im?.subarray(k * size, (k + 1) * size));
}

/** For rows that are in the basis of their own direction, where B is diagonal or triangular. */
export function divideEachMode(axis: DecomposedAxis, shifts: readonly ComplexPair[], complex: boolean): ModeSolver {
  const {
    size,
    factor,
    basis: { triangle },
  } = axis;
  const eigenvalues = Array.from({ length: size }, (_, j) => eigenvalueOf(axis, j));
  const inverseRe = new Float64Array(shifts.length * size);
  const inverseIm = new Float64Array(complex ? inverseRe.length : 0);
  shifts.forEach((shift, k) => {
    for (let j = 0; j < size; j++) {
      const re = shift[0] + eigenvalues[j][0];
      const im = shift[1] + eigenvalues[j][1];
      checkPivot(Math.abs(re) + Math.abs(im), Math.abs(shift[0]) + Math.abs(shift[1]), size);
      if (complex) [inverseRe[k * size + j], inverseIm[k * size + j]] = reciprocal(re, im);
      else inverseRe[k * size + j] = 1 / re;
    }
  });

  return (k, { re, im }) => {
    const row = k * size;
    if (!im) {
      for (let at = row; at < row + size; at++) re[at] *= inverseRe[at];
      return;
    }
    for (let i = size - 1; i >= 0; i--) {
      let x = re[row + i];
      let y = im[row + i];
      if (triangle) {
        const { re: upperRe, im: upperIm } = triangle;
        let sumRe = 0;
        let sumIm = 0;
        for (let j = i + 1, at = i * size; j < size; j++) {
          sumRe += upperRe[at + j] * re[row + j] - upperIm[at + j] * im[row + j];
          sumIm += upperRe[at + j] * im[row + j] + upperIm[at + j] * re[row + j];
        }
        x -= factor[0] * sumRe - factor[1] * sumIm;
        y -= factor[0] * sumIm + factor[1] * sumRe;
      }
      re[row + i] = x * inverseRe[row + i] - y * inverseIm[row + i];
      im[row + i] = x * inverseIm[row + i] + y * inverseRe[row + i];
    }
  };
}
