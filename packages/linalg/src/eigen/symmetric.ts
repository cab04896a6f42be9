import { InputError, SolveError } from '@fracsolve/core';
import { largestMagnitude, spend } from '@fracsolve/core/internal';
import { checkCount, checkLength, notFiniteMatrixError } from '../checks.js';
import { borrowKernels } from '../kernels/backend.js';
import type { Kernels } from '../kernels/kernels.js';

export interface SymmetricEigen {
  /** In rising order. */
  readonly values: Float64Array;
  /** Row k is the unit eigenvector of values[k], so that A = Vᵀ diag(values) V. */
  readonly vectors: Float64Array;
}

/** Entries may differ from their mirror images by this share of the largest entry. */
const ASYMMETRY = 1e-10;
const MAX_SWEEPS = 60;

/**
 * Householder reduction of the lower triangle at the start of the heap to tridiagonal form, from the last row up.
 * Row i keeps the vector v of its reflector I − v vᵀ, which is zero where none was needed. `offDiagonal[i]` joins i and i + 1.
 */
function tridiagonalize(
  kernels: Kernels,
  size: number,
  work: number,
  diagonal: Float64Array,
  offDiagonal: Float64Array,
): void {
  const { heap } = kernels;
  for (let i = size - 1; i > 0; i--) {
    spend(2 * i * i);
    const v = i * size;
    const last = heap[v + i - 1];
    const rest = kernels.dot(i - 1, v, v);
    diagonal[i] = heap[v + i];
    if (rest < 1e-200) {
      offDiagonal[i - 1] = last;
      heap.fill(0, v, v + i);
      continue;
    }
    const length = (last < 0 ? -1 : 1) * Math.sqrt(rest + last * last);
    offDiagonal[i - 1] = -length;
    heap[v + i - 1] += length;
    const scale = 1 / Math.sqrt(length * heap[v + i - 1]);
    for (let j = 0; j < i; j++) heap[v + j] *= scale;

    // A −= v wᵀ + w vᵀ, with w = A v − (vᵀ A v / 2) v.
    for (let j = 0; j < i; j++) {
      heap[work + j] = kernels.dot(j + 1, j * size, v);
      kernels.addScaled(j, heap[v + j], j * size, work);
    }
    kernels.addScaled(i, -kernels.dot(i, v, work) / 2, v, work);
    for (let j = 0; j < i; j++) {
      kernels.addScaled(j + 1, -heap[v + j], work, j * size);
      kernels.addScaled(j + 1, -heap[work + j], v, j * size);
    }
  }
  diagonal[0] = heap[0];
}

/** Writes the product of the reflectors, the smallest first, at `basis`. */
function accumulateReflectors(kernels: Kernels, size: number, basis: number): void {
  const { heap } = kernels;
  heap.fill(0, basis, basis + size * size);
  for (let i = 0; i < size; i++) heap[basis + i * size + i] = 1;
  for (let i = 1; i < size; i++) {
    const v = i * size;
    if (heap[v + i - 1] === 0) continue;
    spend(2 * i * i);
    for (let row = basis; row < basis + v; row += size) kernels.addScaled(i, -kernels.dot(i, v, row), v, row);
  }
}

/** The implicit QL iteration with Wilkinson's shift. Its rotations act on the rows at `basis`. */
function diagonalize(
  kernels: Kernels,
  size: number,
  basis: number,
  diagonal: Float64Array,
  offDiagonal: Float64Array,
): void {
  const negligible = (i: number): boolean =>
    Math.abs(offDiagonal[i]) <= (Number.EPSILON / 2) * (Math.abs(diagonal[i]) + Math.abs(diagonal[i + 1])) + 1e-100;
  for (let first = 0, sweeps = 0; first < size;) {
    let last = first;
    while (last < size - 1 && !negligible(last)) last++;
    if (last === first) {
      first++;
      continue;
    }
    if (++sweeps > MAX_SWEEPS * size) {
      throw new SolveError(
        'no-convergence',
        'The eigenvalues of a symmetric matrix did not converge. Rescale the matrix.',
      );
    }
    spend(4 * size * (last - first));
    const ratio = (diagonal[first + 1] - diagonal[first]) / (2 * offDiagonal[first]);
    const shift = diagonal[first] - offDiagonal[first] / (ratio + (ratio < 0 ? -1 : 1) * Math.hypot(ratio, 1));
    // Each rotation of rows i and i + 1 removes the bulge beside the entry `kept`, and pushes it one row up.
    let kept = diagonal[last] - shift;
    let bulge = offDiagonal[last - 1];
    for (let i = last - 1; i >= first; i--) {
      const length = Math.sqrt(kept * kept + bulge * bulge);
      const cos = length === 0 ? 1 : kept / length;
      const sin = length === 0 ? 0 : bulge / length;
      if (i < last - 1) offDiagonal[i + 1] = length;
      const mixed = (diagonal[i] - diagonal[i + 1]) * sin + 2 * cos * offDiagonal[i];
      diagonal[i + 1] += sin * mixed;
      diagonal[i] -= sin * mixed;
      kept = offDiagonal[i] = cos * mixed - offDiagonal[i];
      if (i > first) {
        bulge = sin * offDiagonal[i - 1];
        offDiagonal[i - 1] *= cos;
      }
      kernels.rotate(size, basis + (i + 1) * size, basis + i * size, cos, sin);
    }
  }
}

/** All eigenvalues and eigenvectors of a real symmetric matrix, stored row by row. The array is not changed. */
export function symmetricEigen(size: number, matrix: Float64Array): SymmetricEigen {
  checkCount(size, 'The size of a matrix');
  checkLength(matrix, size * size, 'The matrix');
  const scale = largestMagnitude(matrix) || 1;
  if (!matrix.every(Number.isFinite)) throw notFiniteMatrixError();
  const basis = size * size;
  const kernels = borrowKernels(2 * basis + size, 4 * size ** 3);
  const { heap } = kernels;
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      const below = matrix[i * size + j] / scale;
      const above = matrix[j * size + i] / scale;
      if (Math.abs(below - above) > ASYMMETRY) {
        throw new InputError(
          `The matrix is not symmetric: the entries (${i}, ${j}) and (${j}, ${i}) differ. Use complexSchur.`,
        );
      }
      heap[i * size + j] = (below + above) / 2;
    }
  }
  const diagonal = new Float64Array(size);
  const offDiagonal = new Float64Array(size);
  tridiagonalize(kernels, size, 2 * basis, diagonal, offDiagonal);
  accumulateReflectors(kernels, size, basis);
  diagonalize(kernels, size, basis, diagonal, offDiagonal);

  const order = Array.from(diagonal.keys()).sort((i, j) => diagonal[i] - diagonal[j]);
  const vectors = new Float64Array(size * size);
  order.forEach((from, k) => vectors.set(heap.subarray(basis + from * size, basis + (from + 1) * size), k * size));
  return { values: Float64Array.from(order, (from) => diagonal[from] * scale), vectors };
}
