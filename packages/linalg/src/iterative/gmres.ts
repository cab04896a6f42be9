import { InputError } from '@fracsolve/core';
import { dot, spend } from '@fracsolve/core/internal';
import {
  krylovFailure,
  norm,
  startKrylov,
  type KrylovOptions,
  type KrylovResult,
  type MatrixProduct,
} from './krylov.js';

/** A system with its preconditioner. A complex vector is its real parts followed by its imaginary parts. */
export interface PreconditionedSystem {
  readonly complex: boolean;
  apply(vector: Float64Array, out: Float64Array): void;
  precondition(vector: Float64Array): void;
}

export interface GmresSettings {
  readonly tolerance: number;
  readonly maxIterations: number;
  readonly restart: number;
  /** A larger residual that is accepted once rounding in the products, and not the method, stops the progress. */
  readonly roundingTolerance: number;
}

/** The imaginary part of the inner product Σ conj(x) y. Its real part is the plain dot product. */
function dotIm(x: Float64Array, y: Float64Array): number {
  const half = x.length >> 1;
  let sum = 0;
  for (let i = 0; i < half; i++) sum += x[i] * y[half + i] - x[half + i] * y[i];
  return sum;
}

/** y += (re + i·im) x */
function addMultiple(y: Float64Array, re: number, im: number, x: Float64Array): void {
  if (im === 0) for (let i = 0; i < x.length; i++) y[i] += re * x[i];
  else {
    for (let i = 0, half = x.length >> 1; i < half; i++) {
      y[i] += re * x[i] - im * x[half + i];
      y[half + i] += re * x[half + i] + im * x[i];
    }
  }
}

/** A Givens rotation with a complex cosine and a real sine. */
type Rotation = readonly [cosRe: number, cosIm: number, sin: number];

/** (x, y) = (conj(cos) x + sin y, cos y − sin x) on entries k and k + 1 of a column of [re, im] pairs. */
function rotate(column: number[], k: number, [cosRe, cosIm, sin]: Rotation): void {
  const [xRe, xIm, yRe, yIm] = column.slice(2 * k, 2 * k + 4);
  column[2 * k] = cosRe * xRe + cosIm * xIm + sin * yRe;
  column[2 * k + 1] = cosRe * xIm - cosIm * xRe + sin * yIm;
  column[2 * k + 2] = cosRe * yRe - cosIm * yIm - sin * xRe;
  column[2 * k + 3] = cosRe * yIm + cosIm * yRe - sin * xIm;
}

/** One Arnoldi cycle from the residual in basis[0], of norm `start`. Improves `solution`, and estimates what is left. */
function cycle(
  system: PreconditionedSystem,
  basis: Float64Array[],
  start: number,
  target: number,
  maxSteps: number,
  solution: Float64Array,
): { steps: number; estimate: number } {
  const columns: number[][] = [];
  const rotations: Rotation[] = [];
  const side = [start, 0];
  let estimate = start;
  let steps = 0;
  for (let length = start; steps < maxSteps && estimate > target;) {
    const k = steps++;
    const current = basis[k];
    for (let i = 0; i < current.length; i++) current[i] /= length;
    const next = (basis[k + 1] ??= new Float64Array(solution.length));
    spend((k + 1) * 4 * next.length);
    system.apply(current, next);
    system.precondition(next);
    const column: number[] = [];
    for (let j = 0; j <= k; j++) {
      const re = dot(basis[j], next);
      const im = system.complex ? dotIm(basis[j], next) : 0;
      addMultiple(next, -re, -im, basis[j]);
      column.push(re, im);
    }
    length = norm(next);
    column.push(length, 0);
    rotations.forEach((rotation, j) => rotate(column, j, rotation));
    const diagonal = Math.hypot(column[2 * k], column[2 * k + 1], length);
    if (diagonal === 0) break;
    rotations.push([column[2 * k] / diagonal, column[2 * k + 1] / diagonal, length / diagonal]);
    column[2 * k] = diagonal;
    columns.push(column);
    side.push(0, 0);
    rotate(side, k, rotations[k]);
    estimate = Math.hypot(side[2 * k + 2], side[2 * k + 3]);
  }
  for (let k = columns.length - 1; k >= 0; k--) {
    const column = columns[k];
    const re = side[2 * k] / column[2 * k];
    const im = side[2 * k + 1] / column[2 * k];
    addMultiple(solution, re, im, basis[k]);
    for (let j = 0; j < 2 * k; j += 2) {
      side[j] -= re * column[j] - im * column[j + 1];
      side[j + 1] -= re * column[j + 1] + im * column[j];
    }
  }
  return { steps, estimate };
}

/**
 * Restarted GMRES (Saad and Schultz, 1986), preconditioned from the left, so that the residual that it minimises is
 * close to the error and does not depend on the scales of the rows. It improves `solution` in place, and keeps its
 * vectors in `basis`, which may be empty or left from an earlier call.
 */
export function restartedGmres(
  system: PreconditionedSystem,
  rhs: Float64Array,
  solution: Float64Array,
  settings: GmresSettings,
  basis: Float64Array[] = [],
): KrylovResult {
  const { tolerance, maxIterations, restart, roundingTolerance } = settings;
  const remainder = (basis[0] ??= new Float64Array(rhs.length));
  remainder.set(rhs);
  system.precondition(remainder);
  const scale = norm(remainder);
  if (scale === 0) return { solution: solution.fill(0), iterations: 0, residual: 0 };

  let iterations = 0;
  let previous = Infinity;
  let estimate = Infinity;
  for (let started = solution.some((value) => value !== 0); ; started = true) {
    if (started) {
      system.apply(solution, remainder);
      for (let i = 0; i < rhs.length; i++) remainder[i] = rhs[i] - remainder[i];
      system.precondition(remainder);
    }
    const residual = norm(remainder) / scale;
    const atRounding = residual > 4 * estimate && residual > previous / 4;
    if (residual <= (atRounding ? roundingTolerance : tolerance)) return { solution, iterations, residual };
    if (!(residual < 0.999 * previous) || iterations >= maxIterations)
      throw krylovFailure('GMRES', iterations, residual);
    // A cycle that only repairs the rounding of the last one need not go far below the level that it starts from.
    const target = Math.max(tolerance / 4, residual > 4 * estimate ? residual / 100 : 0);
    const outcome = cycle(
      system,
      basis,
      residual * scale,
      target * scale,
      Math.min(restart, maxIterations - iterations),
      solution,
    );
    iterations += outcome.steps;
    estimate = outcome.estimate / scale;
    previous = residual;
  }
}

export interface GmresOptions extends KrylovOptions {
  /** The number of vectors kept between restarts. The default is 50. */
  readonly restart?: number;
}

/** Solves a real system by GMRES, or throws a `SolveError`. Residuals are measured after the preconditioner. */
export function gmres(matrix: MatrixProduct, rhs: Float64Array, options: GmresOptions = {}): KrylovResult {
  const { tolerance, maxIterations, solution } = startKrylov(matrix, rhs, options);
  const { preconditioner, restart = 50 } = options;
  if (!Number.isInteger(restart) || restart < 1)
    throw new InputError(`restart must be a positive whole number, not ${restart}.`);
  const system: PreconditionedSystem = {
    complex: false,
    apply: (vector, out) => matrix.apply(vector, out),
    precondition: (vector) => preconditioner?.solve(vector),
  };
  return restartedGmres(system, rhs, solution, { tolerance, maxIterations, restart, roundingTolerance: tolerance });
}
