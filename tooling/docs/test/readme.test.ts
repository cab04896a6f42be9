// What the README says of accuracy is held by the studies in tooling/validation. These tests hold the rest.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { MOST_FIELDS, MOST_SPARSE_UNKNOWNS } from '@fracsolve/core/internal';
import { createDefaultSolver, LIMITS } from 'fracsolve';
import { expect, test } from 'vitest';
import { root } from '../../../apps/manual/src/places.js';

const read = (path) => readFileSync(join(root, path), 'utf8').replace(/\s+/g, ' ');
const readme = read('README.md');
const namesOf = (kind) =>
  createDefaultSolver()
    .plugins(kind)
    .map(({ name }) => name)
    .sort();

test('its limits are those of the code', () => {
  const [dense, sparse, points] = [LIMITS.unknowns, MOST_SPARSE_UNKNOWNS, LIMITS.gridPoints].map((limit) =>
    limit.toLocaleString('en'),
  );
  expect(readme).toContain(
    `at most ${dense} unknowns, or ${sparse} if it is sparse, a PDE ${MOST_FIELDS} fields, and a grid ${points} points`,
  );
});

test('it lists every model, and no other', () => {
  expect([...readme.matchAll(/\| \[`([\w-]+)`\]/g)].map((match) => match[1]).sort()).toEqual(namesOf('model'));
});

test('it lists every type of derivative, and no other', () => {
  const listed = /may be of the (.*?) type/.exec(readme)[1].toLowerCase().replaceAll('–', '-');
  expect(listed.split(/, | or /).sort()).toEqual(namesOf('derivative'));
});

test('each of its times is one that the page of measurements gives', () => {
  const times = readme.match(/ [\d.]+ m?s\b/g);
  expect(times.filter((time) => !read('docs/performance.md').includes(time))).toEqual([]);
});
