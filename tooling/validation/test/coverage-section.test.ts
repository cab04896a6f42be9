import { expect, test } from 'vitest';
import { coverageSection } from '../src/coverage-section.js';

test('a table that is left out is listed with its reason, and a forgotten one is a miss', () => {
  const { text, misses } = coverageSection([
    {
      citation: 'Smith 2000',
      title: 'A method',
      printedTables: 4,
      tables: ['Table 1: errors', 'The problem of Table 3 on a ring'].map((title) => ({ title, rows: [] })),
      leftOut: [{ tables: [2, 4], reason: 'Running times.' }],
    },
  ]);
  expect(text).toMatch(/Smith 2000 +\| 2, 4 +\| Running times\./);
  expect(misses).toEqual(['Smith 2000, Table 3: neither recomputed nor left out']);
});
