import type { AxisBoundary, FieldEquation } from '@fracsolve/core';
import { spansOf } from '../common/spans.js';
import { evaluateOnGrid, finiteOnGrid, gridOf } from '../common/nodes.js';
import { AXES } from './coefficients.js';
import { conditionMatrix, fitMatrix, lengthOf, placesOf, timesOf, type Design, type SpaceAxis } from './design.js';
import { addTo, along, alongEach, inverse, matrixOf, stack, zeros, type Tensor } from './tensor.js';

/** The two conditions of an axis, applied to each function. Periodic ends join in value and in slope. */
export function boundaryRows(axis: SpaceAxis, ends: AxisBoundary): Tensor {
  const offsets = Float64Array.of(0, lengthOf(axis.span));
  const tables = [axis.values(offsets).values, axis.derivatives(offsets, 1).values];
  return matrixOf(2, axis.size, (row, k) => {
    if (ends === 'periodic') return tables[row][axis.size + k] - tables[row][k];
    const { valueWeight, gradientWeight } = row ? ends.upper : ends.lower;
    return valueWeight * tables[0][row * axis.size + k] + gradientWeight * tables[1][row * axis.size + k];
  });
}

export function endsOf({ boundary }: FieldEquation, index: number): AxisBoundary {
  return boundary[AXES[index]] as AxisBoundary;
}

/** The columns of the inverse of [boundary rows; other rows] that answer to the boundary rows. */
export function liftColumns({ shape: [size], values }: Tensor): Tensor {
  return matrixOf(size, 2, (i, j) => values[i * size + j]);
}

/** The data of both sides of an axis less that of the initial value, as coefficients in time and along the sides. */
function sideCoefficients(equation: FieldEquation, design: Design, initial: Tensor, index: number): Tensor {
  const { time, space, initial: initialSpace = space } = design;
  const ends = endsOf(equation, index);
  const times = timesOf(time.span, time.fit.offsets);
  const places = space.map((axis, i) => (i === index ? axis.span : placesOf(axis, axis.fit.offsets)));
  const data = zeros([times.length, ...places.map(({ length }) => length)]);
  const count = data.values.length / times.length;
  const lineLength = count / 2;
  if (ends !== 'periodic') {
    [ends.lower, ends.upper].forEach((condition, end) => {
      const grid = gridOf(places.with(index, Float64Array.of(space[index].span[end])));
      times.forEach((t, row) => {
        const values = finiteOnGrid(condition.data, grid, t, 'boundary');
        values.forEach((value, i) => (data.values[row * count + (index ? 2 * i + end : end * lineLength + i)] = value));
      });
    });
  }
  const traces = initialSpace.map((axis, i) =>
    i === index ? boundaryRows(axis, ends) : axis.values(space[i].fit.offsets),
  );
  addTo(data, alongEach([matrixOf(times.length, 1, () => 1), ...traces], initial), -1);
  return alongEach([fitMatrix(time), ...space.map((axis, i) => (i === index ? undefined : fitMatrix(axis)))], data);
}

/**
 * Returns the function that changes coefficients of u − u(start) so that they meet the boundary conditions. `lifts` are
 * right inverses of the boundary rows. The left and right sides own the corners, and the other two sides hold under the
 * tests in x (Heydari, Rashid and Jarad 2023).
 */
export function boundaryImposer(
  equation: FieldEquation,
  design: Design,
  initial: Tensor,
  lifts: readonly Tensor[],
): (coefficients: Tensor) => void {
  const rows = design.space.map((axis, index) => boundaryRows(axis, endsOf(equation, index)));
  const sides = design.space.map((_, index) => sideCoefficients(equation, design, initial, index));
  if (sides.length === 2) {
    const [x] = design.space;
    const cornerMiss = addTo(along(rows[1], sides[0], 2), along(rows[0], sides[1], 1), -1);
    const unseenByTests = liftColumns(inverse(stack([rows[0], conditionMatrix(x, x.tests)])));
    addTo(sides[1], along(unseenByTests, cornerMiss, 1));
  }
  return (coefficients) => {
    sides.forEach((side, i) => {
      const excess = addTo(along(rows[i], coefficients, i + 1), side, -1);
      addTo(coefficients, along(lifts[i], excess, i + 1), -1);
    });
  };
}

/** Whether a diffusion coefficient differs between periodic ends, so that the slope of u must jump there. */
export function hasJumpAcrossEnds(equation: FieldEquation): boolean {
  const { domain, time, terms, operators } = equation;
  return [...operators, ...terms.flatMap((term) => term.operators)].some((operator) => {
    if (operator.kind !== 'diffusion' || equation.boundary[operator.axis] !== 'periodic') return false;
    const spans = spansOf(domain);
    const lines = spans.map((span) => [0.13, 0.41, 0.77].map((share) => span[0] + share * lengthOf(span)));
    const index = AXES.indexOf(operator.axis);
    const [lower, upper] = spans[index].map((end) =>
      evaluateOnGrid(operator.coefficient, gridOf(lines.with(index, [end])), time[0] + 0.6 * lengthOf(time)),
    );
    return lower.some((value, i) => Math.abs(value - upper[i]) > 1e-10 * Math.abs(value) + 1e-14);
  });
}
