import { dot, spend } from '@fracsolve/core/internal';
import {
  krylovFailure,
  norm,
  startKrylov,
  type KrylovOptions,
  type KrylovResult,
  type MatrixProduct,
} from './krylov.js';

/** The minimising step vanishes for a nearly skew matrix, and the method with it, unless it is kept this long. */
const SMALLEST_COSINE = 0.3;

/**
 * Solves a real system by Bi-CGSTAB (van der Vorst, 1992), preconditioned from the right, or throws a `SolveError`.
 * It starts again from the true residual when the recurrence breaks down or has drifted from it.
 */
export function bicgstab(matrix: MatrixProduct, rhs: Float64Array, options: KrylovOptions = {}): KrylovResult {
  const { tolerance, maxIterations, solution } = startKrylov(matrix, rhs, options);
  const { size } = matrix;
  const scale = norm(rhs);
  if (scale === 0) return { solution: solution.fill(0), iterations: 0, residual: 0 };
  const [remainder, shadow, direction, image, step, stepImage] = Array.from(
    { length: 6 },
    () => new Float64Array(size),
  );

  /** step = M⁻¹ vector, and out = A step. */
  function advance(vector: Float64Array, out: Float64Array): void {
    step.set(vector);
    options.preconditioner?.solve(step);
    matrix.apply(step, out);
  }

  /** Moves along `step`, whose product is `product`, and says whether that was enough. The remainder is relative. */
  function move(length: number, product: Float64Array): boolean {
    for (let i = 0; i < size; i++) {
      solution[i] += scale * length * step[i];
      remainder[i] -= length * product[i];
    }
    return norm(remainder) <= tolerance / 2;
  }

  for (let iterations = 0, previous = Infinity, stalls = 0; ;) {
    matrix.apply(solution, remainder);
    for (let i = 0; i < size; i++) remainder[i] = (rhs[i] - remainder[i]) / scale;
    const residual = norm(remainder);
    if (residual <= tolerance) return { solution, iterations, residual };
    if (!(residual < previous / 2)) stalls++;
    if (stalls > 3 || iterations >= maxIterations || !Number.isFinite(residual))
      throw krylovFailure('Bi-CGSTAB', iterations, residual);
    previous = residual;

    // After a stall the same shadow vector would break down in the same way.
    for (let i = 0; i < size; i++) shadow[i] = remainder[i] + (stalls > 0 ? residual * Math.sin(stalls + i * i) : 0);
    direction.set(remainder);
    for (let rho = dot(shadow, remainder); iterations < maxIterations;) {
      spend(10 * size);
      iterations++;
      advance(direction, image);
      const alpha = rho / dot(shadow, image);
      if (!Number.isFinite(alpha) || move(alpha, image)) break;
      advance(remainder, stepImage);
      const length = norm(stepImage);
      const ratio = norm(remainder) / length;
      const cosine = dot(stepImage, remainder) / length / length / ratio;
      const omega = ratio * (cosine < 0 ? -1 : 1) * Math.max(Math.abs(cosine), SMALLEST_COSINE);
      if (!Number.isFinite(omega) || move(omega, stepImage)) break;
      const next = dot(shadow, remainder);
      const beta = (next / rho) * (alpha / omega);
      if (!Number.isFinite(beta) || beta === 0) break;
      for (let i = 0; i < size; i++) direction[i] = remainder[i] + beta * (direction[i] - omega * image[i]);
      rho = next;
    }
  }
}
