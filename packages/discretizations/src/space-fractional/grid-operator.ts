import { denseOperator, type LinearOperator } from '@fracsolve/core';
import { kroneckerSum, sumOperator, type GridLines } from '@fracsolve/linalg';
import { alongLines } from './along-lines.js';
import { bicgstabLine, fourierLine } from './fourier-line.js';
import { averaged, distinctRows, lineMatrix, termsOnLine, type LineTerm } from './line-terms.js';
import { semiseparableLines } from './semiseparable-lines.js';

export const LINE_SOLVERS = ['auto', 'dense', 'semiseparable', 'fft', 'bicgstab'] as const;

/** How the matrix of a line is stored and solved. */
export type LineSolver = (typeof LINE_SOLVERS)[number];

/** What the choice of a solver depends on. */
export interface LineShape {
  readonly length: number;
  /** The rows that differ from each other, over all lines. */
  readonly rows: number;
  readonly constant: boolean;
}

/** Up to this length, dense factors are quicker than semiseparable ones. */
const LONGEST_DENSE = 96;

/** Past this length the semiseparable factors would take over 50 MB, where the FFT needs a few vectors. */
const LONGEST_WITHOUT_FFT = 2 ** 15;

export function chooseSolver(solver: LineSolver, { length, constant }: LineShape): Exclude<LineSolver, 'auto'> {
  if (solver !== 'auto') return solver;
  if (length <= LONGEST_DENSE) return 'dense';
  return constant && length > LONGEST_WITHOUT_FFT ? 'fft' : 'semiseparable';
}

export function shapeOf(terms: readonly LineTerm[]): LineShape {
  const constant = terms.every(({ coefficient }) => coefficient.length === 1);
  return { length: terms[0].column.length, rows: distinctRows(terms), constant };
}

/** The operator of terms that are the same on all lines, on one of them. */
function lineOperator(terms: readonly LineTerm[], solver: LineSolver): LinearOperator {
  const shape = shapeOf(terms);
  const { length } = shape;
  const chosen = chooseSolver(solver, shape);
  if (chosen === 'dense') return denseOperator(length, lineMatrix(terms));
  if (chosen === 'bicgstab') return bicgstabLine(terms);
  const direct =
    chosen === 'semiseparable' && semiseparableLines(terms, { count: 1, length, stride: 1, spacing: length });
  return direct ? Object.assign(direct, { toDense: () => lineMatrix(terms) }) : fourierLine(terms);
}

/** The operator of one direction on the whole grid. `shared` is that operator if all lines are alike. */
function directionOperator(
  terms: readonly LineTerm[],
  lines: GridLines,
  shared: LinearOperator,
  solver: LineSolver,
): LinearOperator {
  const shape = shapeOf(terms);
  const direct = chooseSolver(solver, shape) === 'semiseparable' && semiseparableLines(terms, lines);
  if (direct) return direct;
  if (shape.rows === shape.length) return shared;
  return alongLines(
    lines,
    Array.from({ length: lines.count }, (_, line) => lineOperator(termsOnLine(terms, line), solver)),
  );
}

/**
 * The operator L from the terms along each axis. On a rectangle it is a Kronecker sum when the lines of each direction are
 * alike. Otherwise the Kronecker sum of the mean lines is its approximation, which preconditions unsplit solves.
 */
export function gridOperator(axes: readonly (readonly LineTerm[])[], solver: LineSolver): LinearOperator {
  if (axes.length === 1) return lineOperator(axes[0], solver);
  const shapes = axes.map(shapeOf);
  const [nx, ny] = shapes.map(({ length }) => length);
  const lines = [
    { count: ny, length: nx, stride: ny, spacing: 1 },
    { count: nx, length: ny, stride: 1, spacing: ny },
  ];
  const [alongX, alongY] = axes.map((terms, k) => lineOperator(averaged(terms, shapes[k].length), solver));
  const mean = kroneckerSum(alongX, alongY);
  const directions = axes.map((terms, k) => directionOperator(terms, lines[k], mean.directions[k], solver));
  if (shapes.every(({ rows, length }) => rows === length)) return { ...mean, directions };
  const { apply } = sumOperator(directions);
  return { structure: 'variable-coefficients', size: nx * ny, apply, directions, approximation: mean };
}
