import { hasStructure, type ScaledOperator } from '@fracsolve/core';
import { spend } from '@fracsolve/core/internal';
import type { ComplexArray, DenseFactorization } from '../dense/dense-factorization.js';
import { factorDense } from '../dense/factor-dense.js';
import { SmallLu, smallStorage } from '../dense/small-lu.js';
import { forEachEntry, isSparse, outsideError, toDense } from './entries.js';
import { isComplexSum } from './sum.js';

/** The sum as a dense matrix. */
export function denseSum(size: number, terms: readonly ScaledOperator[]): ComplexArray {
  const sumRe = new Float64Array(size * size);
  const sumIm = isComplexSum(terms) ? new Float64Array(size * size) : undefined;
  for (const { operator, re, im = 0 } of terms) {
    spend(size * size);
    if (isSparse(operator)) {
      forEachEntry(operator, (i, j, value) => {
        sumRe[i * size + j] += re * value;
        if (sumIm) sumIm[i * size + j] += im * value;
      });
      continue;
    }
    const values = hasStructure(operator, 'dense') ? operator.values : toDense(operator);
    for (let at = 0; at < sumRe.length; at++) sumRe[at] += re * values[at];
    if (sumIm) for (let at = 0; at < sumIm.length; at++) sumIm[at] += im * values[at];
  }
  return { re: sumRe, im: sumIm };
}

export function factorDenseSum(size: number, terms: readonly ScaledOperator[]): DenseFactorization {
  const { re, im } = denseSum(size, terms);
  return factorDense(size, re, im);
}

/** The same for a few unknowns. With the operators of an ordinary system it allocates one array and no closure. */
export function factorSmallSum(size: number, terms: readonly ScaledOperator[]): DenseFactorization {
  const sum = smallStorage(size);
  const plane = size * size;
  let complex = false;
  for (let k = 0; k < terms.length; k++) {
    const { operator, re, im = 0 } = terms[k];
    if (im !== 0) complex = true;
    if (operator.structure === 'identity') {
      for (let at = 0; at < plane; at += size + 1) {
        sum[at] += re;
        sum[plane + at] += im;
      }
    } else if (hasStructure(operator, 'sparse')) {
      const { rows, columns, values } = operator;
      for (let entry = 0; entry < values.length; entry++) {
        const i = rows[entry];
        const j = columns[entry];
        if (!(i >= 0 && i < size && j >= 0 && j < size)) throw outsideError(i, j, size);
        sum[i * size + j] += re * values[entry];
        sum[plane + i * size + j] += im * values[entry];
      }
    } else {
      const diagonal = hasStructure(operator, 'diagonal');
      const values = diagonal || hasStructure(operator, 'dense') ? operator.values : toDense(operator);
      for (let entry = 0, at = 0, step = diagonal ? size + 1 : 1; at < plane; entry++, at += step) {
        sum[at] += re * values[entry];
        sum[plane + at] += im * values[entry];
      }
    }
  }
  return new SmallLu(size, sum, complex);
}
