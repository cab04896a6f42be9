import { SolveError } from '@fracsolve/core';
import { largestMagnitude } from '@fracsolve/core/internal';
import { reciprocal, times } from '../complex.js';
import { adjoint, multiplyComplex } from '../dense/complex-matrix.js';
import type { ComplexArray } from '../dense/dense-factorization.js';
import { factorDense } from '../dense/factor-dense.js';
import { multiplyInto } from '../dense/multiply.js';
import { complexSchur, type SchurForm } from '../eigen/schur.js';
import { symmetricEigen } from '../eigen/symmetric.js';
import { norm } from '../iterative/krylov.js';

/** A = V T V⁻¹ with a well-conditioned V, and a T that is diagonal or else upper triangular. */
export interface LineBasis {
  /** The diagonal of T. */
  readonly values: ComplexArray;
  /** All of T, where it is not diagonal. */
  readonly triangle?: Required<ComplexArray>;
  /** V⁻¹ */
  readonly toModes: ComplexArray;
  /** V */
  readonly fromModes: ComplexArray;
}

/** A solve loses this factor in accuracy at most, for the speed of a diagonal T. */
const WORST_CONDITION = 300;
/** Differences below this share of the largest entry count as rounding. */
const ROUNDING = 1e-14;

/**
 * A matrix is graded where its diagonal spans more than this ratio, as on a mesh with very thin cells. Rounding must then
 * be judged entry by entry, and not against the largest.
 */
const GRADED = 1e4;
/** On such a mesh the scales follow the widths of the cells, and cost no accuracy up to this ratio. */
const GRADED_CONDITION = 1e7;
/** The rounding of an entry of a graded matrix, beside the two diagonal entries of its row and its column. */
const GRADED_ROUNDING = 1e-11;

function diagonalOf(size: number, a: Float64Array): Float64Array {
  return Float64Array.from({ length: size }, (_, k) => a[k * size + k]);
}

function isGraded(size: number, a: Float64Array): boolean {
  const sizes = diagonalOf(size, a)
    .map(Math.abs)
    .filter((value) => value > 0);
  return largestMagnitude(sizes) > GRADED * sizes.reduce((p, q) => Math.min(p, q), Infinity);
}

/** The diagonal D, if there is a well-conditioned one, for which D A D⁻¹ is symmetric. */
export function symmetrizer(size: number, a: Float64Array): Float64Array | undefined {
  const scales = new Float64Array(size);
  // Each scale follows from a known one through the strongest link, a_ij a_ji > 0, between them.
  const strengths = new Float64Array(size);
  const proposed = new Float64Array(size).fill(1);
  for (let count = 0; count < size; count++) {
    let i = -1;
    for (let j = 0; j < size; j++) if (scales[j] === 0 && (i < 0 || strengths[j] > strengths[i])) i = j;
    scales[i] = proposed[i];
    if (!(scales[i] > 0)) return undefined;
    for (let j = 0; j < size; j++) {
      const strength = a[i * size + j] * a[j * size + i];
      if (scales[j] !== 0 || !(strength > strengths[j])) continue;
      strengths[j] = strength;
      proposed[j] = scales[i] * Math.sqrt(a[i * size + j] / a[j * size + i]);
    }
  }
  const graded = isGraded(size, a);
  const condition = graded ? GRADED_CONDITION : WORST_CONDITION;
  if (!(largestMagnitude(scales) <= condition * scales.reduce((p, q) => Math.min(p, q)))) return undefined;
  const overall = ROUNDING * largestMagnitude(a);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < i; j++) {
      const ratio = scales[i] / scales[j];
      const allowed = graded ? GRADED_ROUNDING * Math.sqrt(Math.abs(a[i * size + i] * a[j * size + j])) : overall;
      if (!(Math.abs(a[i * size + j] * ratio - a[j * size + i] / ratio) <= allowed)) return undefined;
    }
  }
  return scales;
}

function symmetricBasis(size: number, a: Float64Array, scales: Float64Array): LineBasis {
  const symmetric = new Float64Array(size * size);
  for (let i = 0; i < size; i++)
    for (let j = 0; j < size; j++) symmetric[i * size + j] = a[i * size + j] * (scales[i] / scales[j]);
  const { values, vectors } = symmetricEigen(size, symmetric);
  const fromModes = symmetric;
  for (let k = 0; k < size; k++) {
    for (let i = 0; i < size; i++) {
      fromModes[i * size + k] = vectors[k * size + i] / scales[i];
      vectors[k * size + i] *= scales[i];
    }
  }
  return { values: { re: values }, toModes: { re: vectors }, fromModes: { re: fromModes } };
}

/** The eigenvectors of a triangular matrix, as rows, by back substitution. */
function triangleVectors(size: number, { re, im }: Required<ComplexArray>): Required<ComplexArray> {
  const vectors = { re: new Float64Array(size * size), im: new Float64Array(size * size) };
  const noise = ROUNDING * Math.max(largestMagnitude(re), largestMagnitude(im));
  for (let k = 0, row = 0; k < size; k++, row += size) {
    vectors.re[row + k] = 1;
    for (let i = k - 1; i >= 0; i--) {
      let x = 0;
      let y = 0;
      for (let j = i + 1; j <= k; j++) {
        x += re[i * size + j] * vectors.re[row + j] - im[i * size + j] * vectors.im[row + j];
        y += re[i * size + j] * vectors.im[row + j] + im[i * size + j] * vectors.re[row + j];
      }
      if (Math.abs(x) + Math.abs(y) <= noise) continue;
      const gap = reciprocal(re[row + k] - re[i * size + i], im[row + k] - im[i * size + i]);
      [vectors.re[row + i], vectors.im[row + i]] = times([x, y], gap);
    }
  }
  return vectors;
}

