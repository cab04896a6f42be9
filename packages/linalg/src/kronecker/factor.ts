import {
  hasStructure,
  identityOperator,
  type Factorization,
  type LinearOperator,
  type ScaledOperator,
} from '@fracsolve/core';
import { checkRightSide } from '../checks.js';
import type { ComplexPair } from '../complex.js';
import { multiplyComplex } from '../dense/complex-matrix.js';
import type { ComplexArray } from '../dense/dense-factorization.js';
import { isComplexSum } from '../structured/sum.js';
import { basisCost, decomposeAxis, eigenvalueOf, prefersBasis, type Axis, type DecomposedAxis } from './axis.js';
import { divideEachMode, factorEachMode, type Factorizer, type ModeSolver } from './mode-solver.js';
import { solveAlongLines } from './one-direction.js';

/** The rows of a triangular basis that are coupled to all later ones by one matrix product. */
const COUPLED_ROWS = 16;

/** The sum as A ⊗ I + I ⊗ B + shift, where it is one. */
export function splitByAxis(terms: readonly ScaledOperator[]): { x: Axis; y: Axis; shift: ComplexPair } | undefined {
  const first = terms.map(({ operator }) => operator).find((operator) => hasStructure(operator, 'kronecker-sum'));
  if (!first) return undefined;
  const alongX: ScaledOperator[] = [];
  const alongY: ScaledOperator[] = [];
  const shift: [number, number] = [0, 0];
  for (const { operator, re, im = 0 } of terms) {
    if (hasStructure(operator, 'kronecker-sum') && operator.nx === first.nx) {
      if (operator.alongX) alongX.push({ operator: operator.alongX, re, im });
      if (operator.alongY) alongY.push({ operator: operator.alongY, re, im });
      continue;
    }
    const values = hasStructure(operator, 'diagonal')
      ? operator.values
      : operator.structure === 'identity' && Float64Array.of(1);
    if (!values || values.some((value) => value !== values[0])) return undefined;
    shift[0] += re * values[0];
    shift[1] += im * values[0];
  }
  return { x: { size: first.nx, terms: alongX }, y: { size: first.ny, terms: alongY }, shift };
}

/** Solves for the modes from the last to the first. With a triangular basis, each feeds those before it. */
function solveModes(
  { size, factor, basis: { triangle } }: DecomposedAxis,
  length: number,
  rows: ComplexArray,
  solveMode: ModeSolver,
): void {
  const { re, im } = rows;
  if (!triangle || !im) {
    for (let k = 0; k < size; k++) solveMode(k, rows);
    return;
  }
  const coupling = { re: new Float64Array(COUPLED_ROWS * length), im: new Float64Array(COUPLED_ROWS * length) };
  for (let end = size; end > 0; end -= COUPLED_ROWS) {
    const start = Math.max(0, end - COUPLED_ROWS);
    const later = { offsetA: start * size + end, strideA: size, offsetB: end * length };
    multiplyComplex(coupling, triangle, rows, end - start, size - end, length, later);
    for (let k = end - 1; k >= start; k--) {
      const offset = (k - start) * length;
      const near = { offsetA: k * size + k + 1, offsetB: (k + 1) * length, offsetOut: offset, accumulate: true };
      multiplyComplex(coupling, triangle, rows, 1, end - k - 1, length, near);
      for (let j = 0; j < length; j++) {
        re[k * length + j] -= factor[0] * coupling.re[offset + j] - factor[1] * coupling.im[offset + j];
        im[k * length + j] -= factor[0] * coupling.im[offset + j] + factor[1] * coupling.re[offset + j];
      }
      solveMode(k, rows);
    }
  }
}

/**
 * Solves A X + X Bᵀ + shift · X = F by the method of Bartels and Stewart (1972). The basis of one direction splits the
 * grid into modes, each of which is a line in the other direction. A band there is factored for each mode, and a full
 * matrix is taken to its own basis. `modesAlongX` says which of x and y `modal` is.
 * `scales` is a diagonal on the other axis by which `modal` is multiplied, and needs a basis of eigenvectors.
 */
export function factorBothDirections(
  modal: Axis,
  line: Axis,
  modesAlongX: boolean,
  shift: ComplexPair,
  factorize: Factorizer,
  scales?: LinearOperator,
): Factorization {
  const modes = decomposeAxis(modal);
  const lines = !scales && prefersBasis(line, modal) ? decomposeAxis(line) : undefined;
  const [count, length] = [modal.size, line.size];
  const complexSum = shift[1] !== 0 || isComplexSum([...modal.terms, ...line.terms]);
  const complex = complexSum || modes.basis.values.im !== undefined || lines?.basis.values.im !== undefined;
  const values = Array.from({ length: count }, (_, k) => eigenvalueOf(modes, k));
  const solveMode = lines
    ? divideEachMode(
        lines,
        values.map(([re, im]) => [shift[0] + re, shift[1] + im]),
        complex,
      )
    : factorEachMode(line, shift, values, factorize, scales);
  const buffer = (): ComplexArray => ({
    re: new Float64Array(count * length),
    im: complex ? new Float64Array(count * length) : undefined,
  });
  const rows = buffer();
  const inner = lines ? buffer() : rows;
  const transposeB = true;

  function solve(re: Float64Array, im?: Float64Array): void {
    checkRightSide(count * length, complexSum, re, im);
    if (im && !complex) {
      solve(re);
      return solve(im);
    }
    multiplyComplex(rows, modes.basis.toModes, { re, im }, count, count, length, { transposeB: !modesAlongX });
    if (lines) multiplyComplex(inner, rows, lines.basis.toModes, count, length, length, { transposeB });
    solveModes(modes, length, inner, solveMode);
    if (lines) multiplyComplex(rows, inner, lines.basis.fromModes, count, length, length, { transposeB });
    if (modesAlongX) multiplyComplex({ re, im }, modes.basis.fromModes, rows, count, count, length);
    else
      multiplyComplex({ re, im }, rows, modes.basis.fromModes, length, count, count, { transposeA: true, transposeB });
  }
  return { solve };
}

/** Factors a sum of Kronecker sums and multiples of the identity. `factorize` serves for the sums on one line. */
export function factorKroneckerSum(terms: readonly ScaledOperator[], factorize: Factorizer): Factorization | undefined {
  const parts = splitByAxis(terms);
  if (!parts) return undefined;
  const { x, y, shift } = parts;
  if (x.terms.length === 0 || y.terms.length === 0) {
    const axis = x.terms.length > 0 ? x : y;
    const factors = factorize([...axis.terms, { operator: identityOperator(axis.size), re: shift[0], im: shift[1] }]);
    return solveAlongLines(factors, x.size, y.size, axis === x);
  }
  // Where only one direction is sparse, decomposing the other alone halves the matrix products.
  const cost = (modal: Axis, line: Axis): number =>
    basisCost(modal) + (prefersBasis(line, modal) ? basisCost(line) : 0);
  return cost(x, y) <= cost(y, x)
    ? factorBothDirections(x, y, true, shift, factorize)
    : factorBothDirections(y, x, false, shift, factorize);
}
