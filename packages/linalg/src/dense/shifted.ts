import {
  denseOperator,
  identityOperator,
  type DenseOperator,
  type Factorization,
  type ScaledOperator,
} from '@fracsolve/core';
import { spend } from '@fracsolve/core/internal';
import { checkRightSide } from '../checks.js';
import { borrowKernels } from '../kernels/backend.js';
import { BandLu } from '../structured/band-lu.js';
import { bandedOperator, type BandedOperator } from '../structured/banded.js';
import { identityMatrix } from './dense-factorization.js';
import { factorDense } from './factor-dense.js';
import { multiplyInto } from './multiply.js';

/** A solve loses the ratio of its shift to the centre, or the inverse, in accuracy. Past `reach` a new centre is taken. */
const SHIFTS = { reach: 1e6, centreAboveFirst: 1e4 };

/** R = (1 − A/centre)⁻¹ = Q H Qᵀ, with an orthogonal Q and an H that is triangular but for one diagonal. */
interface Reduction {
  readonly centre: number;
  readonly hessenberg: BandedOperator;
  /** Qᵀ, and Qᵀ R. */
  readonly rotations: Float64Array;
  readonly toBasis: Float64Array;
}

/** Householder's reduction. Returns Qᵀ, and H as a band. */
function toHessenberg(size: number, matrix: Float64Array): Pick<Reduction, 'rotations' | 'hessenberg'> {
  const [q, v, w] = [size * size, 2 * size * size, 2 * size * size + size];
  const kernels = borrowKernels(w + size, 5 * size ** 3);
  const { heap } = kernels;
  heap.set(matrix);
  heap.set(identityMatrix(size), q);

  /** Multiplies the rows from `first` on by I − v vᵀ, in the columns from `column` on. */
  function reflectRows(at: number, first: number, column: number): void {
    const count = size - column;
    heap.fill(0, w, w + count);
    for (let i = first; i < size; i++) kernels.addScaled(count, heap[v + i], at + i * size + column, w);
    for (let i = first; i < size; i++) kernels.addScaled(count, -heap[v + i], w, at + i * size + column);
  }

  for (let first = 1; first < size - 1; first++) {
    const count = size - first;
    for (let i = first; i < size; i++) heap[v + i] = heap[i * size + first - 1];
    const length = (heap[v + first] < 0 ? -1 : 1) * Math.sqrt(kernels.dot(count, v + first, v + first));
    const scale = 1 / Math.sqrt(length * (heap[v + first] += length));
    if (!Number.isFinite(scale)) continue;
    for (let i = first; i < size; i++) heap[v + i] *= scale;
    reflectRows(0, first, first - 1);
    reflectRows(q, first, 0);
    for (let row = first; row < q; row += size)
      kernels.addScaled(count, -kernels.dot(count, row, v + first), v + first, row);
    spend(6 * size * count);
  }
  const band = new Float64Array(size * (size + 1));
  for (let i = 0; i < size; i++)
    band.set(heap.subarray(i * size + Math.max(0, i - 1), (i + 1) * size), i * (size + 1) + (i ? 0 : 1));
  return { rotations: heap.slice(q, v), hessenberg: bandedOperator(size, 1, size - 1, band) };
}

function reduce(size: number, values: Float64Array, centre: number): Reduction {
  const scaled = values.map((value, at) => (at % (size + 1) ? 0 : 1) - value / centre);
  const inverse = factorDense(size, scaled).inverse();
  const { rotations, hessenberg } = toHessenberg(size, inverse);
  const toBasis = new Float64Array(size * size);
  multiplyInto(toBasis, rotations, inverse, size, size, size);
  return { centre, hessenberg, rotations, toBasis };
}

/**
 * A dense operator A whose eigenvalues lie in the left half-plane, and which will be solved with many shifts. After one
 * reduction, each z − A is factored in size² operations and not size³ (Laub, 1981). It is the inverse of a shifted A that
 * is reduced, since a rotation of A itself would drown its small eigenvalues where they span twenty decades.
 */
export function shiftableOperator(size: number, values: Float64Array): DenseOperator {
  const identity = identityOperator(size);
  const reductions: Reduction[] = [];

  function factorSum(terms: readonly ScaledOperator[]): Factorization | undefined {
    const shifts = terms.filter(({ operator }) => operator.structure === 'identity');
    const [own, ...others] = terms.filter((term) => !shifts.includes(term));
    if (others.length || own.im) return undefined;
    // The sum is factor · (z − A).
    const factor = -own.re;
    const re = shifts.reduce((sum, term) => sum + term.re, 0) / factor;
    const im = shifts.reduce((sum, term) => sum + (term.im ?? 0), 0) / factor;
    const modulus = Math.hypot(re, im);
    if (!(modulus > 0 && modulus < Infinity)) return undefined;
    let reduction = reductions.find(({ centre }) => Math.max(modulus / centre, centre / modulus) <= SHIFTS.reach);
    if (!reduction) reductions.unshift((reduction = reduce(size, values, SHIFTS.centreAboveFirst * modulus)));
    reductions.splice(2);
    const { centre, hessenberg, rotations, toBasis } = reduction;
    // With R = (1 − A/centre)⁻¹, the equation (z − A) x = b is (centre + (z − centre) R) x = R b.
    const factors = new BandLu({ size, lower: 1, upper: size - 1 }, [
      { operator: identity, re: factor * centre },
      { operator: hessenberg, re: factor * (re - centre), im: factor * im },
    ]);
    const [sides, inBasis] = [0, 0].map(() => new Float64Array(2 * size));
    return {
      solve(real, imaginary) {
        checkRightSide(size, im !== 0, real, imaginary);
        const count = imaginary ? 2 : 1;
        sides.set(real);
        if (imaginary) sides.set(imaginary, size);
        multiplyInto(inBasis, sides, toBasis, count, size, size, { transposeB: true });
        factors.solve(inBasis.subarray(0, size), imaginary && inBasis.subarray(size));
        multiplyInto(sides, inBasis, rotations, count, size, size);
        real.set(sides.subarray(0, size));
        imaginary?.set(sides.subarray(size));
      },
    };
  }
  return { ...denseOperator(size, values), factorSum };
}
