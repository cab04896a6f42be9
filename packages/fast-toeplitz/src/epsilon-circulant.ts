import { SolveError } from '@fracsolve/core';
import { largestMagnitude } from '@fracsolve/core/internal';
import { factorDense } from '@fracsolve/linalg';
import { blockToeplitzOperator, countBlocks, gather, scatter } from './block-toeplitz.js';
import { asFloats } from './checks.js';
import { fourierPlan, spectrumOf } from './fourier.js';

/** Wrap-around leaves an error of ε, and rounding one of 1e-16 / √ε. */
const EPSILON = 1e-10;
/** An inverse that grows by more than this is found again from a damped matrix. */
const MOST_GROWTH = 100;
/** Where the growth is too fast to measure, each attempt damps by this factor more. */
const DAMPING_STEP = 1e5;
const MAX_ATTEMPTS = 12;
const MAX_REFINEMENTS = 8;
/** Newton's iteration squares the error, so after a correction this small only rounding is left. */
const CONVERGED = 1e-9;
/** The most that the product of the matrix and its inverse may differ from the identity before that correction. */
const LARGEST_RESIDUAL = 1e-6;

/**
 * The first block column of the inverse of the block ε-circulant that extends the matrix to at least twice its size.
 * Scaling block k by δ^k, with δ^length = ε, makes that a plain circulant, which the FFT turns into separate blocks.
 */
function approximateInverse(blockSize: number, blocks: Float64Array): Float64Array {
  const entries = blockSize * blockSize;
  const signal = new Float64Array(blocks.length / entries);
  const plan = fourierPlan(2 * signal.length - 1);
  const scales = signal.map((_, k) => EPSILON ** (k / plan.length));
  const spectra = Array.from({ length: entries }, (_, entry) => {
    for (let k = 0; k < signal.length; k++) signal[k] = scales[k] * blocks[k * entries + entry];
    return spectrumOf(plan, signal);
  });

  const re = new Float64Array(entries);
  const im = new Float64Array(entries);
  for (let at = 0; at < plan.spectrumLength; at += 2) {
    for (let entry = 0; entry < entries; entry++) {
      re[entry] = spectra[entry][at];
      im[entry] = spectra[entry][at + 1];
    }
    const factors = factorDense(blockSize, re, im);
    for (let entry = 0; entry < entries; entry++) {
      re[entry] = entry % (blockSize + 1) === 0 ? 1 : 0;
      im[entry] = 0;
    }
    factors.solveMany(blockSize, re, im);
    for (let entry = 0; entry < entries; entry++) {
      spectra[entry][at] = re[entry];
      spectra[entry][at + 1] = im[entry];
    }
  }

  const inverse = new Float64Array(blocks.length);
  spectra.forEach((spectrum, entry) => {
    plan.inverse(spectrum, signal);
    for (let k = 0; k < signal.length; k++) inverse[k * entries + entry] = signal[k] / scales[k];
  });
  return inverse;
}

/** Newton's iteration X ← X + X (I − A X) on the first block column of X, in place. Says whether it converged. */
function refine(blockSize: number, blocks: Float64Array, inverse: Float64Array): boolean {
  const matrix = blockToeplitzOperator(blockSize, blocks);
  const [column, residual, correction] = Array.from({ length: 3 }, () => new Float64Array(matrix.size));
  for (let sweep = 0; sweep < MAX_REFINEMENTS; sweep++) {
    const current = blockToeplitzOperator(blockSize, inverse);
    let converged = true;
    for (let j = 0; j < blockSize; j++) {
      matrix.apply(gather(column, inverse, j, blockSize), residual);
      residual[j] -= 1;
      if (!(largestMagnitude(residual) < 1)) return false;
      current.apply(residual, correction);
      converged &&=
        largestMagnitude(correction) <= CONVERGED * largestMagnitude(column) &&
        largestMagnitude(residual) <= LARGEST_RESIDUAL;
      for (let k = 0; k < column.length; k++) column[k] -= correction[k];
      scatter(column, inverse, j, blockSize);
    }
    if (converged) return Number.isFinite(largestMagnitude(inverse));
  }
  return false;
}

/**
 * Inverts a block lower-triangular Toeplitz matrix in O(N log N) operations. The matrix and its inverse are both given
 * by their first block columns, as `blockToeplitzOperator` takes them. The ε-circulant approximation (Lu, Pang and Sun,
 * 2015, as used by Zhou, Suzuki, Zhang and Zayernouri) loses about half the digits, which Newton's iteration restores.
 */
export function epsilonCirculantInverse(blockSize: number, firstColumn: ArrayLike<number>): Float64Array {
  const count = countBlocks(firstColumn, blockSize);
  const blocks = asFloats(firstColumn);
  // The matrix is singular exactly when its diagonal block is, which the ε-circulant would hide.
  factorDense(blockSize, blocks.subarray(0, blockSize * blockSize));
  const entries = blockSize * blockSize;
  // Scaling block k by a k-th power commutes with inversion.
  const scaled = (series: Float64Array, factor: number): Float64Array =>
    factor === 1 ? series : series.map((value, at) => value * factor ** (Math.floor(at / entries) / count));
  for (let attempt = 0, damping = 1; attempt < MAX_ATTEMPTS; attempt++) {
    const damped = scaled(blocks, 1 / damping);
    const inverse = approximateInverse(blockSize, damped);
    if (!refine(blockSize, damped, inverse)) {
      damping *= DAMPING_STEP;
      continue;
    }
    const result = scaled(inverse, damping);
    const growth =
      (largestMagnitude(inverse) / largestMagnitude(inverse.subarray(0, Math.ceil(count / 2) * entries))) ** 2;
    // Too much damping is no better: undoing it magnifies the rounding errors in the last blocks.
    const magnification = (damping * largestMagnitude(inverse)) / largestMagnitude(result);
    if (growth > MOST_GROWTH) damping *= growth;
    else if (magnification > MOST_GROWTH ** 2) damping /= magnification / MOST_GROWTH;
    else return result;
  }
  throw new SolveError(
    'no-convergence',
    'The inverse of the triangular Toeplitz matrix grows too fast to be found by FFT. Solve step by step, or over a shorter span.',
  );
}
