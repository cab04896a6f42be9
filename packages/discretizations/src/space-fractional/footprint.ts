import type { SpaceFootprint } from '@fracsolve/core';
import { BASIS_NUMBERS, GRID_NUMBERS, ITERATION_NUMBERS, MODE_NUMBERS, NUMBER_BYTES } from '../common/footprint.js';
import { expectedRatios } from './exponential-fit.js';
import { chooseSolver, type LineShape, type LineSolver } from './grid-operator.js';

/** For each row of a line that goes by the FFT: its spectra and plans, and what one real solve adds. Measured. */
const FFT_NUMBERS = { matrix: 50, factors: 55 };

/** Semiseparable factors are as large as the matrix, but old ones linger while new ones are made. Measured. */
const RENEWAL = 1.4;

/** The numbers in the matrices of the lines of one direction, and in one set of their real factors. */
function lineNumbers(shape: LineShape, solver: LineSolver): { matrix: number; factors: number } {
  const { rows, length } = shape;
  const chosen = chooseSolver(solver, shape);
  if (chosen === 'dense') return { matrix: 3 * rows * length, factors: 1.5 * rows * length };
  if (chosen !== 'semiseparable') return { matrix: rows * FFT_NUMBERS.matrix, factors: rows * FFT_NUMBERS.factors };
  // A row has a weight for each ratio, on each side of the diagonal.
  const weights = 2 * rows * expectedRatios(length);
  return { matrix: weights, factors: RENEWAL * weights };
}

/** The memory of a grid whose directions have these shapes. `reacts` says that the source adds an uneven diagonal. */
export function lineFootprint(shapes: readonly LineShape[], solver: LineSolver, reacts: boolean): SpaceFootprint {
  const unknowns = shapes.reduce((product, { length }) => product * length, 1);
  const lines = shapes.map((shape) => lineNumbers(shape, solver));
  let own = lines.reduce((sum, { matrix }) => sum + matrix, GRID_NUMBERS * unknowns);
  const lineFactors = lines.reduce((sum, { factors }) => sum + factors, 0);
  let factors = lineFactors;

  if (shapes.length > 1) {
    // The shorter direction is taken to its eigenbasis, and so is the other, unless it is far longer.
    const [short, long] = shapes.toSorted((a, b) => a.length - b.length);
    const hasBases = long.length <= Math.min(2048, Math.max(512, 8 * short.length));
    const ofModes = hasBases ? 0 : short.length * lineNumbers({ ...long, rows: long.length }, solver).factors;
    own += BASIS_NUMBERS * (short.length ** 2 + (hasBases ? long.length ** 2 : 0));
    factors = MODE_NUMBERS * unknowns + ofModes;
    if (reacts || shapes.some(({ rows, length }) => rows > length)) {
      own += ITERATION_NUMBERS.shared * unknowns;
      factors += ITERATION_NUMBERS.matrix * unknowns;
    }
  }
  return {
    unknowns,
    bytes: NUMBER_BYTES * own,
    factorBytes: NUMBER_BYTES * factors,
    lineFactorBytes: NUMBER_BYTES * lineFactors,
    remedy: solver === 'auto' ? 'Use fewer cells.' : 'Use fewer cells, or remove lineSolver.',
  };
}
