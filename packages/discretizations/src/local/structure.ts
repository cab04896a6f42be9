import {
  denseOperator,
  diagonalOperator,
  hasStructure,
  identityOperator,
  sparseOperator,
  type SparseOperator,
  type LinearOperator,
} from '@fracsolve/core';
import { largestMagnitude } from '@fracsolve/core/internal';
import { bandedOperator, kroneckerSum, sumOperator, type WeightedOperator } from '@fracsolve/linalg';
import { shiftableOperator, withLayers } from '@fracsolve/linalg/internal';
import { compose, forEachInRow, type Add, type LineMap } from '../common/line-map.js';
import { lineScales, linesOf, meanLine } from './across-lines.js';
import { matrixFree, type AxisOperator } from './axis-operator.js';
import { shapeAlong, type Mesh } from './mesh.js';

/** The sum of flux forms and of a diagonal, or a multiple of the identity, as an operator that keeps its structure. */
export type OperatorBuilder = (operators: readonly AxisOperator[], diagonal: number | Float64Array) => LinearOperator;

/** Matrices of one axis that are kept for other terms to share. Moving coefficients would add to them without end. */
const MOST_SHARED = 8;
/** The most entries that are listed for a direct solver. */
const MOST_ENTRIES = 2 ** 21;

/** The part of a map on padded lines that acts on the unknowns: banded where it is narrow, also round periodic ends. */
function squarePart({ rows: size, starts, indices, weights }: LineMap): LinearOperator {
  function forEachEntry(visit: (row: number, ...entry: Parameters<Add>) => void): void {
    for (let row = 0; row < size; row++) {
      for (let k = starts[row]; k < starts[row + 1]; k++) {
        if (indices[k] > 0 && indices[k] <= size) visit(row, indices[k] - 1, weights[k]);
      }
    }
  }
  const offset = (row: number, column: number): number => column - row - size * Math.round((column - row) / size);
  let [lower, upper, periodic] = [0, 0, false];
  forEachEntry((row, column) => {
    lower = Math.max(lower, -offset(row, column));
    upper = Math.max(upper, offset(row, column));
    periodic ||= offset(row, column) !== column - row;
  });
  const width = lower + upper + 1;
  const dense = 2 * width > size;
  const values = new Float64Array(size * (dense ? size : width));
  forEachEntry(
    (row, column, weight) => (values[dense ? row * size + column : row * width + lower + offset(row, column)] = weight),
  );
  return dense ? denseOperator(size, values) : bandedOperator(size, lower, upper, values, { periodic });
}

/** The matrix of flux forms on one line. */
function lineOperator(operators: readonly AxisOperator[]): LinearOperator {
  return squarePart(compose(...operators.map(({ form, coefficients }) => ({ ...form, scales: coefficients }))));
}

/** The entries of flux forms on a rectangle, line by line. Nothing, where they are too many. */
function entriesOnRectangle(mesh: Mesh, operators: readonly AxisOperator[]): SparseOperator | undefined {
  const [rows, columns, values]: number[][] = [[], [], []];
  for (const operator of operators) {
    const { axis, form } = operator;
    const { count, outer, inner } = shapeAlong(mesh, axis);
    for (const [line, scales] of linesOf(mesh, operator).entries()) {
      const map = compose({ ...form, scales });
      if (values.length + map.weights.length * (outer * inner - line) > MOST_ENTRIES) return undefined;
      const place = (k: number): number => (axis ? line * count + k : k * inner + line);
      for (let row = 0; row < count; row++) {
        forEachInRow(map, row, (padded, weight) => {
          if (padded === 0 || padded > count) return;
          rows.push(place(row));
          columns.push(place(padded - 1));
          values.push(weight);
        });
      }
    }
  }
  return sparseOperator(mesh.size, Int32Array.from(rows), Int32Array.from(columns), Float64Array.from(values));
}

function diagonalPart(size: number, diagonal: number | Float64Array): WeightedOperator[] {
  const first = typeof diagonal === 'number' ? diagonal : diagonal[0];
  if (typeof diagonal !== 'number' && diagonal.some((value) => value !== first)) {
    return [{ operator: diagonalOperator(diagonal.slice()), re: 1 }];
  }
  return first === 0 ? [] : [{ operator: identityOperator(size), re: first }];
}

