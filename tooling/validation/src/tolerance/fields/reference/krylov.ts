// Solves (z · A + 1) c = load for many complex z, in one Krylov subspace that Arnoldi's method builds.
import { factorDense, type Complex } from 'fracsolve';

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
  const [matrixRe, matrixIm] = [new Float64Array(size * size), new Float64Array(size * size)];
  const solve = (z: Complex, factor: Complex): Complex[] => {
    for (let k = 0; k < projected.length; k++) {
      matrixRe[k] = z.re * projected[k];
      matrixIm[k] = z.im * projected[k];
    }
    for (let k = 0; k < size; k++) matrixRe[k * size + k] += 1;
    const [re, im] = [new Float64Array(size), new Float64Array(size)];
    [re[0], im[0]] = [loadNorm * factor.re, loadNorm * factor.im];
    factorDense(size, matrixRe, matrixIm).solve(re, im);
    return basis.map((_, k) => ({ re: re[k], im: im[k] }));
  };
  return { basis, solve };
}
