import { expect, test } from 'vitest';
import { paperSection } from '../src/paper-section.js';

const row = (label, value, printed) => ({ label, printed, expected: { value: 1, within: 0.01 }, compute: () => value });

test('the summary counts tables, misses and printed values, and a shared note stands once', () => {
  const { text, misses, summary } = paperSection({
    citation: 'First and Second 2000',
    title: 'A method',
    subject: 'a scheme',
    printedTables: 4,
    tables: [
      { title: 'Table 1: errors', difference: 'A misprint.', rows: [row('a', 1, 1.02), row('b', 1, 2)] },
      { title: 'Table 2: orders', difference: 'A misprint.', rows: [row('c', 3)] },
      { title: 'Table 3: more', difference: 'Another norm.', rows: [row('d', 1, 1)] },
    ],
    leftOut: [{ tables: [4], reason: 'Running times.' }],
  });
  expect(summary).toEqual([
    ['[First and Second 2000](#first-and-second-2000)', 'a scheme', '3 of 4', '3 of 4', '2 of 3'],
  ]);
  expect(misses).toEqual(['First and Second 2000, Table 2: orders, c: 3']);
  expect(text.match(/.*(misprint|norm).*/g)).toEqual(['**Table 1, Table 2.** A misprint.', 'Another norm.']);
});
