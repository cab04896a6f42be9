import { notFiniteError, SolveError, type LinearOperator } from '@fracsolve/core';
import { allFinite, largestMagnitude } from '@fracsolve/core/internal';
import { blockToeplitzOperator, epsilonCirculantInverse } from '@fracsolve/fast-toeplitz';
import { applyConvolutionRule } from '@fracsolve/fractional-operators';
import { toDense } from '@fracsolve/linalg';
import { type TimeGrid } from '../common/fixed-steps.js';
import { isRightSide, type Channel, type Sampler } from './channels.js';
import type { Recipe } from './stepper.js';
import { SweepProgress } from './sweep-progress.js';
import { NUMBER_BYTES } from '../common/footprint.js';

/** The blocks of the Toeplitz matrix are dense. */
export const MOST_PICARD_UNKNOWNS = 64;
const MOST_ITERATIONS = 300;
/** Changes that have grown by this factor have buried the solution in rounding. */
const DIVERGED = 1e8;
/** The inverse, the matrix and their transforms, in copies of the first block column. */
const COPIES = 24;
/** The states at all times, their residuals and their corrections, with their transforms. */
const STATE_COPIES = 8;

/** The memory that the iteration takes for so many steps and unknowns. */
export function picardBytes(steps: number, size: number): number {
  return NUMBER_BYTES * steps * size * (COPIES * size + STATE_COPIES);
}

/** The inverse of the scheme's linear part over `count` steps, a block lower-triangular Toeplitz matrix. */
function invertLinearPart(channels: readonly Channel[], size: number, count: number): LinearOperator {
  const column = new Float64Array(count * size * size);
  for (const { signal, rule, factor, rows } of channels) {
    if (signal.kind !== 'term' && signal.kind !== 'linear') continue;
    const matrix = toDense(signal.kind === 'term' ? signal.mass : signal.operator);
    const { weights, onIncrements } = rule;
    for (let lag = 0; lag < Math.min(count, weights.length + 1); lag++) {
      const weight = factor * ((weights[lag] ?? 0) - (onIncrements && lag > 0 ? weights[lag - 1] : 0));
      for (const i of rows) {
        for (let j = 0; j < size; j++) column[(lag * size + i) * size + j] += weight * matrix[i * size + j];
      }
    }
  }
  return blockToeplitzOperator(size, epsilonCirculantInverse(size, column));
}

/** Writes what the equations of all steps leave over. Returns the first step whose right-hand side is not finite. */
function residual(
  sampler: Sampler,
  channels: readonly Channel[],
  grid: TimeGrid,
  states: Float64Array,
  out: Float64Array,
): number | undefined {
  const { size } = sampler.system;
  const [state, value] = [new Float64Array(size), new Float64Array(size)];
  const series = Array.from({ length: size }, () => new Float64Array(grid.steps + 1));
  out.fill(0);
  for (const signal of new Set(channels.map((channel) => channel.signal))) {
    for (let n = 0; n <= grid.steps; n++) {
      for (let i = 0; i < size; i++) state[i] = states[n * size + i];
      sampler.value(signal, grid.at(n), state, value);
      if (isRightSide(signal) && !allFinite(value)) return n;
      for (let i = 0; i < size; i++) series[i][n] = value[i];
    }
    for (const { rule, factor, rows } of channels.filter((channel) => channel.signal === signal)) {
      for (const i of rows) {
        sampler.context.checkpoint();
        const values = applyConvolutionRule(rule, series[i]);
        for (let n = 1; n <= grid.steps; n++) out[n * size + i] += factor * values[n];
      }
    }
  }
  return undefined;
}

/**
 * Solves all steps at once by the iteration K U = R(U) of Zhou, Suzuki, Zhang and Zayernouri (2020), where K is the
 * linear part and R holds the source. It is taken as U ← U − K⁻¹ (K U − R(U)), so that no error of the inverse remains.
 */
export function picardIteration(tolerance: number): NonNullable<Recipe['solveAll']> {
  return (sampler, channels, grid, first) => {
    const { system, context } = sampler;
    const { size } = system;
    const count = grid.steps - first.length / size;
    if (count === 0) return first;
    const inverse = invertLinearPart(channels, size, count);
    context.stats.factorizations++;

    const states = new Float64Array((grid.steps + 1) * size);
    const open = size + first.length;
    states.set(system.initial[0]);
    states.set(first, size);
    for (let at = open; at < states.length; at++) states[at] = states[at - size];
    const left = new Float64Array(states.length);
    const update = new Float64Array(count * size);
    const progress = new SweepProgress(system, tolerance);
    let [firstChange, change, iteration] = [0, 0, 0];
    while (iteration++ < MOST_ITERATIONS && change <= DIVERGED * firstChange) {
      const failed = residual(sampler, channels, grid, states, left);
      if (failed !== undefined && iteration > 1) break;
      if (failed !== undefined)
        throw notFiniteError(system, grid.at(failed), states.slice(failed * size).slice(0, size));
      context.stats.iterations++;
      inverse.apply(left.subarray(open), update);
      for (let i = 0; i < update.length; i++) states[open + i] -= update[i];
      change = largestMagnitude(update);
      firstChange ||= change;
      if (change < Infinity && progress.hasConverged(update, states)) return states.subarray(size);
    }
    const fault = `The Picard iteration does not converge: it changed the solution by ${firstChange.toPrecision(2)} at first, and by ${change.toPrecision(2)} after ${iteration - 1} iterations.`;
    const remedy = 'Use iteration: none, which goes step by step, or a shorter time span or a looser tolerance.';
    throw new SolveError('no-convergence', `${fault} ${remedy}`);
  };
}
