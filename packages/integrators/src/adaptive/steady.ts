// A span of length 0: the equations hold no time derivative, and are solved once, by Newton's method from the guess.
import {
  InputError,
  notFiniteError,
  SolveError,
  type Factorization,
  type LinearOperator,
  type SolveContext,
  type Stepper,
  type System,
} from '@fracsolve/core';
import { allFinite, isNumericalFailure, largestMagnitude } from '@fracsolve/core/internal';
import { factorize, sumOperator } from '@fracsolve/linalg';
import { jacobianOf } from '../jacobian/jacobian.js';
import { dampedNewton } from './jumps/damped-newton.js';
import { scatter } from './newton/rounding.js';

/** A matrix is singular if its rows cancel to this share on some vector: a few thousand roundings. */
const CANCELLED = 1e-12;
/** Only the rows of entries above this share of the vector's largest count. The others may be mere rounding. */
const PROMINENT = 0.1;
/** The signs of the vector are mixed in so many ways, for the size of what cancels in a row. */
const MIXES = 3;
/** Where the guess leads nowhere, it is moved by these multiples of its size, or of 1. */
const OTHER_GUESSES = [0.1, -0.1, 1, -1];

function factorsOf(parts: readonly LinearOperator[]): Factorization | undefined {
  try {
    return factorize(parts.map((operator) => ({ operator, re: -1 })));
  } catch (error) {
    if (isNumericalFailure(error)) return undefined;
    throw error;
  }
}

/** The solution, or one of NaN where an iteration fails. */
function solvedBy(factors: Factorization, side: Float64Array): Float64Array {
  const solution = side.slice();
  try {
    factors.solve(solution);
  } catch (error) {
    if (!isNumericalFailure(error)) throw error;
    solution.fill(NaN);
  }
  return solution;
}

/** Two solves bring out the vector that the matrix shrinks most. It may hold rows of very different sizes. */
function isSingular(parts: readonly LinearOperator[]): boolean {
  const factors = factorsOf(parts);
  if (!factors) return true;
  const matrix = sumOperator(parts);
  const { size } = matrix;
  const vector = solvedBy(factors, solvedBy(factors, scatter(size)));
  if (!allFinite(vector)) return true;
  const [signs, product, mixed, terms] = [scatter(MIXES * size), ...[0, 0, 0].map(() => new Float64Array(size))];
  matrix.apply(vector, product);
  for (let mix = 0; mix < MIXES; mix++) {
    matrix.apply(
      vector.map((value, i) => value * signs[mix * size + i]),
      mixed,
    );
    mixed.forEach((value, i) => (terms[i] += Math.abs(value)));
  }
  const least = PROMINENT * largestMagnitude(vector);
  return vector.every((value, i) => Math.abs(value) < least || Math.abs(product[i]) <= CANCELLED * terms[i]);
}

function notUnique(): InputError {
  const fault = 'The steady problem has no unique solution: a multiple of some shape can be added to a field.';
  const remedy = 'Fix a value on some side, or add a term such as -u. If it is a resonance, change a coefficient.';
  return new InputError(`${fault} ${remedy}`, { path: ['boundary'] });
}

function steadyState(system: System, context: SolveContext): Float64Array {
  const { size, rhs, affine, time, initial } = system;
  const [[t], [given]] = [time, initial];
  const jacobian = jacobianOf(system, context);
  function residualOf(state: Float64Array): Float64Array {
    const values = new Float64Array(size);
    context.checkpoint();
    context.stats.evaluations++;
    rhs(t, state, values);
    return values;
  }
  let factors: Factorization | undefined;
  function solveFrom(guess: Float64Array): Float64Array | undefined {
    const after = (change: Float64Array): Float64Array => change.map((value, i) => guess[i] + value);
    function linearize(change: Float64Array): ((residual: Float64Array) => Float64Array) | undefined {
      context.stats.iterations++;
      if (!affine || !factors) context.stats.factorizations++;
      const own = (factors = (affine && factors) || factorsOf(jacobian(t, after(change))));
      return own && ((residual) => solvedBy(own, residual));
    }
    const change = dampedNewton(guess, (each) => residualOf(after(each)), linearize);
    return change && after(change);
  }

  if (affine && isSingular(jacobian(t, given))) throw notUnique();
  const scale = largestMagnitude(given) || 1;
  const guesses = [0, ...OTHER_GUESSES].map((shift) => given.map((value) => value + shift * scale));
  for (const guess of guesses) {
    const state = solveFrom(guess);
    if (state && !affine && isSingular(jacobian(t, state))) throw notUnique();
    if (state) return state;
  }
  if (!guesses.some((guess) => allFinite(residualOf(guess)))) throw notFiniteError(system, t, given);
  const remedy = 'It may have none, or no unique one. Give a guess near it under initial, or follow it in time.';
  throw new SolveError('no-convergence', `No solution of the steady problem was found. ${remedy}`);
}

/** It starts at the end of the span, and so takes no step. */
export function steadyStepper(system: System, context: SolveContext): Stepper {
  return { t: system.time[0], state: steadyState(system, context), plannedSteps: 0, step() {} };
}
