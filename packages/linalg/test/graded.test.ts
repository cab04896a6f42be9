import { denseOperator, identityOperator } from '@fracsolve/core';
import { factorize, kroneckerSum } from '@fracsolve/linalg';
import { shiftableOperator } from '@fracsolve/linalg/internal';
import { expect, test } from 'vitest';

/** Diffusion and upwind advection on cells that shrink to 1e-7 at both ends. */
function graded(velocity) {
  const widths = Array.from({ length: 41 }, (_, k) => 0.45 ** Math.abs(k - 20));
  const size = widths.length - 1;
  const values = new Float64Array(size * size);
  for (let i = 0; i < size; i++) {
    const weight = (widths[i] + widths[i + 1]) / 2;
    const [below, above] = [(1 / widths[i] + velocity) / weight, 1 / widths[i + 1] / weight];
    values[i * size + i] = -below - above;
    if (i > 0) values[i * size + i - 1] = below;
    if (i < size - 1) values[i * size + i + 1] = above;
  }
  return { size, values };
}

/** The error of a solve with (z − operator), for z = shift · (1 + i), whose answer is known. */
function errorOfSolve(operator, shift) {
  const { size } = operator;
  const x = new Float64Array(size).map((_, i) => Math.cos(i * i));
  const product = new Float64Array(size);
  operator.apply(x, product);
  const [re, im] = [x.map((value, i) => shift * value - product[i]), x.map((value) => shift * value)];
  factorize([
    { operator: identityOperator(size), re: shift, im: shift },
    { operator, re: -1 },
  ]).solve(re, im);
  return Math.max(...re.map((value, i) => Math.hypot(value - x[i], im[i])));
}

test.each([0, 30])('one operator is solved with shifts over twenty decades, at velocity %d', (velocity) => {
  const { size, values } = graded(velocity);
  const operator = shiftableOperator(size, values);
  for (const shift of [1, 1e4, 1e9, 1e14, 1e20, 0.1]) expect(errorOfSolve(operator, shift)).toBeLessThan(1e-8);
});

test.each([
  [0, 1e-8],
  [30, 1e-5],
])('a Kronecker sum keeps its small eigenvalues, at velocity %d', (velocity, allowed) => {
  const { size, values } = graded(velocity);
  const operator = kroneckerSum(denseOperator(size, values), denseOperator(size, values));
  for (const shift of [1, 1e6, 1e12]) expect(errorOfSolve(operator, shift)).toBeLessThan(allowed);
});
