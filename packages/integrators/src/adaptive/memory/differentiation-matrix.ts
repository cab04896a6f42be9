import type { Derivative } from '@fracsolve/core';
import { isPowerLaw } from './find-contour.js';
import type { StepSize } from '../collocation/step-sizes.js';
import type { ModeLadder } from './mode-ladder.js';
import { radau } from '../collocation/radau.js';
import { symbolOfStages } from './symbol-matrix.js';
import { STAGES, stageProduct } from '../collocation/stages.js';

/**
 * A derivative within one step: the matrix symbol(A⁻¹/step), which maps increments to their derivative at the stages.
 * Every derivative is a function of the same A, so one eigenbasis splits the stage equations of any mix of them.
 */
export interface DifferentiationMatrix {
  /** To be multiplied by `scale`, as are the eigenvalues. */
  readonly matrix: Float64Array;
  /** Pairs of real and imaginary parts. */
  readonly eigenvalues: readonly number[];
  readonly scale: number;
}

/** The real points, in units of 1/step, at which the modes that are left out are matched by a + b·s. */
const MATCHED = [1, 10] as const;
/** Modes are summed up to rate · step = this over the accuracy. A⁻¹ has a norm of this order, so faster ones add only b·s. */
const FASTEST = 100;
const SQUARE = STAGES * STAGES;

/** The weights of the modes that matter for a step, with the table index of the first. */
function stepModes(ladder: ModeLadder, { length, rung }: StepSize): { first: number; weights: number[] } {
  const { accuracy, stride, table } = ladder;
  const shift = (rung ?? 0) * table.division;
  const unit = rung === undefined ? 1 : length;
  const lowest = ladder.modeAbove(accuracy / unit);
  const weights: number[] = [];
  for (let mode = lowest, top = ladder.modeAbove(FASTEST / accuracy / unit); mode < top; mode++) {
    weights.push(
      rung === undefined ? ladder.weightAt(Math.exp(mode * ladder.step) / length).re : ladder.weight(mode, 0),
    );
  }
  return { first: lowest * stride + shift, weights };
}

/** This loop is hot at the start of every solve. Kept apart from its caller, it is compiled sooner, which start-up feels. */
function addScaled(sum: Float64Array, weight: number, matrix: Float64Array): void {
  for (let k = 0; k < SQUARE; k++) sum[k] += weight * matrix[k];
}

/** Σ weight · (I + zA)⁻¹ over the real modes of a power law. They are at hand, so this is quicker than `symbolOfStages`. */
function sumOverModes(ladder: ModeLadder, step: StepSize): Float64Array {
  const { table, stride, derivative } = ladder;
  const { toModal, toNodal, differentiation } = radau();
  const { first, weights } = stepModes(ladder, step);
  const sum = new Float64Array(SQUARE);
  const lack = MATCHED.map((s) => derivative.symbol(s / step.length, 0).re);
  for (let at = 0, index = first; at < weights.length; at++, index += stride) {
    const weight = weights[at];
    addScaled(sum, weight, table.resolventAt(index));
    const z = Math.exp(index * table.spacing);
    for (let k = 0; k < MATCHED.length; k++) lack[k] -= (weight * MATCHED[k]) / (MATCHED[k] + z);
  }
  const slope = (lack[1] - lack[0]) / (MATCHED[1] - MATCHED[0]);
  const matrix = stageProduct(toNodal, stageProduct(sum, toModal));
  for (let k = 0; k < SQUARE; k++) matrix[k] += slope * differentiation[k];
  for (let k = 0; k < SQUARE; k += STAGES + 1) matrix[k] += lack[0] - slope * MATCHED[0];
  return matrix;
}

/** Writes the symbol at the eigenvalues of A⁻¹/length, as pairs of real and imaginary parts. */
export function writeEigenvalues(derivative: Derivative, length: number, out: number[]): void {
  radau().eigen.values.forEach(({ re, im }, k) => {
    const value = derivative.symbol(Math.hypot(re, im) / length, Math.atan2(im, re));
    out[2 * k] = value.re;
    out[2 * k + 1] = value.im;
  });
}

function createMatrix(derivative: Derivative, ladder: ModeLadder | undefined, step: StepSize): DifferentiationMatrix {
  const { differentiation } = radau();
  const eigenvalues: number[] = [];
  writeEigenvalues(derivative, step.length, eigenvalues);
  if (ladder) {
    const matrix = isPowerLaw(derivative) ? sumOverModes(ladder, step) : symbolOfStages(derivative, step.length);
    return { matrix, eigenvalues, scale: 1 };
  }
  const factor = derivative.symbol(1 / step.length, 0).re;
  return { matrix: differentiation.map((entry) => factor * entry), eigenvalues, scale: 1 };
}

/** The differentiation matrix for each step size. `ladder` is missing for the ordinary derivative, which has no modes. */
export function differentiationMatrices(
  derivative: Derivative,
  ladder?: ModeLadder,
): (step: StepSize) => DifferentiationMatrix {
  if (!ladder || derivative.powers?.length === 1) {
    // One power of s scales with the step, so one matrix serves all.
    const { matrix, eigenvalues } = createMatrix(derivative, ladder, { length: 1, rung: 0 });
    const order = derivative.powers?.[0].order ?? 1;
    return ({ length }) => ({ matrix, eigenvalues, scale: length ** -order });
  }
  const byRung = new Map<number, DifferentiationMatrix>();
  return (step) => {
    if (step.rung === undefined) return createMatrix(derivative, ladder, step);
    const matrix = byRung.get(step.rung) ?? createMatrix(derivative, ladder, step);
    byRung.set(step.rung, matrix);
    return matrix;
  };
}
