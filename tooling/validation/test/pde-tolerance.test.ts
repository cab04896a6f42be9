import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { NEAR } from '../src/tolerance/claim.js';
import { allFieldCases, allMixCases, drawCase } from '../src/tolerance/fields/draw.js';
import { attemptField, fieldTrial } from '../src/tolerance/fields/study.js';
import { TARGET_PERCENT } from '../src/tolerance/fields/target.js';
import { PUBLISHED_SEED } from '../src/tolerance/study.js';

// A quick problem of each of these families.
test.each([
  ['pde, any sides', 1],
  ['pde, rings', 2],
  ['pde, spectral Laplacian', 0],
  ['pde, jumps between walls', 1],
  ['pde, cylinders and spheres', 3],
  ['pde, waves', 4],
  ['pde, algebraic fields', 2],
  ['pde, delays', 1],
  ['pde, steady', 1],
  ['pde, unlike scales', 4],
  ['pde, steady rectangles', 2],
])('a mix of operators meets the tolerance, with no warning: %s %i', (family, draw) => {
  const { ratio, where, warnings, text } = fieldTrial({ seed: PUBLISHED_SEED, family, draw });
  expect(ratio, `${where}\n${text}`).toBeLessThanOrEqual(NEAR);
  expect(warnings).toEqual([]);
});

test('the measure sees an error in a field other than the first', () => {
  const drawn = drawCase({ seed: PUBLISHED_SEED, family: 'pde, algebraic fields', draw: 2 });
  const [first, second] = drawn.truths;
  const { ratio, where } = attemptField({ ...drawn, truths: [first, { ...first, name: second.name }] });
  expect(ratio).toBeGreaterThan(1000);
  expect(where).toMatch(/^v\(/);
});

test('the README states the target that both studies of fields must meet', () => {
  const readme = readFileSync(new URL('../../../README.md', import.meta.url), 'utf8').replace(/\s+/g, ' ');
  const count = allFieldCases(PUBLISHED_SEED).length + allMixCases(PUBLISHED_SEED).length;
  expect(readme).toContain(
    `Of ${count} awkward PDEs, at least ${TARGET_PERCENT}% are within ten times the tolerance, and the rest carry a warning`,
  );
});
