// Solves (z · A + 1) c = load for many complex z, in one Krylov subspace that Arnoldi's method builds.
import type { Complex } from 'fracsolve';
import { modulus, over, plus, scaled, times } from '../../reference/complex.js';

export interface ShiftedSystems {
  readonly basis: readonly Float64Array[];
  /** The coordinates of c in the basis, where the load is multiplied by `factor`. */
  readonly solve: (z: Complex, factor: Complex) => Complex[];
}

/** Gram–Schmidt needs a second pass to keep the basis orthogonal to rounding. */
const PASSES = 2;

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export function addMultiple(target: Float64Array, factor: number, vector: Float64Array): void {
  for (let i = 0; i < target.length; i++) target[i] += factor * vector[i];
}

export function combine(vectors: readonly Float64Array[], factors: Float64Array): Float64Array {
  const sum = new Float64Array(vectors[0].length);
  vectors.forEach((vector, k) => addMultiple(sum, factors[k], vector));
  return sum;
}

/**
 * Solves (z · H + 1) c = (first, 0, …, 0), where H has one diagonal below the main one, by Hyman's method: fix the
 * last unknown, let each row give the unknown before it, and scale them all so that the first row holds.
 */
function solveHessenberg(matrix: Float64Array, size: number, z: Complex, first: Complex): Complex[] {
  const [re, im] = [new Float64Array(size), new Float64Array(size)];
  re[size - 1] = 1;
  for (let row = size - 1; ; row--) {
    const known = { re: 0, im: 0 };
    for (let k = row; k < size; k++) {
      known.re += matrix[row * size + k] * re[k];
      known.im += matrix[row * size + k] * im[k];
    }
    const rest = plus(times(z, known), { re: re[row], im: im[row] });
    if (row === 0) return Array.from(re, (_, k) => times({ re: re[k], im: im[k] }, over(first, rest)));
    const next = over(rest, scaled(z, -matrix[row * size + row - 1]));
    [re[row - 1], im[row - 1]] = [next.re, next.im];
    // The unknowns grow from row to row, and would overflow.
    const shrink = 1 / Math.max(1, modulus(next));
    for (let k = row - 1; k < size; k++) {
      re[k] *= shrink;
      im[k] *= shrink;
    }
  }
}

export function shiftedSystems(
  timesMatrix: (vector: Float64Array) => Float64Array,
  load: Float64Array,
  size: number,
): ShiftedSystems {
  const loadNorm = Math.sqrt(dot(load, load));
  const basis: Float64Array[] = [load.map((value) => value / loadNorm)];
  const projected = new Float64Array(size * size);
  for (let column = 0; column < size; column++) {
    const next = timesMatrix(basis[column]);
    for (let pass = 0; pass < PASSES; pass++) {
      basis.forEach((vector, row) => {
        const part = dot(vector, next);
        projected[row * size + column] += part;
        addMultiple(next, -part, vector);
      });
    }
    if (column + 1 === size) break;
    const norm = Math.sqrt(dot(next, next));
    projected[(column + 1) * size + column] = norm;
    basis.push(next.map((value) => value / norm));
  }
  return { basis, solve: (z, factor) => solveHessenberg(projected, size, z, scaled(factor, loadNorm)) };
}