/** A basis of real eigenvectors, where the matrix has one that is well-conditioned. */
function realEigenbasis(size: number, a: Float64Array, schur: SchurForm, values: Float64Array): LineBasis | undefined {
  const rows = { re: new Float64Array(size * size), im: new Float64Array(size * size) };
  multiplyComplex(rows, triangleVectors(size, schur.triangle), schur.unitary, size, size, size, { transposeB: true });
  const vectors = new Float64Array(size * size);
  for (let k = 0; k < size; k++) {
    const [re, im] = [rows.re, rows.im].map((part) => part.subarray(k * size, (k + 1) * size));
    // Dividing by the phase of its largest entry makes a complex multiple of a real vector real.
    const peak = re.reduce((best, _, i) => (re[i] ** 2 + im[i] ** 2 > re[best] ** 2 + im[best] ** 2 ? i : best), 0);
    const real = re.map((value, i) => value * re[peak] + im[i] * im[peak]);
    const length = norm(real);
    for (let i = 0; i < size; i++) vectors[i * size + k] = real[i] / length;
  }
  const residual = vectors.map((value, at) => -value * values[at % size]);
  multiplyInto(residual, a, vectors, size, size, size, { accumulate: true });
  if (!(largestMagnitude(residual) <= ROUNDING * largestMagnitude(a))) return undefined;
  try {
    const inverse = factorDense(size, vectors).inverse();
    const conditioned = values.every((_, k) => norm(inverse.subarray(k * size, (k + 1) * size)) <= WORST_CONDITION);
    return conditioned ? { values: { re: values }, toModes: { re: inverse }, fromModes: { re: vectors } } : undefined;
  } catch (error) {
    if (error instanceof SolveError) return undefined;
    throw error;
  }
}

function triangularBasis(
  size: number,
  { triangle, unitary }: SchurForm,
): LineBasis & { values: Required<ComplexArray> } {
  const values = { re: diagonalOf(size, triangle.re), im: diagonalOf(size, triangle.im) };
  return { values, triangle, toModes: adjoint(size, unitary), fromModes: unitary };
}

function schurBasis(size: number, re: Float64Array, im?: Float64Array): LineBasis {
  const schur = complexSchur(size, re, im);
  const basis = triangularBasis(size, schur);
  const [{ triangle }, { values }] = [schur, basis];
  const noise = ROUNDING * Math.max(largestMagnitude(triangle.re), largestMagnitude(triangle.im));
  const real =
    !im && largestMagnitude(values.im) <= WORST_CONDITION * noise && realEigenbasis(size, re, schur, values.re);
  if (real) return real;
  const normal = triangle.re.every(
    (value, at) => at % (size + 1) === 0 || Math.abs(value) + Math.abs(triangle.im[at]) <= noise,
  );
  return normal ? { ...basis, triangle: undefined } : basis;
}

/**
 * The small eigenvalues of a graded matrix keep their digits only if its largest entries are reduced first. So the
 * unknowns are sorted by their diagonal entries: rising for the symmetric reduction, which starts from the last row.
 */
function gradedBasis(size: number, matrix: ComplexArray, scales?: Float64Array): LineBasis {
  const sizes = diagonalOf(size, matrix.re).map((value) => (scales ? 1 : -1) * Math.abs(value));
  const order = Array.from(sizes.keys()).sort((i, j) => sizes[i] - sizes[j]);
  const places = order.map((_, k) => order.indexOf(k));
  const plain = Array.from(sizes.keys());
  function permuted({ re, im }: ComplexArray, rows: readonly number[], columns: readonly number[]): ComplexArray {
    const pick = (part: Float64Array): Float64Array =>
      part.map((_, at) => part[rows[Math.floor(at / size)] * size + columns[at % size]]);
    return { re: pick(re), im: im && pick(im) };
  }
  const { re, im } = permuted(matrix, order, order);
  const basis = scales
    ? symmetricBasis(
        size,
        re,
        Float64Array.from(order, (k) => scales[k]),
      )
    : triangularBasis(size, complexSchur(size, re, im));
  return {
    ...basis,
    toModes: permuted(basis.toModes, plain, places),
    fromModes: permuted(basis.fromModes, places, plain),
  };
}

/**
 * The cheapest basis for a matrix that is safe: symmetric eigenvectors, real eigenvectors or Schur vectors. `scales` is the
 * diagonal that makes it symmetric, where the caller knows one.
 */
export function lineBasis(
  size: number,
  { re, im }: ComplexArray,
  scales = im ? undefined : symmetrizer(size, re),
): LineBasis {
  if (isGraded(size, re)) return gradedBasis(size, { re, im }, scales);
  const basis = scales ? symmetricBasis(size, re, scales) : schurBasis(size, re, im);
  // The constant mode of a Neumann or periodic operator must neither decay nor hide that a sum is singular.
  const { values } = basis;
  const noise = 8 * Number.EPSILON * largestMagnitude(values.re);
  for (let k = 0; k < size; k++) {
    if (Math.abs(values.re[k]) + Math.abs(values.im?.[k] ?? 0) > noise) continue;
    values.re[k] = 0;
    if (values.im) values.im[k] = 0;
  }
  return basis;
}
