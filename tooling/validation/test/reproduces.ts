import { describe, expect, test } from 'vitest';
import { bounds, unaccountedTables, type Paper } from '../src/table.js';

/** One test for each quick row of a paper's tables, and one that no table is forgotten. */
export function reproduces(paper: Paper) {
  test(`${paper.citation}: every table is recomputed, or left out with a reason`, () => {
    expect(unaccountedTables(paper)).toEqual([]);
  });

  for (const table of paper.tables) {
    const rows = table.rows.filter((row) => !row.slow);
    if (rows.length === 0) continue;
    describe(`${paper.citation}, ${table.title}`, () => {
      for (const row of rows) {
        test(row.label, () => {
          const [min, max] = bounds(row);
          const value = row.compute();
          expect(value).toBeGreaterThanOrEqual(min);
          expect(value).toBeLessThanOrEqual(max);
        });
      }
    });
  }
}
