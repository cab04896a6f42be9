import { identityOperator, sparseOperator } from '@fracsolve/core';
import { expect, test } from 'vitest';
import { withKernels } from '../src/index.js';
import { graphOf } from '../src/sparse/graph.js';
import { minimumDegree } from '../src/sparse/minimum-degree.js';
import { SparseFamily } from '../src/sparse/sparse-family.js';

const range = (count, f) => Array.from({ length: count }, (_, i) => f(i));
const SHIFTS = [
  [3, 1],
  [0.5, -4],
];
const combination = Float64Array.from(range(16, (k) => Number(k % 5 === 0)));
const UNBOUNDED = { entries: Infinity, work: Infinity };

const LINKS = {
  chain: (size) => range(size - 1, (i) => [i, i + 1]),
  ring: (size) => range(size, (i) => [i, (i + 1) % size]),
  tree: (size) => range(size - 1, (i) => [i + 1, i >> 1]),
  star: (size) => range(size - 1, (i) => [0, i + 1]),
  grid: (size) => range(size, (i) => [i, (i + 1) % size]).concat(range(size - 30, (i) => [i, i + 30])),
  network: (size) => range(3 * size, (k) => [k % size, Math.floor(size * Math.abs(Math.sin(k * k)))]),
};

/** Each link conducts more one way than the other. */
function coupling(size, links) {
  const entries = links.flatMap(([i, j]) => [
    [i, i, 30],
    [i, j, -30],
    [j, j, 20],
    [j, i, -20],
  ]);
  const [rows, columns, values] = [0, 1, 2].map((k) => entries.map((entry) => entry[k]));
  return sparseOperator(size, new Int32Array(rows), new Int32Array(columns), new Float64Array(values));
}

/** Solves for known values, and returns the solutions with their largest error. */
function solveKnown(family, operator, shifts = SHIFTS) {
  const { size } = operator;
  const known = range(4, (part) => Float64Array.from(range(size, (i) => Math.sin(i * i + part))));
  const parts = new Float64Array(4 * size);
  known.forEach((own, part) => {
    const [[re, im], other, out] = [shifts[part >> 1], known[part ^ 1], parts.subarray(part * size, (part + 1) * size)];
    operator.apply(own, out);
    own.forEach((value, i) => (out[i] += re * value + (part & 1 ? im : -im) * other[i]));
  });
  const identity = identityOperator(size);
  const isTaken = family.factor(
    shifts.map(([re, im]) => [
      { operator: identity, re, im },
      { operator, re: 1, im: 0 },
    ]),
  );
  expect(isTaken).toBe(true);
  family.solve(parts);
  return {
    parts,
    error: Math.max(...parts.map((value, k) => Math.abs(value - known[Math.floor(k / size)][k % size]))),
  };
}

const familyOf = (size) => new SparseFamily({ size, combination, inexact: false });

test.each(Object.keys(LINKS))('a %s is solved alike on both kinds of kernels', (name) => {
  const operator = coupling(900, LINKS[name](900));
  const [simd, plain] = ['simd', 'plain'].map((kind) => withKernels(kind, () => solveKnown(familyOf(900), operator)));
  expect(simd.error).toBeLessThan(1e-7);
  expect(Math.max(...simd.parts.map((value, k) => Math.abs(value - plain.parts[k])))).toBeLessThan(1e-8);
});

test.each([
  ['chain', true],
  ['star', true],
  ['network', false],
])('a %s is solved directly: %s', (name, isDirect) => {
  const family = familyOf(3000);
  expect(solveKnown(family, coupling(3000, LINKS[name](3000))).error).toBeLessThan(1e-7);
  expect(family.isDirect).toBe(isDirect);
});

test.each(['chain', 'tree', 'star'])('the LU of a %s has no new entries', (name) => {
  expect(minimumDegree(graphOf(5000, [coupling(5000, LINKS[name](5000))]), UNBOUNDED).entries).toBe(3 * 5000 - 2);
});

test('the LU of a grid is far smaller than its band, and one past a bound is not planned', () => {
  const graph = graphOf(900, [coupling(900, LINKS.grid(900))]);
  const { entries, work } = minimumDegree(graph, UNBOUNDED);
  expect(entries).toBeLessThan(0.6 * 61 * 900);
  expect(minimumDegree(graph, { entries, work: work - 1 })).toBeUndefined();
});

test('entries may appear outside the pattern of earlier sums', () => {
  const family = familyOf(100);
  for (const name of ['chain', 'star', 'ring'])
    expect(solveKnown(family, coupling(100, LINKS[name](100))).error).toBeLessThan(1e-10);
});

test('rows are exchanged where the diagonal is next to nothing', () => {
  const [rows, columns] = [(i) => i, (i) => i ^ 1].map((f) => new Int32Array(range(100, f)));
  const swap = sparseOperator(100, rows, columns, new Float64Array(100).fill(1));
  expect(
    solveKnown(
      familyOf(100),
      swap,
      range(2, () => [1e-15, 1e-15]),
    ).error,
  ).toBeLessThan(1e-12);
});
