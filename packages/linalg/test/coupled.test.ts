import { diagonalOperator, identityOperator, sparseOperator } from '@fracsolve/core';
import { expect, it } from 'vitest';
import { JointSolver } from '../src/family/joint-solver.js';
import { factorize } from '../src/index.js';
import { narrowBand } from '../src/structured/narrow-band.js';
import { diffusion, distance, naiveProduct, random, solveError } from './support.js';

/** Fields that are stored one after the other. Each diffuses, and reacts with all others at its own place. */
function reacting(fields, nodes) {
  const entries = [];
  for (let f = 0; f < fields; f++)
    for (let i = 0; i < nodes; i++) {
      for (let g = 0; g < fields; g++) entries.push([f * nodes + i, g * nodes + i, f === g ? 2 + fields : f - g]);
      for (const j of [i - 1, i + 1]) if (j >= 0 && j < nodes) entries.push([f * nodes + i, f * nodes + j, -1]);
    }
  const [rows, columns] = [0, 1].map((k) => Int32Array.from(entries, (entry) => entry[k]));
  return sparseOperator(
    fields * nodes,
    rows,
    columns,
    Float64Array.from(entries, (entry) => entry[2]),
  );
}

it.each([2, 3, 5])('puts %i fields on an interval into a band whose width does not grow with the nodes', (fields) => {
  const operator = reacting(fields, 400);
  const terms = [{ operator, re: 1, im: 0.3 }];
  const { lower, upper } = narrowBand(operator.size, terms);
  expect(Math.max(lower, upper)).toBeLessThanOrEqual(2 * fields);
  const factors = factorize(terms);
  expect(factors.iterations).toBeUndefined();
  expect(solveError(terms, factors)).toBeLessThan(1e-12);
});

function jointly(spread) {
  const size = 60;
  const combination = Float64Array.of(2, 1, -1, 3);
  const nearby = [
    { operator: identityOperator(size), re: 3, im: 2 },
    { operator: diffusion(size), re: -1e-3, im: 0 },
  ];
  const sum = [...nearby, { operator: diagonalOperator(random(size, 2)), re: spread, im: 0 }];
  const solver = new JointSolver(size, combination);
  solver.factor([sum], [{ sum: nearby, factors: factorize(nearby) }]);
  const [sides, direct] = [random(2 * size), random(2 * size)];
  factorize(sum).solve(direct.subarray(0, size), direct.subarray(size));
  const isSolved = solver.solve(sides, new Float64Array(size).fill(1));
  const [found, wanted] = [sides, direct].map((parts) => naiveProduct(combination, parts, 2, 2, size));
  const error = Math.hypot(...found.map((value, i) => value - wanted[i])) / Math.hypot(...wanted);
  return { isSolved, error, change: distance(sides, random(2 * size)) };
}

it('gets a Newton correction to a few hundredths from the factors of a nearby sum', () => {
  const { isSolved, error } = jointly(5);
  expect(isSolved).toBe(true);
  expect(error).toBeLessThan(0.05);
});

it('leaves the sides as they are where the nearby sum is too far off', () => {
  expect(jointly(1e3)).toMatchObject({ isSolved: false, change: 0 });
});
