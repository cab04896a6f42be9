import { expect, test } from 'vitest';
import { NEAR } from '../src/tolerance/claim.js';
import { fieldTrial } from '../src/tolerance/fields/study.js';
import { PUBLISHED_SEED } from '../src/tolerance/study.js';

// Families on intervals whose first problem is quick, for the reference and for the solver.
test.each([
  'membranes and liners',
  'thin sources',
  'point masses',
  'mismatched data',
  'inflow fronts',
  'sobolev',
  'SI units',
  'one-sided',
  'fractional powers at the ends',
])('the default schemes meet the tolerance, with no warning: %s', (family) => {
  const { ratio, where, warnings, text } = fieldTrial({ seed: PUBLISHED_SEED, family, draw: 0 });
  expect(ratio, `${where}\n${text}`).toBeLessThanOrEqual(NEAR);
  expect(warnings).toEqual([]);
});
