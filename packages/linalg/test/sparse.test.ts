import { diagonalOperator, identityOperator, sparseOperator } from '@fracsolve/core';
import { expect, test } from 'vitest';
import { factorize, kroneckerSum } from '../src/index.js';
import { withLayers } from '../src/internal.js';
import { dissect } from '../src/sparse/dissection.js';
import { factorFrontally } from '../src/sparse/frontal-lu.js';
import { graphOf } from '../src/sparse/graph.js';
import { diffusion, product, random, solveError } from './support.js';

/** A matrix with random entries at the places that `neighbours` gives for each row. */
function matrixOf(size, neighbours, seed = 1) {
  const places = Array.from({ length: size }, (_, i) => neighbours(i).map((j) => [i, j])).flat();
  const [rows, columns] = [0, 1].map((k) => Int32Array.from(places, (place) => place[k]));
  return sparseOperator(size, rows, columns, random(places.length, seed));
}

/** The neighbours on a square grid, from those along one line. */
const onGrid = (n, along) => (k) => {
  const [i, j] = [Math.floor(k / n), k % n];
  return [...along(i).map((other) => other * n + j), ...along(j).map((other) => i * n + other)];
};
const range = (from, to) => Array.from({ length: to - from + 1 }, (_, k) => from + k);
const chain = (n) => (i) => range(Math.max(0, i - 1), Math.min(n - 1, i + 1));
const ring = (n) => (i) => [(i + 1) % n, (i + n - 1) % n];
const cells = (n, p) => (i) =>
  range(Math.max(0, p * Math.floor((i - 1) / p)), Math.min(n - 1, p * Math.ceil((i + 1) / p)));
const links = random(1200, 7).map((value) => Math.floor(300 * (value + 1)));

const frontsOf = (operator) => dissect(graphOf(operator.size, [operator]));

test.each([
  ['a grid', 900, onGrid(30, chain(30))],
  ['a torus', 625, onGrid(25, ring(25))],
  ['cells of degree 7', 841, onGrid(29, cells(29, 7))],
  ['a random network with one-way links', 600, (i) => [links[2 * i], links[2 * i + 1]]],
  ['a star', 100, () => [0]],
  ['parts that do not touch', 300, (i) => (i % 50 && i < 280 ? [i - 1] : [])],
])('the multifrontal LU solves real and complex sums on %s', (_name, size, neighbours) => {
  const operator = matrixOf(size, neighbours);
  const fronts = frontsOf(operator);
  expect(fronts.flatMap(({ pivots }) => [...pivots]).sort((a, b) => a - b)).toEqual(range(0, size - 1));
  for (const im of [0, 3]) {
    const terms = [
      { operator, re: 1, im: im / 10 },
      { operator: identityOperator(size), re: 8, im },
    ];
    expect(solveError(terms, factorFrontally(size, fronts, terms))).toBeLessThan(1e-12);
  }
});

test.each([
  ['a grid', chain(121)],
  ['cells of degree 10', cells(121, 10)],
])('the factors of %s are far smaller than a band', (_name, along) => {
  const fronts = frontsOf(matrixOf(121 ** 2, onGrid(121, along)));
  const numbers = fronts.reduce(
    (sum, { pivots, border }) => sum + pivots.length * (pivots.length + 2 * border.length),
    0,
  );
  const band = 121 ** 2 * 3 * 121 * Math.max(...along(0));
  expect(numbers / band).toBeLessThan(0.25);
});

test('a matrix that needs pivots from another front is left to a band', () => {
  const operator = matrixOf(200, (i) => chain(200)(i).filter((j) => j !== i));
  const terms = [
    { operator, re: 1 },
    { operator: identityOperator(200), re: 1e-30 },
  ];
  expect(factorFrontally(200, frontsOf(operator), terms)).toBeUndefined();
});

test.each([true, false])('a medium in layers is solved directly, with the layers along x: %s', (isAlongX) => {
  const [nx, ny] = [17, 23];
  const [inX, inY] = [kroneckerSum(diffusion(nx), ny), kroneckerSum(nx, diffusion(ny))];
  const [along, across] = isAlongX ? [inX, inY] : [inY, inX];
  const scales = random(isAlongX ? ny : nx).map((value) => 100 ** value);
  const scaleAt = (k) => scales[isAlongX ? k % ny : Math.floor(k / ny)];
  function apply(vector, out) {
    const [a, b] = [product(along, vector), product(across, vector)];
    out.set(a.map((value, k) => 2 * scaleAt(k) * value + 3 * b[k]));
  }
  const layers = { along: { operator: along, re: 2 }, across: { operator: across, re: 3 }, isAlongX, scales };
  const operator = withLayers({ structure: 'layers', size: nx * ny, apply }, layers);
  const terms = [
    { operator, re: -1 },
    { operator: identityOperator(nx * ny), re: 2, im: 5 },
  ];
  expect(solveError(terms, operator.factorSum(terms))).toBeLessThan(1e-9);

  // Anything else that acts along the layers, or varies, spoils the modes.
  for (const other of [along, diagonalOperator(random(nx * ny))]) {
    const more = [...terms, { operator: other, re: -1 }];
    expect(operator.factorSum(more)).toBeUndefined();
    expect(solveError(more, factorize(more))).toBeLessThan(1e-9);
  }
});
