import { dependsOn, type SpaceOperator } from '@fracsolve/core';
import { largestMagnitude } from '@fracsolve/core/internal';
import { gridSize } from '../common/nodes.js';
import { AXES, sampleCoefficient, sampleSlope, testGrid } from './coefficients.js';
import type { SpaceAxis } from './design.js';
import { along, alongEach, matrixOf, zeros, type Tensor } from './tensor.js';

/** second · ∂² + first · ∂ along one axis, with the factors on the grid of the tests, one time after another. */
export interface AxisPart {
  readonly second: Float64Array;
  readonly first: Float64Array;
}

/** A sum of local space operators, as identity · u plus a part along each axis. */
export interface SampledOperator {
  /** The number of times that the factors hold: 1 when they do not change. */
  readonly moments: number;
  readonly identity: number;
  readonly parts: readonly AxisPart[];
}

/** The values and the first two derivatives of a basis at the tests of an axis. */
export type AxisTables = readonly [Tensor, Tensor, Tensor];

export function tablesAtTests(basis: SpaceAxis, { tests: { offsets } }: SpaceAxis): AxisTables {
  return [basis.values(offsets), basis.derivatives(offsets, 1), basis.derivatives(offsets, 2)];
}

/** Why the operator has no sampled form, if it has none. */
export function declineOperator(operator: SpaceOperator, underDerivative: boolean): string | undefined {
  if (operator.kind === 'identity') return undefined;
  if (operator.kind !== 'diffusion' && operator.kind !== 'advection') {
    return `it takes diffusion and advection, but not the ${operator.kind} operator`;
  }
  const factor = operator.kind === 'diffusion' ? operator.coefficient : operator.velocity;
  const moves = underDerivative && dependsOn(factor, 't');
  return moves ? 'it needs the coefficients under a time derivative to be constant in time' : undefined;
}

/** Expands ∂(a ∂u) into a u″ + a′ u′, and samples the factors. */
export function sampleOperator(
  operators: readonly SpaceOperator[],
  space: readonly SpaceAxis[],
  times: Float64Array,
  rtol: number,
): SampledOperator {
  const grid = testGrid(space);
  const size = gridSize(grid);
  let identity = 0;
  const factors: { index: number; key: keyof AxisPart; sign: number; rows: Float64Array[] }[] = [];
  for (const operator of operators) {
    if (operator.kind === 'identity') identity += operator.coefficient;
    if (operator.kind !== 'diffusion' && operator.kind !== 'advection') continue;
    const index = AXES.indexOf(operator.axis);
    if (operator.kind === 'advection') {
      factors.push({
        index,
        key: 'first',
        sign: -1,
        rows: sampleCoefficient(operator.velocity, grid, times, 'velocity'),
      });
      continue;
    }
    const rows = sampleCoefficient(operator.coefficient, grid, times, 'diffusion');
    const slopes = rows.map((_, row) => sampleSlope(operator.coefficient, space, index, times[row], rtol));
    factors.push({ index, key: 'second', sign: 1, rows }, { index, key: 'first', sign: 1, rows: slopes });
  }
  const moments = Math.max(1, ...factors.map(({ rows }) => rows.length));
  const parts = space.map(() => ({
    second: new Float64Array(moments * size),
    first: new Float64Array(moments * size),
  }));
  for (const { index, key, sign, rows } of factors) {
    const sums = parts[index][key];
    for (let at = 0; at < sums.length; at++) sums[at] += sign * rows[Math.floor(at / size) % rows.length][at % size];
  }
  return { moments, identity, parts };
}

/** The operator on each row of coefficients, as values on the grid of the tests. One that changes needs a row for each time. */
export function applyOperator(
  { identity, parts }: SampledOperator,
  tables: readonly AxisTables[],
  rows: Tensor,
): Tensor {
  const result = zeros([rows.shape[0], ...tables.map(([values]) => values.shape[0])]);
  const sums = result.values;
  function add(factors: Float64Array, index: number, order: number): void {
    if (largestMagnitude(factors) === 0) return;
    const matrices = tables.map((table, i) => table[i === index ? order : 0]);
    const { values } = alongEach(matrices, rows, 1);
    for (let at = 0; at < values.length;) {
      for (let i = 0; i < factors.length; i++, at++) sums[at] += factors[i] * values[at];
    }
  }
  add(Float64Array.of(identity), 0, 0);
  parts.forEach(({ second, first }, index) => {
    add(second, index, 2);
    add(first, index, 1);
  });
  return result;
}

/** The tested matrix of a part along its axis, with the factors averaged over time and across the other axis. */
export function lineMatrix({ moments, parts }: SampledOperator, space: readonly SpaceAxis[], index: number): Tensor {
  const shape = [moments, ...space.map(({ tests }) => tests.offsets.length)];
  const means = shape.map((size, i) => (i === index + 1 ? undefined : matrixOf(1, size, () => 1 / size)));
  const [second, first] = [parts[index].second, parts[index].first].map(
    (values) => alongEach(means, { shape, values }).values,
  );
  const { size, tests } = space[index];
  const [, slopes, curvatures] = tablesAtTests(space[index], space[index]);
  const entry = (i: number, k: number): number =>
    second[i] * curvatures.values[i * size + k] + first[i] * slopes.values[i * size + k];
  return along(tests.weights, matrixOf(tests.offsets.length, size, entry));
}
