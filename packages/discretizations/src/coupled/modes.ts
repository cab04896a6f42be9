// The eigenfunctions of the Laplacian on the mesh, under one field's boundary conditions. They play the part of Fourier
// modes: a power of the Laplacian multiplies each by a number, and so does any operator with constant coefficients.
import { lineBasis } from '@fracsolve/linalg/internal';
import { compose, denseLineMap, type LineMap } from '../common/line-map.js';
import type { Line } from '../elements/line.js';
import { diffusionForms } from '../elements/local-forms.js';
import { alongAxes, withoutPadding, type GridMap } from './grid-map.js';

export interface LineModes {
  /** The second derivative, from a padded line. */
  readonly laplacian: LineMap;
  /** Its eigenvalues, with the sign changed: the squares of the wave numbers. */
  readonly squares: Float64Array;
  readonly toModes: LineMap;
  readonly fromModes: LineMap;
}

/** Lines of one mesh have the same modes where this is the same. */
export function kindOfEnds({ boundary }: Line): string {
  if (boundary === 'periodic') return boundary;
  const ratios = [boundary.lower, boundary.upper].map((side) => side.gradientWeight / side.valueWeight);
  return ratios.map((ratio) => (Number.isFinite(ratio) ? ratio : 'gradient')).join();
}

export function lineModes(line: Line): LineModes {
  const { size, boundary } = line;
  const laplacian = compose(...diffusionForms(line));
  const square = withoutPadding(laplacian);
  const matrix = new Float64Array(size * size);
  for (let row = 0; row < size; row++)
    for (let k = square.starts[row]; k < square.starts[row + 1]; k++)
      matrix[row * size + square.indices[k]] = -square.weights[k];
  const { values, toModes, fromModes } = lineBasis(size, { re: matrix }, line.weights.map(Math.sqrt));
  const squares = values.re;
  // A low power of a rounding error is not small, so the constant mode gets its exact 0.
  if (boundary === 'periodic' || (!boundary.lower.valueWeight && !boundary.upper.valueWeight))
    squares[squares.indexOf(squares.reduce((a, b) => Math.min(a, b)))] = 0;
  const asMap = ({ re }: { re: Float64Array }): LineMap => denseLineMap(size, size, (i, j) => re[i * size + j]);
  return { laplacian, squares, toModes: asMap(toModes), fromModes: asMap(fromModes) };
}

/** The modes of a field on an interval or a rectangle. */
export class Modes {
  readonly to: GridMap;
  readonly from: GridMap;

  constructor(readonly lines: readonly LineModes[]) {
    this.to = alongAxes(lines.map(({ toModes }) => toModes));
    this.from = alongAxes(lines.map(({ fromModes }) => fromModes));
  }

  /** A number for each mode, from the squares of its wave numbers. */
  table(of: (x: number, y: number) => number): Float64Array {
    const [x, y = Float64Array.of(0)] = this.lines.map(({ squares }) => squares);
    return new Float64Array(x.length * y.length).map((_, k) => of(x[Math.floor(k / y.length)], y[k % y.length]));
  }

  /** Multiplies each mode of the unknowns by its factor. */
  filter(factors: Float64Array, values: Float64Array): Float64Array {
    const modes = this.to.apply(values);
    for (let k = 0; k < modes.length; k++) modes[k] *= factors[k];
    return this.from.apply(modes);
  }
}