/**
 * On an interval an operator is banded or dense. On a rectangle it is a Kronecker sum where each coefficient varies
 * along its own axis alone. Any other is applied with no matrix, and names the Kronecker sum of its mean coefficients
 * as its approximation. A medium in layers has a direct solver all the same.
 */
export function operatorBuilder(mesh: Mesh): OperatorBuilder {
  const [nx, ny] = mesh.axes.map(({ unknowns }) => unknowns.length);
  const [wx, wy] = mesh.axes.map(({ weights }) => weights);
  const addProduct = matrixFree(mesh);
  const shared: { lines: readonly AxisOperator[]; operator: LinearOperator }[] = [];

  /** Flux forms along one axis, as a multiple of a Kronecker term that all multiples of them share. */
  function kroneckerTerm(given: readonly AxisOperator[]): WeightedOperator {
    const largest = largestMagnitude(given[0].coefficients);
    const re = given[0].coefficients.find((value) => Math.abs(value) === largest) || 1;
    const lines = given.map((line) => ({ ...line, coefficients: line.coefficients.map((value) => value / re) }));
    const matches = ({ form, coefficients }: AxisOperator, k: number): boolean =>
      form === lines[k].form &&
      coefficients.every((value, i) => Math.abs(value - lines[k].coefficients[i]) <= 1e-15 * Math.abs(value));
    const known = shared.find((entry) => entry.lines.length === lines.length && entry.lines.every(matches));
    if (known) return { operator: known.operator, re };
    const operator = lines[0].axis ? kroneckerSum(nx, lineOperator(lines)) : kroneckerSum(lineOperator(lines), ny);
    if (shared.length < MOST_SHARED) shared.push({ lines, operator });
    return { operator, re };
  }

  function formByForm(operators: readonly AxisOperator[]): LinearOperator['apply'] {
    return (vector, out) => {
      out.fill(0);
      for (const operator of operators) addProduct(operator, vector, undefined, out);
    };
  }

  /** In a very thin cell, the rounding of a matrix row acts as a source. Taken through the fluxes, it cancels. */
  function intervalPart(operators: readonly AxisOperator[]): LinearOperator {
    const matrix = lineOperator(operators);
    if (!mesh.axes[0].sides) return matrix;
    const isFull = hasStructure(matrix, 'dense') && operators.some(({ form }) => form.coefficient);
    return isFull ? shiftableOperator(matrix.size, matrix.values) : { ...matrix, apply: formByForm(operators) };
  }

  function rectangleParts(operators: readonly AxisOperator[]): WeightedOperator[] {
    const means = operators.map((operator) => meanLine(mesh, operator));
    const terms = [0, 1]
      .map((axis) => means.map(({ line }) => line).filter((line) => line.axis === axis))
      .flatMap((lines) => (lines.length ? [kroneckerTerm(lines)] : []));
    if (means.every(({ uniform }) => uniform)) return terms;
    const apply = formByForm(operators);
    let entries: SparseOperator | undefined;
    const toSparse = (): SparseOperator | undefined => (entries ??= entriesOnRectangle(mesh, operators));
    const approximation = sumOperator(terms);
    const weights = wx && wy && new Float64Array(mesh.size).map((_, k) => wx[Math.floor(k / ny)] * wy[k % ny]);
    const operator = { structure: 'variable-coefficients', size: mesh.size, apply, approximation, toSparse, weights };
    const [varying, ...more] = new Set(means.flatMap(({ line, uniform }) => (uniform ? [] : line.axis)));
    const scales =
      more.length === 0 &&
      terms.length === 2 &&
      lineScales(
        mesh,
        operators.filter(({ axis }) => axis === varying),
      );
    const layers = scales && { across: terms[1 - varying], along: terms[varying], isAlongX: varying === 0, scales };
    return [{ operator: layers ? withLayers(operator, layers) : operator, re: 1 }];
  }

  return (given, diagonal) => {
    const operators = given.filter(({ coefficients }) => coefficients.some((value) => value !== 0));
    const parts = diagonalPart(mesh.size, diagonal);
    if (mesh.axes.length > 1) parts.unshift(...rectangleParts(operators));
    else if (operators.length) parts.unshift({ operator: intervalPart(operators), re: 1 });
    if (parts.length === 0) return sumOperator([{ operator: identityOperator(mesh.size), re: 0 }]);
    return parts.length === 1 && parts[0].re === 1 ? parts[0].operator : sumOperator(parts);
  };
}
